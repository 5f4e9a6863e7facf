//! Staying where the model holds.

use adaptive_koopman::Random;
use adaptive_koopman::sim::{Outcome, Summary};
use serde_json::{Value, json};

use crate::closed_loop::{simulation, with};

fn run(scenario: Value) -> Summary {
    simulation(scenario).run(|_| ())
}

/// Three of the hardest pushes that a visitor can give, on the page's opening.
fn shoved(seed: u64) -> Value {
    let (mut random, mut time, mut events) = (Random::new(seed, 5), 0.0, Vec::new());
    for _ in 0..3 {
        let (newtons, angle) = (random.uniform(12.0, 15.0), random.uniform(0.0, std::f64::consts::TAU));
        for push in [json!({ "force": [newtons * angle.cos(), newtons * angle.sin()] }), Value::Null] {
            time += random.uniform(1.0, 2.0);
            events.push(json!({ "at": time, "push": push }));
        }
    }
    json!({ "plant": "quadrotor", "wind": { "speed": 5.5 }, "events": events, "seconds": time + 3.0 })
}

#[test]
fn hard_pushes_seldom_bring_the_quadrotor_down_unless_the_region_is_off() {
    let crashes = |fields: Value| {
        (0..40).filter(|&seed| run(with(shoved(seed), &fields)).status != Outcome::Ok).count()
    };
    let [within, free] = [true, false].map(|region| crashes(json!({ "region": region })));
    assert!(within <= 1 && free >= 6, "{within} against {free}");
}

#[test]
fn either_twin_keeps_to_the_region_until_an_event_turns_it_off() {
    for adapter in ["none", "filter"] {
        let braking = json!({ "plant": "quadrotor", "adapter": adapter, "reference": "hover",
            "initial_state": [0, 0, 0.9, 15, 0, 1], "seconds": 2.5 });
        let edge = simulation(braking.clone()).model().region()[2][1];
        assert!((0.85..1.1).contains(&edge));
        let [kept, free] = [json!([]), json!([{ "at": 0.01, "region": false }])].map(|events| {
            let mut steepest = 0f64;
            let summary = simulation(with(braking.clone(), &json!({ "events": events })))
                .run(|sample| steepest = steepest.max(sample.state[2]));
            assert_eq!(summary.clarabel_solves, 0);
            steepest
        });
        assert!(kept < edge + 0.2 && free > kept + 0.1, "{kept} and {free} against {edge}");
    }
}

#[test]
fn the_region_gives_way_to_a_reference_beyond_it() {
    let mut simulation = simulation(json!({ "plant": "arm", "target": [0, 1, 1], "score_from": 1 }));
    let mut steps_outside = 0;
    while !simulation.is_finished() {
        simulation.step();
        steps_outside += usize::from(simulation.outside_region().is_some());
    }
    assert!(steps_outside > 50 && simulation.summary().rms_error < 0.01, "{steps_outside}");
}

#[test]
fn the_quadrotor_flies_at_twice_the_speed_and_stands_the_strongest_wind() {
    assert!(
        run(json!({ "plant": "quadrotor", "form": "bilinear", "reference_speed": 2, "seconds": 10 }))
            .rms_error
            < 0.06
    );
    let gale = json!({ "plant": "quadrotor", "reference": "hover", "wind": { "speed": 15 }, "score_from": 11, "seconds": 12 });
    assert!(run(gale).rms_error < 0.1);
}

#[test]
fn adapting_does_no_harm_to_a_noisy_hover() {
    for (seed, snr_db) in (1..=6).zip([24, 27, 30].repeat(2)) {
        let hover = json!({ "plant": "quadrotor", "reference": "hover", "snr_db": snr_db, "seed": seed });
        let [adaptive, frozen] = ["filter", "none"]
            .map(|adapter| run(with(hover.clone(), &json!({ "adapter": adapter }))).rms_error);
        assert!(adaptive <= 1.2 * frozen + 0.005, "seed {seed}: {adaptive} against {frozen}");
    }
}

#[test]
fn a_start_at_359_degrees_is_a_start_at_minus_one() {
    let cases = [("quadrotor", 6, 2..3), ("arm", 6, 0..1), ("arm", 6, 1..3), ("pendulum", 10, 0..5)];
    for (plant, states, angles) in cases {
        let [turned, near] = [359.0, -1.0].map(|degrees: f64| {
            let mut state = vec![0.0; states];
            state[angles.clone()].fill(degrees.to_radians());
            run(json!({ "plant": plant, "adapter": "none", "initial_state": state, "seconds": 1 })).rms_error
        });
        assert!((turned - near).abs() < 1e-9, "{plant}: {turned} and {near}");
    }
}

#[test]
fn a_lost_run_names_its_physical_cause() {
    let overloaded = json!({ "plant": "quadrotor", "scale": { "mass": 3, "rotor1": 0.6, "rotor2": 0.6 } });
    let reason = run(overloaded).reason.unwrap();
    assert!(reason.contains("thrust1 at its limit of 30 N") && reason.contains("thrust2"), "{reason}");
}
