//! The cases on which the adapters are compared.

use adaptive_koopman::Random;
use adaptive_koopman::plant::{Torque, Wind};
use adaptive_koopman::sim::Scenario;

/// Sensor noise is stream 0 of a seed.
const SIGN_STREAM: u64 = 1;
const CHAIN_PARAMETERS: [&str; 6] = ["inertia", "mass", "length", "friction", "stiffness", "damping"];

/// A name, and the scenario for a seed.
pub type Case = (&'static str, fn(u64) -> Scenario);

pub const CASES: [Case; 15] = [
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
    let mut signs = Random::new(seed, SIGN_STREAM);
    let mut scenario = chain(snr_db);
    scenario.scale.extend(CHAIN_PARAMETERS.map(|key| (key.into(), [0.6, 1.4][signs.below(2)])));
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
