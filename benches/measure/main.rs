//! Takes one measurement and prints it as JSON. `benches/report.py` drives it.

mod memory;
mod problems;
mod widen;

use std::process::ExitCode;
use std::sync::Arc;

use adaptive_koopman::probe::allow_avx2;
use adaptive_koopman::sim::{Scenario, Simulation};
use koopman_benches::{Recording, mean_step_us, scenario};
use serde_json::{Value, json};

const USAGE: &str =
    "usage: measure (steps | problems | replay | samples) PLANT [SCENARIO FIELDS AS JSON] [--wide FACTOR]";
const REPEATS: usize = 3;
const REPLAYS: usize = 15;

fn main() -> ExitCode {
    let arguments: Vec<String> = std::env::args().skip(1).collect();
    match measure(&arguments.iter().map(String::as_str).collect::<Vec<_>>()) {
        Some(result) => {
            println!("{result}");
            ExitCode::SUCCESS
        }
        None => {
            eprintln!("{USAGE}");
            ExitCode::from(2)
        }
    }
}

fn measure(arguments: &[&str]) -> Option<Value> {
    let [command, plant, rest @ ..] = arguments else { return None };
    let fields: Value = serde_json::from_str(rest.first().unwrap_or(&"{}")).ok()?;
    Some(match (*command, rest.get(1..).unwrap_or_default()) {
        ("steps", []) => steps(&scenario(plant, fields), 1),
        ("steps", ["--wide", factor]) => steps(&scenario(plant, fields), factor.parse().ok()?),
        ("problems", []) => problems::export(&Recording::new(&scenario(plant, fields))),
        ("samples", []) => samples(&scenario(plant, fields)),
        ("replay", []) => {
            allow_avx2(false);
            json!(mean_step_us(plant, fields["form"].as_str().unwrap_or("linear"), REPLAYS))
        }
        _ => return None,
    })
}

/// Every step of a run, and its scenario in full.
fn samples(scenario: &Scenario) -> Value {
    let (mut simulation, mut steps) = (Simulation::new(scenario).expect("a valid scenario"), Vec::new());
    simulation.run(|sample| {
        steps.push(json!({ "state": sample.state, "reference": sample.reference, "input": sample.input, "us": sample.step_us }));
    });
    let limits: Vec<_> = simulation.plant().description().inputs.iter().map(|input| input.limits).collect();
    json!({ "steps": steps, "scenario": simulation.scenario(), "input_limits": limits })
}

/// Runs the closed loop, with `widening` times the lifted size. A run repeats exactly, so each
/// step's least time over the repeats is its own work, free of interruptions.
fn steps(scenario: &Scenario, widening: usize) -> Value {
    let model =
        Arc::new(widen::widened(Simulation::new(scenario).expect("a valid scenario").model(), widening));
    let start = || Simulation::with_model(scenario, model.clone()).expect("a valid scenario");
    let (summary, peak_bytes) = memory::peak_during(|| start().run(|_| ()));
    let (mut times, mut inputs) = (vec![f64::INFINITY; summary.steps as usize], Vec::new());
    let mut binding = vec![false; times.len()];
    for _ in 0..REPEATS {
        inputs.clear();
        start().run(|sample| {
            times[inputs.len()] = sample.step_us.min(times[inputs.len()]);
            binding[inputs.len()] = sample.report.violation > 0.0;
            inputs.push(sample.input.to_vec());
        });
    }
    let input_names: Vec<&str> = model.inputs().iter().map(|input| input.name.as_str()).collect();
    json!({
        "summary": summary, "step_us": times, "peak_bytes": peak_bytes, "scenario": start().scenario(),
        "binding": binding, "inputs": inputs, "input_names": input_names,
    })
}
