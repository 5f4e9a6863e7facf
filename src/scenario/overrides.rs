//! The objects in a scenario that override some of a group of settings.

use serde::{Deserialize, Serialize};

use super::declare::overrides;
use crate::adapt::{Misfit, PaperSettings, Residuals};
use crate::control::mpc::MpcSettings;
use crate::error::Result;
use crate::plant::LqiWeights;

overrides! {
    /// The `mpc` of a scenario: the [`MpcSettings`] that it sets.
    struct MpcFields of mpc: MpcSettings {
        /// Steps looked ahead.
        horizon: usize => mpc.horizon,
        /// Steps for which each planned input is held.
        block: usize => mpc.block,
        /// The diagonal of Q, in state order.
        state_weights: Vec<f64> => mpc.state_weights,
        /// The factor on Q at the end of the horizon.
        terminal_weight: f64 => mpc.terminal_weight,
        /// The diagonal of R, in input order.
        input_weights: Vec<f64> => mpc.input_weights,
        /// The weights on each input's change.
        rate_weights: Vec<f64> => mpc.rate_weights,
        /// The cap on SQP iterations.
        max_iterations: usize => mpc.max_iterations,
    }
}

impl MpcFields {
    /// Puts the values that are given into some settings, and checks the result.
    pub(crate) fn apply(&self, mpc: &mut MpcSettings) -> Result<()> {
        // Shortening the horizon alone must not turn the block length into an error.
        mpc.block = mpc.block.min(self.horizon.unwrap_or(mpc.horizon).max(1));
        self.write_over(mpc);
        mpc.validate(mpc.state_limits.len(), mpc.input_limits.len()).map_err(|error| error.within("mpc"))
    }

    /// Whether it leaves nothing to a plant's defaults.
    pub(crate) fn is_complete(&self) -> bool {
        let lists = [&self.state_weights, &self.input_weights, &self.rate_weights];
        lists.iter().all(|list| list.is_some())
            && self.horizon.and(self.block).and(self.terminal_weight).is_some()
    }
}

overrides! {
    /// The `adaptation` of a scenario: the [`PaperSettings`] that it sets.
    struct AdaptationFields of paper: PaperSettings {
        /// Steps in the window.
        window: usize => paper.window,
        /// Adam steps per control step.
        epochs: usize => paper.epochs,
        /// Adam's learning rate.
        learning_rate: f64 => paper.learning_rate,
        /// The weight of ‖ΔA‖₁.
        beta1: f64 => paper.beta[0],
        /// The weight of ‖ΔB‖₁.
        beta2: f64 => paper.beta[1],
        /// The weight of ‖ΔA‖₂.
        beta3: f64 => paper.beta[2],
        /// The weight of ‖ΔB‖₂.
        beta4: f64 => paper.beta[3],
        /// The form of L_dif.
        misfit: Misfit => paper.misfit,
        /// Which model the window's residuals belong to.
        residuals: Residuals => paper.residuals,
    }
}

impl AdaptationFields {
    /// Puts the values that are given into some settings, and checks the result.
    pub(crate) fn apply(&self, settings: &mut PaperSettings) -> Result<()> {
        self.write_over(settings);
        settings.validate().map_err(|error| error.within("adaptation"))
    }
}

overrides! {
    /// The `lqi` of a scenario: the cost that this controller minimises, in physical units.
    struct LqiFields of lqi: LqiWeights {
        /// The diagonal of Q, in state order.
        state_weights: Vec<f64> => lqi.state_weights,
        /// The diagonal of R, in input order.
        input_weights: Vec<f64> => lqi.input_weights,
        /// The weights on each input's change from step to step.
        rate_weights: Vec<f64> => lqi.rate_weights,
        /// An error that has lasted this long costs as much again.
        integral_seconds: f64 => lqi.integral_seconds,
    }
}
