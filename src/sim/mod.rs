//! Scenarios, the closed loop that runs them, and the data that models are trained on.

mod controller;
mod event;
mod pretrained;
mod preview;
mod recipe;
mod scenario;
mod score;
mod settings;
mod simulation;
mod timing;
mod trace;
mod unpack;

pub mod lesson;
pub mod sweep;

pub use event::{AdaptationFields, Event, Limits, MpcFields};
#[cfg(feature = "web")]
pub(crate) use pretrained::check_fit;
pub use pretrained::pretrained;
pub use recipe::Recipe;
pub use scenario::{Scenario, Twin};
pub use score::{Outcome, Summary};
pub use simulation::{Sample, Simulation};
#[cfg(feature = "web")]
pub(crate) use simulation::{step_at, time_at};
pub use trace::TraceWriter;

use crate::error::Result;

/// Runs a scenario on its built-in plant and model.
pub fn run(scenario: &Scenario) -> Result<Summary> {
    Ok(Simulation::new(scenario)?.run(|_| ()))
}
