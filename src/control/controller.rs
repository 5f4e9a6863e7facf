//! The seam between a closed loop and what steers it.

use std::fmt::Debug;

use super::mpc::MpcSettings;
use super::report::Report;
use crate::adapt::{AdapterKind, PaperSettings};
use crate::error::Result;
use crate::model::Dynamics;
use crate::plant::{Conditions, LqiWeights};

/// What steers a plant. All values are in physical units, and in the plant's order.
pub trait Controller: Debug + Send {
    /// Chooses the input to hold until the next measurement.
    ///
    /// `reference` holds the state wanted at each of the next [`horizon`](Self::horizon) steps, one
    /// after another. A controller with no solver returns [`Report::default`].
    fn step(&mut self, measured: &[f64], reference: &[f64], input: &mut [f64]) -> Report;

    /// How many steps of the reference it looks at.
    fn horizon(&self) -> usize {
        1
    }

    /// Takes on whatever an event has changed. After an error the controller must be as it was.
    fn retune(&mut self, _old: Tuning<'_>, _new: Tuning<'_>) -> Result<()> {
        Ok(())
    }

    /// Shows it the simulation's own state before each step. Only a benchmark of what is possible should look.
    fn reveal(&mut self, _truth: Truth<'_>) {}

    /// The states that it expects at the coming steps, one after another, if it plans.
    fn planned_states(&self) -> Vec<f64> {
        Vec::new()
    }

    /// How far the latest measurement was from its one-step prediction, as an RMS over the
    /// standardised states. Zero if it predicts nothing.
    fn prediction_error(&self) -> f64 {
        0.0
    }

    /// A and B as they are now, if it has a Koopman model.
    fn dynamics(&self) -> Option<&Dynamics> {
        None
    }

    /// The latest lifted measurement, if it has a Koopman model.
    fn lifted(&self) -> &[f64] {
        &[]
    }
}

/// The settings of a scenario that concern its controller, at one moment.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Tuning<'a> {
    /// The horizon, the weights and the limits.
    pub mpc: &'a MpcSettings,
    /// The adapter.
    pub adapter: AdapterKind,
    /// The settings of the `paper` adapter.
    pub adaptation: &'a PaperSettings,
    /// The range of each state in which the model holds; empty if plans need not keep to it.
    pub region: &'a [[f64; 2]],
    pub(crate) lqi: &'a LqiWeights,
}

/// What no real controller knows.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Truth<'a> {
    /// Simulated seconds.
    pub time: f64,
    /// The state, without noise.
    pub state: &'a [f64],
    /// The parameters and disturbances now.
    pub conditions: &'a Conditions,
}
