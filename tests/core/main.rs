//! Plants, scenarios, the closed loop and `koopman run`.

#![cfg(not(target_arch = "wasm32"))]

#[cfg(feature = "cli")]
mod command;
mod layout;
mod outside;
#[cfg(all(feature = "cli", unix))]
mod overwriting;
mod plants;
mod properties;
mod scenarios;
mod seams;
mod simulation;

use adaptive_koopman::sim::{Scenario, Simulation};

fn start(json: &str) -> Simulation {
    Simulation::new(&Scenario::from_json(json).unwrap()).unwrap()
}

/// Every state of the run, one after another.
fn states(simulation: &mut Simulation) -> Vec<f64> {
    let mut states = Vec::new();
    simulation.run(|sample| states.extend(sample.state));
    states
}
