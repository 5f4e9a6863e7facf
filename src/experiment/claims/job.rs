//! Runs that can be handed to other threads.

use std::sync::Arc;

use crate::error::Result;
use crate::experiment::sweep::{Run, Trial};
use crate::model::Model;
use crate::scenario::Scenario;
use crate::sim::Simulation;

/// Runs a named batch of scenarios, in parallel if it can, and returns their runs in order.
pub type Runner<'a> = dyn Fn(&str, &[Scenario]) -> Result<Vec<Run>> + 'a;

/// Like a [`Runner`], for runs that may have a model of their own.
pub type JobRunner<'a> = dyn Fn(&str, &[Job]) -> Result<Vec<Run>> + 'a;

/// A scenario, on its shipped model or on one trained afresh.
#[derive(Clone, Debug)]
pub struct Job {
    pub(crate) scenario: Scenario,
    pub(super) model: Option<Arc<Model>>,
}

impl Job {
    /// Runs it to its end.
    pub fn run(&self) -> Result<Run> {
        let simulation = match &self.model {
            Some(model) => Simulation::with_model(&self.scenario, Arc::clone(model)),
            None => Simulation::new(&self.scenario),
        };
        Ok(Trial::of(simulation?).finish())
    }
}

impl From<Scenario> for Job {
    fn from(scenario: Scenario) -> Self {
        Self { scenario, model: None }
    }
}
