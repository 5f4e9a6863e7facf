//! What each table compares.

use serde::Serialize;

use super::cases::{CASES, Case};
use crate::adapt::AdapterKind;
use crate::control::ControllerKind;
use crate::model::Form;
use crate::scenario::Scenario;
use crate::train::Recipe;

/// The cases that the rivals and the ablation are run on.
const SHORT_LIST: [&str; 9] = [
    "chain, unchanged",
    "chain, δ 40 %, 30 dB",
    "chain, +0.1 N·m, 20 dB",
    "quadrotor, unchanged",
    "quadrotor ×1.2, wind",
    "quadrotor ×1.4, wind, 30 dB",
    "quadrotor, fast",
    "arm, unchanged, 25 dB",
    "arm ×1.6, 25 dB",
];

/// One of the tables.
#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
#[non_exhaustive]
pub enum Topic {
    /// The four adapters under Koopman MPC.
    Adapters,
    /// Koopman MPC against LQI, nonlinear MPC and the oracle.
    Rivals,
    /// With and without lifting, and with and without adapting.
    Ablation,
}

/// One way to control a case. What it leaves open is the case's own, or the default.
#[derive(Clone, Copy, Debug, Serialize)]
pub(super) struct Entrant {
    pub adapter: AdapterKind,
    pub controller: ControllerKind,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub model: Option<Recipe>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub form: Option<Form>,
}

impl Entrant {
    const fn new(controller: ControllerKind, adapter: AdapterKind) -> Self {
        Self { adapter, controller, model: None, form: None }
    }

    pub fn enter(self, scenario: Scenario) -> Scenario {
        Scenario {
            adapter: Some(self.adapter),
            controller: Some(self.controller),
            model: self.model.map(|recipe| recipe.name().into()).or(scenario.model),
            form: self.form.or(scenario.form),
            ..scenario
        }
    }
}

impl Topic {
    /// The number of entries in its table.
    pub fn entries(self) -> usize {
        self.pairings().len()
    }

    pub(super) fn pairings(self) -> Vec<(Case, Entrant)> {
        let cases = CASES.into_iter().filter(|(name, _)| self == Self::Adapters || SHORT_LIST.contains(name));
        cases.flat_map(|case| self.entrants().into_iter().map(move |entrant| (case, entrant))).collect()
    }

    fn entrants(self) -> Vec<Entrant> {
        use AdapterKind::{Filter, None as Frozen, Offset};
        use ControllerKind::{Koopman, Lqi, Nmpc, Oracle};
        match self {
            Self::Adapters => {
                AdapterKind::ALL.iter().map(|&adapter| Entrant::new(Koopman, adapter)).collect()
            }
            Self::Rivals => {
                [(Koopman, Filter), (Lqi, Frozen), (Nmpc, Frozen), (Nmpc, Offset), (Oracle, Frozen)]
                    .map(|(controller, adapter)| Entrant::new(controller, adapter))
                    .into()
            }
            Self::Ablation => {
                let models = [
                    (Recipe::Plain, Form::Linear),
                    (Recipe::Tuned, Form::Linear),
                    (Recipe::Tuned, Form::Bilinear),
                ];
                let with = |adapter| {
                    models.map(|(model, form)| Entrant {
                        model: Some(model),
                        form: Some(form),
                        ..Entrant::new(Koopman, adapter)
                    })
                };
                [Frozen, Filter].map(with).concat()
            }
        }
    }
}
