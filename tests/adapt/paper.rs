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
    assert!(adaptive <= 0.4 * frozen, "{adaptive} against {frozen}");
}

/// The paper reports a fall of 85 %, from a frozen error forty times ours. Here it is about a fifth.
#[test]
fn it_lowers_the_error_of_the_arm_at_half_mass() {
    let shares = (1..=10).map(|seed| {
        let scenario = json!({ "plant": "arm", "scale": { "mass": 0.5 }, "snr_db": 25, "seed": seed });
        let (adaptive, frozen) = (run(&scenario, "paper").rms_error, run(&scenario, "none").rms_error);
        assert!(adaptive < frozen.min(0.04), "seed {seed}: {adaptive} against {frozen}");
        adaptive / frozen
    });
    let share = median(shares);
    assert!(share <= 0.85, "{share}");
}

/// On ten seeds, how far the last 5 s are above the floor, with every parameter off by 40 %.
/// β1 and β2 are raised: at the published 0.05, a light, stiff chain starts to shake under our MPC.
fn above_floor(model: &str, form: &str, adapter: &str, seconds: u32) -> Vec<f64> {
    let excess = |seed| {
        let scenario = json!({
            "plant": "pendulum", "model": model, "form": form, "adapter": adapter, "snr_db": 30, "seed": seed,
            "scale": changed_chain(0.4, &mut Random::new(seed, 1)), "seconds": seconds, "score_from": seconds - 5,
            "adaptation": { "beta1": 0.5, "beta2": 0.5 },
        });
        let summary = start(&scenario).run(|_| ());
        assert!(summary.reason.is_none() || adapter == "none", "{scenario}");
        summary.rms_error - summary.floor.unwrap()
    };
    (1..=10).map(excess).collect()
}

#[test]
fn it_keeps_a_changed_chain_near_the_floor_for_a_minute() {
    let [adaptive, frozen] = ["paper", "none"].map(|adapter| above_floor("paper", "linear", adapter, 60));
    assert!(adaptive.iter().all(|&excess| excess <= 0.5), "{adaptive:?}");
    assert!(median(adaptive) <= 0.1 * median(frozen));
}

#[test]
fn it_brings_a_changed_chain_near_the_floor_on_a_bilinear_model() {
    let [adaptive, frozen] =
        ["paper", "none"].map(|adapter| median(above_floor("paper", "bilinear", adapter, 10)));
    assert!(adaptive <= 0.5 && adaptive <= 0.5 * frozen, "{adaptive} against {frozen}");
}

/// That model leaves little to gain.
#[test]
fn it_does_no_harm_to_a_changed_chain_on_the_tuned_bilinear_model() {
    let excess = above_floor("tuned", "bilinear", "paper", 10);
    assert!(excess.iter().all(|&excess| excess <= 0.5), "{excess:?}");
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
