//! Plant files, their designs, and Koopman MPC in a loop of your own.

#![cfg(not(target_arch = "wasm32"))]

#[cfg(feature = "cli")]
mod commands;
mod format;
mod mistakes;
mod own_loop;
mod properties;
mod scenarios;
mod tracking;

use adaptive_koopman::plant::{Conditions, Plant};
use adaptive_koopman::sim::Scenario;

const SAMPLE: &str = include_str!("../samples/plant-v1.plant");

/// A scenario of these equations, with more fields in JSON.
fn scenario(equations: &str, fields: &str) -> Scenario {
    let comma = if fields.is_empty() { "" } else { "," };
    let mut scenario = Scenario::from_json(format!(r#"{{ "plant": "test"{comma} {fields} }}"#)).unwrap();
    scenario.equations = Some(equations.into());
    scenario
}

fn rates(plant: &dyn Plant, state: &[f64], input: &[f64]) -> Vec<f64> {
    let mut rates = vec![0.0; state.len()];
    plant.derivative(state, input, &Conditions::nominal(plant.description()), &mut rates);
    rates
}
