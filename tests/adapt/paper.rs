//! The paper's adapter on the paper's models, unless a test names another.

use adaptive_koopman::Random;
use adaptive_koopman::adapt::{AdapterKind, PaperSettings, Transition};
use adaptive_koopman::model::Form;
use adaptive_koopman::sim::{Summary, pretrained};
use serde_json::{Value, json};

use crate::random::changed_chain;
use crate::{median, start, with};

fn run(scenario: &Value, adapter: &str) -> Summary {
    let summary =
        start(&with(&json!({ "model": "paper", "adapter": adapter }), scenario.clone())).run(|_| ());
    assert_eq!(summary.reason, None, "{scenario}");
    summary
}

#[test]
fn it_holds_a_heavier_quadrotor_in_wind() {
    let scenario = json!({
        "plant": "quadrotor", "scale": { "mass": 1.2, "inertia": 1.2 }, "wind": { "speed": 3, "angle_deg": 45 },
    });
    let (adaptive, frozen) = (run(&scenario, "paper").rms_error, run(&scenario, "none").rms_error);
    assert!(adaptive <= 0.03 && adaptive <= 0.3 * frozen, "{adaptive} against {frozen}");
}

#[test]
fn it_matches_the_papers_error_on_the_arm_at_half_mass() {
    for seed in 1..=10 {
        let scenario = json!({ "plant": "arm", "scale": { "mass": 0.5 }, "snr_db": 25, "seed": seed });
        let error = run(&scenario, "paper").rms_error;
        assert!(error <= 0.189, "seed {seed}: {error}");
    }
}

/// How far the last 5 s are above the floor, with every parameter off by 40 %.
fn above_floor(model: &str, form: &str, seconds: u32, seed: u64) -> f64 {
    let scenario = json!({
        "plant": "pendulum", "model": model, "form": form, "scale": changed_chain(0.4, &mut Random::new(seed, 1)),
        "snr_db": 30, "seed": seed, "seconds": seconds, "score_from": seconds - 5,
    });
    let summary = run(&scenario, "paper");
    summary.rms_error - summary.floor.unwrap()
}

#[test]
fn it_keeps_a_changed_chain_near_the_floor_for_a_minute() {
    for seed in 1..=10 {
        let excess = above_floor("paper", "linear", 60, seed);
        assert!(excess <= 0.5, "seed {seed}: {excess}");
    }
}

#[test]
fn it_brings_a_changed_chain_near_the_floor_on_a_bilinear_model() {
    let excess = median((1..=10).map(|seed| above_floor("paper", "bilinear", 10, seed)));
    assert!(excess <= 0.5, "{excess}");
    for seed in 1..=10 {
        let excess = above_floor("tuned", "bilinear", 10, seed);
        assert!(excess <= 0.5, "seed {seed}: {excess}");
    }
}

/// The first step of a fresh Adam is the learning rate times the sign of the gradient.
#[test]
fn it_waits_for_a_full_window_and_then_follows_algorithm_1() {
    let model = pretrained("arm", "paper", Form::Linear).unwrap();
    let mut settings = PaperSettings::default();
    (settings.window, settings.epochs, settings.learning_rate) = (3, 1, 1e-3);
    let mut adapter = AdapterKind::Paper.build(&model, &settings).unwrap();
    let (z, u) = (model.lifter().lift(&[0.3, -0.2, 0.5, 0.1, -0.4, 0.2]).to_vec(), [1.0, -1.0, 0.5]);
    let mut next = vec![0.0; z.len()];
    model.dynamics().predict(&z, &u, &mut next);
    next[2] += 0.1;

    let mut dynamics = model.dynamics().clone();
    for _ in 0..3 {
        assert_eq!(&dynamics, model.dynamics());
        adapter.update(Transition { z: &z, u: &u, next: &next }, &mut dynamics);
    }
    let changes = [dynamics.a() - model.dynamics().a(), dynamics.b() - model.dynamics().b()];
    for (change, regressor) in changes.iter().zip([&z[..], &u]) {
        assert!(
            change.row(2).iter().zip(regressor).all(|(entry, x)| (entry - 1e-3 * x.signum()).abs() < 1e-8)
        );
        assert_eq!(change.clone().remove_row(2).amax(), 0.0);
    }
}
