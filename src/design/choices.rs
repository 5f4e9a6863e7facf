//! What a design has chosen.

use std::fmt;
use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::fitting::Kind;
use crate::control::mpc::MpcSettings;
use crate::error::Result;
use crate::io::number::{short, trimmed};
use crate::model::Model;
use crate::plant::{ControlDefaults, Plant, TypedPlant};
use crate::scenario::MpcFields;
use crate::train::{Recipe, percent};

/// Errors, as shares of a tracked state's range, past which there is a warning, and a doubt is confirmed.
const POOR: f64 = 0.02;
const OUT_OF_REACH: f64 = 0.05;

/// All of a design but its plant and its model.
#[derive(Clone, Debug, Serialize, Deserialize)]
pub(crate) struct Choices {
    pub(super) kind: Kind,
    pub(super) mpc: MpcFields,
    pub(super) error: Option<f64>,
    pub(super) trials: usize,
}

/// The plant with these MPC settings as its defaults.
pub(crate) fn tuned(mut plant: TypedPlant, fields: &MpcFields) -> Result<TypedPlant> {
    let description = &mut plant.description;
    let mut mpc = MpcSettings::for_plant(description);
    fields.apply(&mut mpc)?;
    let MpcSettings { horizon, block, state_weights, terminal_weight, input_weights, rate_weights, .. } = mpc;
    let (input_weight, rate_weight) = (input_weights[0], rate_weights[0]);
    description.control =
        ControlDefaults { horizon, block, state_weights, terminal_weight, input_weight, rate_weight };
    for ((input, effort), rate) in description.inputs.iter_mut().zip(input_weights).zip(rate_weights) {
        input.weights = Some([effort, rate]);
    }
    Ok(plant)
}

/// A model of a typed plant, and MPC settings that suit it. Printing it lists each choice.
#[derive(Clone, Debug)]
pub struct Design {
    plant: TypedPlant,
    model: Arc<Model>,
    pub(crate) choices: Choices,
}

impl Design {
    pub(crate) fn new(plant: TypedPlant, model: Arc<Model>, choices: Choices) -> Result<Self> {
        if let Some(doubt) = plant.doubt().filter(|_| choices.error.is_none_or(|error| error > OUT_OF_REACH))
        {
            return Err(doubt.clone().into());
        }
        Ok(Self { plant: tuned(plant, &choices.mpc)?, model, choices })
    }

    /// The plant, with the chosen settings as its defaults. [`MpcSettings::for_plant`] gives them.
    pub fn plant(&self) -> &TypedPlant {
        &self.plant
    }

    /// The model.
    pub fn model(&self) -> &Arc<Model> {
        &self.model
    }

    /// The recipe of the model.
    pub fn recipe(&self) -> Recipe {
        self.choices.kind.recipe
    }

    /// The RMS error of the worst tracked state in the last trial, as a share of its range; `None` if that run was lost.
    pub fn error(&self) -> Option<f64> {
        self.choices.error
    }

    /// Says so if even the best settings track poorly.
    pub fn warning(&self) -> Option<String> {
        let advice = self
            .plant
            .doubt()
            .map_or("try narrower ranges, a slower reference or another step", |doubt| &doubt.problem);
        match self.error() {
            Some(..=POOR) => None,
            Some(error) => Some(format!(
                "the best settings found leave an error of {} of the range; {advice}",
                percent(error)
            )),
            None => Some(format!("no settings were found that hold this plant on its reference; {advice}")),
        }
    }

    pub(crate) fn kind(&self) -> Kind {
        self.choices.kind
    }

    /// Each choice, as a label and a line of text.
    pub(crate) fn rows(&self) -> Vec<(&'static str, String)> {
        let (plant, choices, model) = (self.plant.description(), &self.choices, &self.model);
        let mpc = MpcSettings::for_plant(plant);
        let states = plant.states.iter().map(|state| &state.label);
        let inputs = plant.inputs.iter().map(|input| &input.label);
        let list = |labels: Vec<&String>, values: &[f64]| {
            let entries =
                labels.iter().zip(values).map(|(label, &value)| format!("{label} = {}", trimmed(value)));
            entries.collect::<Vec<_>>().join(", ")
        };
        let point = self
            .plant
            .operating_point()
            .map(|point| list(states.clone().chain(inputs.clone()).collect(), point));
        let Kind { recipe, form } = choices.kind;
        let observables = match model.fitted_size() - 1 - plant.states.len() {
            0 => "no lifting".into(),
            count => format!("{count} learned observables"),
        };
        let seconds = trimmed(mpc.horizon as f64 * self.plant.control_step());
        let found = choices.error.map_or("none held the plant".into(), |error| {
            format!("the best errs by {} of the range", percent(error))
        });
        vec![
            ("rests at", point.unwrap_or_else(|| "nowhere near the reference".into())),
            (
                "data",
                format!(
                    "{} short episodes around the reference, under feedback",
                    recipe.episodes_for(&self.plant)
                ),
            ),
            (
                "model",
                format!(
                    "{}, {}, {observables}; misses {} % of a step",
                    recipe.name(),
                    form.name(),
                    short(100.0 * model.provenance().validation_error, 2)
                ),
            ),
            ("horizon", format!("{} steps ({seconds} s), in moves of {}", mpc.horizon, mpc.block)),
            (
                "state weights",
                format!(
                    "{}; ×{} at the end",
                    list(states.collect(), &mpc.state_weights),
                    mpc.terminal_weight
                ),
            ),
            ("input weights", list(inputs.clone().collect(), &mpc.input_weights)),
            ("rate weights", list(inputs.collect(), &mpc.rate_weights)),
            ("search", format!("{} closed loops; {found}", choices.trials)),
        ]
    }
}

impl fmt::Display for Design {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let lines: Vec<String> =
            self.rows().iter().map(|(label, text)| format!("{label:<14}{text}")).collect();
        out.write_str(&lines.join("\n"))
    }
}
