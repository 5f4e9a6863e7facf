//! What a user chooses about the paper's adapter.

use serde::{Deserialize, Serialize};

use crate::error::{Result, check_range};
use crate::plant::PaperDefaults;

/// Settings of the `paper` adapter. The rate and the weights act on the model's own units.
#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct PaperSettings {
    /// w, the number of latest steps that each fit uses.
    pub window: usize,
    /// Adam steps per control step.
    pub epochs: usize,
    /// Adam's learning rate.
    pub learning_rate: f64,
    /// β1 to β4: the weights of ‖ΔA‖₁, ‖ΔB‖₁, ‖ΔA‖₂ and ‖ΔB‖₂.
    pub beta: [f64; 4],
    /// How L_dif measures what ΔA and ΔB leave of the residuals.
    pub misfit: Misfit,
    /// Which model the window's residuals belong to.
    pub residuals: Residuals,
}

/// The form of L_dif.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Misfit {
    /// The 2-norm, as the paper writes it.
    #[default]
    Norm,
    /// The mean square, as in the authors' code.
    MeanSquare,
}

/// Which model the residuals in the window belong to.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Residuals {
    /// Each to the model of its own step, as in Algorithm 1.
    #[default]
    Recorded,
    /// All to the present model, so that an error is not corrected twice.
    Recomputed,
}

impl From<PaperDefaults> for PaperSettings {
    fn from(PaperDefaults { window, epochs, learning_rate, beta }: PaperDefaults) -> Self {
        let (misfit, residuals) = Default::default();
        Self { window, epochs, learning_rate, beta, misfit, residuals }
    }
}

impl Default for PaperSettings {
    fn default() -> Self {
        PaperDefaults::default().into()
    }
}

impl PaperSettings {
    pub(crate) fn validate(&self) -> Result<()> {
        check_range("window", self.window, 1, 200)?;
        check_range("epochs", self.epochs, 1, 100)?;
        check_range("learning_rate", self.learning_rate, 0.0, 1.0)?;
        (1..)
            .zip(self.beta)
            .try_for_each(|(number, beta)| check_range(&format!("beta{number}"), beta, 0.0, 1e3))
    }
}
