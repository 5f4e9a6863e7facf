//! The cases on which controllers are compared.

use crate::experiment::sweep::Level;
use crate::plant::{Torque, Wind};
use crate::scenario::Scenario;

/// A name, and the scenario for a seed.
pub(super) type Case = (&'static str, fn(u64) -> Scenario);

pub(super) const CASES: [Case; 16] = [
    ("chain, unchanged", |_| chain(None)),
    ("chain, δ 40 %", |seed| changed_chain(seed, None)),
    ("chain, δ 40 %, 30 dB", |seed| changed_chain(seed, Some(30.0))),
    ("chain, +0.1 N·m, 20 dB", |_| loaded_chain(0.1)),
    ("chain, −0.1 N·m, 20 dB", |_| loaded_chain(-0.1)),
    ("chain, `scarce` model", |_| {
        let mut scenario = chain(None);
        scenario.model = Some("scarce".into());
        scenario
    }),
    ("quadrotor, unchanged", |_| scaled("quadrotor", &[], 1.0, None)),
    ("quadrotor ×1.2, wind", |_| windy_quadrotor(1.2, None)),
    ("quadrotor ×1.4, wind, 30 dB", |_| windy_quadrotor(1.4, Some(30.0))),
    ("quadrotor ×1.2, wind, 20 dB", |_| windy_quadrotor(1.2, Some(20.0))),
    ("quadrotor, rotor1 ×0.7, 40 dB", |_| scaled("quadrotor", &["rotor1"], 0.7, Some(40.0))),
    ("quadrotor, fast", |_| Scenario { reference_speed: Some(2.0), ..Scenario::new("quadrotor") }),
    ("quadrotor, inertia ×0.5, fast", |_| {
        let mut scenario = scaled("quadrotor", &["inertia"], 0.5, None);
        scenario.reference_speed = Some(2.0);
        scenario
    }),
    ("arm ×0.4, 25 dB", |_| scaled("arm", &["mass"], 0.4, Some(25.0))),
    ("arm, unchanged, 25 dB", |_| scaled("arm", &[], 1.0, Some(25.0))),
    ("arm ×1.6, 25 dB", |_| scaled("arm", &["mass"], 1.6, Some(25.0))),
];

fn scaled(plant: &str, keys: &[&str], factor: f64, snr_db: Option<f64>) -> Scenario {
    let mut scenario = Scenario::new(plant);
    scenario.scale.extend(keys.iter().map(|&key| (key.into(), factor)));
    scenario.snr_db = snr_db;
    scenario
}

/// The chain is scored once it has spun up.
fn chain(snr_db: Option<f64>) -> Scenario {
    let mut scenario = scaled("pendulum", &[], 1.0, snr_db);
    scenario.score_from = 5.0;
    scenario
}

fn changed_chain(seed: u64, snr_db: Option<f64>) -> Scenario {
    let mut scenario = chain(snr_db);
    Level::Delta(40).apply(&mut scenario, seed);
    scenario
}

fn loaded_chain(constant: f64) -> Scenario {
    let mut scenario = chain(Some(20.0));
    scenario.torque = Some(Torque { constant, ..Torque::default() });
    scenario
}

fn windy_quadrotor(factor: f64, snr_db: Option<f64>) -> Scenario {
    let mut scenario = scaled("quadrotor", &["mass", "inertia"], factor, snr_db);
    scenario.wind = Some(Wind { speed: 3.0, angle_deg: 45.0 });
    scenario
}
