//! Scenarios, and the closed loop that runs them.

mod loss;
mod preview;
mod sample;
mod score;
mod setup;
mod simulation;
mod timing;
mod trace;
pub(crate) mod tracker;

pub use crate::released::sim::*;
pub use sample::Sample;
pub use score::{Outcome, Summary};
pub use simulation::Simulation;
pub use trace::TraceWriter;

use crate::error::Result;

/// Runs a scenario on its built-in plant and model.
pub fn run(scenario: &Scenario) -> Result<Summary> {
    Ok(Simulation::new(scenario)?.run(|_| ()))
}
