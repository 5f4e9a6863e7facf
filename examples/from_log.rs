//! Logs a plant that the crate knows nothing of, fits a model, and steers the plant in a loop of your own.

use std::sync::Arc;

use adaptive_koopman::design::{Tracking, TrackingMpc};
use adaptive_koopman::train::{Dataset, Episode, Search, SearchSettings};
use adaptive_koopman::{Random, Result};

const STEP: f64 = 0.02;

/// Stands in for your hardware: a mass on a spring.
fn advance([position, speed]: [f64; 2], force: f64, mass: f64) -> [f64; 2] {
    let acceleration = (force - 4.0 * position - speed) / mass;
    [position + STEP * (speed + STEP * acceleration / 2.0), speed + STEP * acceleration]
}

fn log() -> Dataset {
    let (mut state, mut force, mut random) = ([0.0; 2], 0.0, Random::new(1, 0));
    let mut episode = Episode { states: state.into(), inputs: Vec::new() };
    for _ in 0..1000 {
        force = 0.95 * force + random.normal();
        state = advance(state, force, 1.0);
        episode.inputs.push(force);
        episode.states.extend(state);
    }
    let (state_names, input_names) = (vec!["x_position".into(), "x_speed".into()], vec!["u_force".into()]);
    Dataset { step: STEP, state_names, input_names, episodes: vec![episode] }
}

fn main() -> Result<()> {
    let model = Arc::new(Search::new(log(), SearchSettings::default())?.finish()?.model);
    let mut tracking = Tracking::new(&["x_position"]);
    tracking.limits.insert("u_force".into(), [Some(-10.0), Some(10.0)]);
    let mut controller = TrackingMpc::new(model, &tracking)?;

    let mut state = [0.0; 2];
    for _ in 0..250 {
        let force = controller.step(&state, &[0.5])?[0];
        state = advance(state, force, 1.6);
    }
    println!("With 60 % more mass than in the log, it has come to {:.4} m", state[0]);
    assert!((state[0] - 0.5).abs() < 1e-3);
    Ok(())
}
