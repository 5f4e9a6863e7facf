//! Presets: other defaults than the project's own.

use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::settings::Settings;
use crate::adapt::{AdapterKind, Misfit, Residuals};
use crate::error::{Error, Result};
use crate::model::Form;
use crate::plant::{AuthorsSetup, Plant};
use crate::train::Recipe;

/// A set of defaults. Any other key of a scenario overrides it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[cfg_attr(feature = "cli", derive(clap::ValueEnum))]
#[non_exhaustive]
pub enum Preset {
    /// The paper's model and adapter, with the settings that it omits taken from its authors' code.
    Authors,
}

impl Preset {
    /// The name in scenarios.
    pub fn name(self) -> &'static str {
        match self {
            Self::Authors => "authors",
        }
    }

    /// The model and the adapter that it stands for.
    pub(crate) fn method(self) -> (Recipe, AdapterKind) {
        match self {
            Self::Authors => (Recipe::Paper, AdapterKind::Paper),
        }
    }

    /// The plant as the preset describes it, and the settings that a run of it starts from.
    pub(super) fn defaults(self, plant: &dyn Plant, form: Form) -> Result<(Arc<dyn Plant>, Settings)> {
        let AuthorsSetup { plant, noise, bilinear_rate, squares_misfit, recomputes_residuals } =
            plant.authors().ok_or_else(|| {
                let name = plant.description().name;
                Error::invalid("preset", format!("the paper has no experiment on the plant `{name}`"))
            })?;
        let mut settings =
            Settings { noise, heeds_region: false, adapter: self.method().1, ..Settings::defaults(&*plant)? };
        if let (Form::Bilinear, Some(rate)) = (form, bilinear_rate) {
            settings.adaptation.learning_rate = rate;
        }
        if squares_misfit {
            settings.adaptation.misfit = Misfit::MeanSquare;
        }
        if recomputes_residuals {
            settings.adaptation.residuals = Residuals::Recomputed;
        }
        Ok((plant, settings))
    }
}
