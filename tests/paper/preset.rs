//! The `authors` preset, and the settings that it brought.

use adaptive_koopman::adapt::{AdapterKind, Misfit, PaperSettings, Residuals, Transition};
use adaptive_koopman::model::Form;
use adaptive_koopman::sim::sweep::{Controller, Grid};
use adaptive_koopman::sim::{Preset, Recipe, Scenario, Simulation, pretrained, run};
use serde_json::{Value, json};

const AUTHORS: Controller =
    Controller::new(Recipe::Paper, Form::Linear, AdapterKind::Paper).under(Some(Preset::Authors));

fn scenario(json: Value) -> Scenario {
    Scenario::from_json(json.to_string()).unwrap()
}

fn start(json: Value) -> Simulation {
    Simulation::new(&scenario(json)).unwrap()
}

#[test]
fn it_supplies_defaults_that_other_keys_override() {
    let mut chain = start(json!({ "plant": "pendulum", "preset": "authors", "mpc": { "horizon": 12 } }));
    let saved = json!(chain.scenario());
    assert_eq!([&saved["model"], &saved["adapter"], &saved["noise"]], ["paper", "paper", "rate"]);
    assert_eq!((&saved["seconds"], &saved["mpc"]["horizon"]), (&json!(20.0), &json!(12)));
    assert_eq!(saved["mpc"]["state_weights"], json!(vec![10.0; 10]));
    assert!(chain.model().states().iter().all(|state| (state.mean, state.scale) == (0.0, 1.0)));
    assert_eq!(start(saved).run(|_| ()).rms_error, chain.run(|_| ()).rms_error);

    let arm = start(json!({ "plant": "arm", "preset": "authors", "model": "tuned", "adapter": "offset" }));
    assert_eq!(arm.model(), &*pretrained("arm", "tuned", Form::Linear).unwrap());
    assert_eq!(arm.scenario().adapter, Some(AdapterKind::Offset));
    assert_eq!(arm.scenario().reference.as_deref(), Some("slow_sine"));
}

#[test]
fn the_chain_s_error_falls_as_published_and_its_frozen_twin_is_scored_to_the_end() {
    for name in ["parameters", "constant-torque", "sine-torque"] {
        let grid = Grid::named(name).unwrap();
        let fall = grid.compare(grid.cells() - 1, AUTHORS, 11..=12).unwrap().reduction.unwrap();
        assert!(fall.error > 87.0 && fall.speed_error > 20.0 && !fall.at_least, "{name}: {fall:?}");
    }
}

#[test]
fn the_arm_at_half_mass_ends_near_the_published_error() {
    let arm = scenario(
        json!({ "plant": "arm", "preset": "authors", "scale": { "mass": 0.5 }, "snr_db": 25, "seed": 11 }),
    );
    let [adaptive, frozen] = [&arm, &arm.twin()].map(|twin| run(twin).unwrap().rms_state_error);
    assert!(adaptive <= 0.21 && adaptive <= 0.2 * frozen, "{adaptive} against {frozen}");
}

#[test]
fn the_quadrotor_gains_in_every_cell_with_the_preset_and_without() {
    let grid = Grid::named("quadrotor").unwrap();
    for controller in [AUTHORS, AUTHORS.under(None)] {
        for cell in 0..grid.cells() {
            let fall = grid.compare(cell, controller, 1..=1).unwrap().reduction.unwrap();
            assert!(fall.error >= 20.0, "cell {cell} of {controller:?}: {fall:?}");
        }
    }
}

#[test]
fn the_state_error_is_the_norm_over_all_states() {
    let mut squares = 0.0;
    let summary =
        start(json!({ "plant": "quadrotor", "wind": { "speed": 4 }, "seconds": 1 })).run(|sample| {
            squares += sample
                .state
                .iter()
                .zip(sample.reference)
                .map(|(x, wanted)| (x - wanted).powi(2))
                .sum::<f64>();
        });
    assert!((summary.rms_state_error - (squares / 100.0).sqrt()).abs() < 1e-12);
}

#[test]
fn process_noise_moves_the_plant_by_its_stated_amount() {
    let first_step = |snr_db: Option<f64>, noise: &str, seed: u64| {
        let mut arm = start(json!({ "plant": "arm", "snr_db": snr_db, "noise": noise, "seed": seed }));
        let before = arm.state().to_vec();
        arm.step();
        arm.state().iter().zip(before).map(|(after, before)| after - before).collect::<Vec<_>>()
    };
    let quiet = first_step(None, "sensor", 1);
    let spread = |noise: &str, state: usize| {
        let squares =
            (0..200).map(|seed| (first_step(Some(20.0), noise, seed)[state] - quiet[state]).powi(2));
        (squares.sum::<f64>() / 200.0).sqrt()
    };
    assert_eq!(spread("velocity", 0), 0.0);
    assert!((spread("velocity", 3) / 0.1 - 1.0).abs() < 0.15);
    assert!((spread("rate", 0) / (0.1 * quiet[0]) - 1.0).abs() < 0.15);
}

/// What is left of an error of 0.001 that the adapter is shown again and again.
fn error_left(settings: PaperSettings, steps: usize) -> f64 {
    let model = pretrained("arm", "paper", Form::Linear).unwrap();
    let (z, u) = (model.lifter().lift(&[0.3, -0.2, 0.5, 0.1, -0.4, 0.2]).to_vec(), [1.0, -1.0, 0.5]);
    let (mut next, mut residual) = (z.clone(), z.clone());
    model.dynamics().predict(&z, &u, &mut next);
    next[2] += 1e-3;
    let (seen, mut dynamics) = (Transition { z: &z, u: &u, next: &next }, model.dynamics().clone());
    let mut adapter = AdapterKind::Paper.build(&model, &settings).unwrap();
    (0..steps).for_each(|_| adapter.update(seen, &mut dynamics));
    seen.residual(&dynamics, &mut residual);
    residual[2]
}

#[test]
fn recomputed_residuals_are_not_corrected_twice() {
    let mut settings = PaperSettings::default();
    (settings.epochs, settings.learning_rate) = (100, 1e-5);
    assert!(error_left(settings, 14) < -1e-3);
    settings.residuals = Residuals::Recomputed;
    assert!(error_left(settings, 14).abs() < 2e-4);
}

#[test]
fn a_small_mean_square_yields_to_penalties_that_a_norm_overcomes() {
    let mut settings = PaperSettings::default();
    (settings.epochs, settings.learning_rate) = (100, 1e-5);
    assert!(error_left(settings, 10).abs() < 2e-4);
    settings.misfit = Misfit::MeanSquare;
    assert!(error_left(settings, 10) > 8e-4);
}
