//! The closed loop.

use std::sync::Arc;

use adaptive_koopman::model::Form;
use adaptive_koopman::sim::{Event, Outcome, Recipe, Scenario, Simulation, pretrained};
use adaptive_koopman::{plant, train};

use crate::{start, states};

fn event(json: &str) -> Event {
    serde_json::from_str(json).unwrap()
}

#[test]
fn the_seed_fixes_the_run() {
    let run = |seed| {
        states(&mut start(&format!(r#"{{ "plant": "arm", "snr_db": 30, "seconds": 1, "seed": {seed} }}"#)))
    };
    assert_eq!(run(4), run(4));
    assert_ne!(run(4), run(5));
}

#[test]
fn noise_has_the_stated_size_and_is_the_same_for_both_twins() {
    let noise = |scenario: &Scenario| {
        let mut simulation = Simulation::new(scenario).unwrap();
        let (model, mut measured) = (simulation.model().clone(), [0.0; 6]);
        let mut draw = |_| {
            let truth = simulation.step().unwrap().state[2];
            model.project(simulation.lifted(), &mut measured);
            measured[2] - truth
        };
        (0..3000).map(&mut draw).collect::<Vec<f64>>()
    };
    let scenario = Scenario::from_json(r#"{ "plant": "quadrotor", "snr_db": 40 }"#).unwrap();
    let (first, second) = (noise(&scenario), noise(&scenario.twin()));
    assert!(first.iter().zip(second).all(|(first, second)| (first - second).abs() < 1e-12));
    let spread = (first.iter().map(|noise| noise * noise).sum::<f64>() / 3000.0).sqrt();
    assert!((spread / (0.2 * 0.01) - 1.0).abs() < 0.05, "{spread}");
}

#[test]
fn a_live_change_equals_the_same_event_in_the_scenario() {
    let change = r#"{ "at": 0.07, "wind": { "speed": 4 }, "target": [1, 0], "mpc": { "horizon": 60 }, "adapter": "offset" }"#;
    let base = r#""plant": "quadrotor", "snr_db": 35, "seconds": 1"#;
    let mut live = start(&format!("{{ {base} }}"));
    for _ in 0..7 {
        live.step();
    }
    assert!(live.apply(&event(r#"{ "at": 0, "wind": { "speed": 9 }, "snr_db": -1 }"#)).is_err());
    live.apply(&event(change)).unwrap();
    let listed = states(&mut start(&format!(r#"{{ {base}, "events": [{change}] }}"#)));
    assert_eq!(states(&mut live), listed[7 * 6..]);
    assert_ne!(listed, states(&mut start(&format!("{{ {base} }}"))));
}

#[test]
fn events_are_absolute_and_apply_in_order_of_time() {
    let mut simulation = start(
        r#"{ "plant": "quadrotor", "seconds": 1, "scale": { "mass": 1.5, "inertia": 1.1 },
             "events": [{ "at": 0.6, "scale": { "mass": 1.2 } }, { "at": 0.3, "scale": { "mass": 1.3 } }] }"#,
    );
    simulation.run(|_| ());
    assert_eq!(simulation.conditions().scale, [1.2, 1.1, 1.0, 1.0]);
}

#[test]
fn references_are_consistent_and_never_jump() {
    for (plant, change, fastest) in [
        ("quadrotor", r#""reference": "hover", "target": [-3, 2]"#, 5.0),
        ("quadrotor", r#""reference": "hypotrochoid""#, 5.0),
        ("quadrotor", r#""reference": "s_shape", "reference_speed": 1.5"#, 5.0),
        ("pendulum", r#""reference_speed": 20"#, 40.1),
    ] {
        let mut simulation =
            start(&format!(r#"{{ "plant": "{plant}", "events": [{{ "at": 2, {change} }}] }}"#));
        let mut references: Vec<Vec<f64>> = Vec::new();
        assert_eq!(simulation.run(|sample| references.push(sample.reference.into())).status, Outcome::Ok);
        let speed = references[0].len() / 2;
        for pair in references.windows(2) {
            let slope = (pair[1][0] - pair[0][0]) / 0.01;
            assert!(slope.abs() < fastest && (slope - pair[0][speed].midpoint(pair[1][speed])).abs() < 0.01);
        }
    }
}

#[test]
fn the_error_is_scored_from_score_from() {
    let mut squares = Vec::new();
    let summary = start(
        r#"{ "plant": "quadrotor", "seconds": 2, "score_from": 1.5, "wind": { "speed": 4 } }"#,
    )
    .run(|sample| {
        squares.push(
            (sample.state[0] - sample.reference[0]).hypot(sample.state[1] - sample.reference[1]).powi(2),
        )
    });
    assert!((summary.rms_error - (squares[150..].iter().sum::<f64>() / 50.0).sqrt()).abs() < 1e-12);
}

#[test]
fn a_diverged_run_stops_and_says_why() {
    let mut simulation =
        start(r#"{ "plant": "quadrotor", "scale": { "mass": 3, "rotor1": 0.2, "rotor2": 0.2 } }"#);
    let summary = simulation.run(|_| ());
    assert_eq!(summary.status, Outcome::Diverged);
    assert!(
        summary.reason.unwrap().contains("10 m") && summary.seconds < 15.0 && summary.rms_error.is_finite()
    );
    assert!(simulation.step().is_none());
}

#[test]
fn chains_of_other_lengths_run_on_a_model_trained_for_them() {
    for count in [2, 10] {
        let chain = plant::named("pendulum", Some(count)).unwrap();
        let recipe = Recipe::Tuned;
        let model =
            train::train(recipe.dataset(&*chain, 40, 3), recipe.settings(&*chain, Form::Linear, 3)).unwrap();
        let scenario = Scenario::from_json(format!(
            r#"{{ "plant": "pendulum", "pendulums": {count}, "score_from": 5 }}"#
        ));
        let summary = Simulation::with_model(&scenario.unwrap(), Arc::new(model)).unwrap().run(|_| ());
        assert!(summary.rms_error < 1.1 * summary.floor.unwrap() + 0.1, "{count}: {summary:?}");
    }
}

/// Every recipe's data and settings, without the minute that training all the models would take.
#[test]
fn pretrained_models_are_what_their_recipes_make() {
    let quick = plant::names().flat_map(|name| [(name, Recipe::Scarce), (name, Recipe::Plain)]);
    for (name, recipe) in quick.chain([("arm", Recipe::Paper), ("arm", Recipe::Tuned)]) {
        let plant = plant::named(name, None).unwrap();
        let shipped = pretrained(name, recipe.name(), Form::Linear).unwrap();
        let seed = shipped.provenance().seed;
        let data = recipe.dataset(&*plant, recipe.episodes(), seed);
        let made = train::train(data, recipe.settings(&*plant, Form::Linear, seed)).unwrap().compact();
        assert!(made == *shipped, "{name} {} differs: run scripts/pretrain", recipe.name());
    }
}
