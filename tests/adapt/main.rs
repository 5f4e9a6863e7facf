//! What the adapters must achieve in closed loop.
//!
//! A test must fail when its adapter is replaced by `none`, unless its name says `no_harm`.

#![cfg(all(not(target_arch = "wasm32"), feature = "cli"))]

mod accuracy;
mod endurance;
mod paper;
mod random;

use adaptive_koopman::sim::{Event, Scenario, Simulation};
use serde_json::Value;

fn start(scenario: &Value) -> Simulation {
    Simulation::new(&Scenario::from_json(scenario.to_string()).unwrap()).unwrap()
}

fn apply(simulation: &mut Simulation, mut event: Value) {
    event["at"] = 0.into();
    simulation.apply(&serde_json::from_value::<Event>(event).unwrap()).unwrap();
}

/// The RMS error over the next `seconds`, in which the run must not diverge.
fn error_over(simulation: &mut Simulation, seconds: usize) -> f64 {
    let mut squares = 0.0;
    for _ in 0..100 * seconds {
        squares += simulation.step().map_or(0.0, |sample| sample.error * sample.error);
        assert_eq!(simulation.divergence(), None, "under {:?}", simulation.conditions());
    }
    (squares / (100 * seconds) as f64).sqrt()
}

/// `scenario` with no adapter.
fn frozen(scenario: &Value) -> Simulation {
    start(&with(scenario, serde_json::json!({ "adapter": "none" })))
}

fn median(values: impl IntoIterator<Item = f64>) -> f64 {
    let mut values: Vec<f64> = values.into_iter().collect();
    values.sort_by(f64::total_cmp);
    values[(values.len() - 1) / 2].midpoint(values[values.len() / 2])
}

/// `scenario` with `fields` added.
fn with(scenario: &Value, fields: Value) -> Value {
    let mut merged = scenario.clone();
    merged.as_object_mut().unwrap().extend(fields.as_object().unwrap().clone());
    merged
}
