//! All that a scenario offers, on a plant with its own step and its own order of states.

use adaptive_koopman::design::{Design, Designer};
use adaptive_koopman::plant::TypedPlant;
use adaptive_koopman::sim::lesson::{Lesson, Tracker};
use adaptive_koopman::sim::{Scenario, Simulation, Summary, run};
use serde_json::json;

use crate::{SAMPLE, scenario};

fn summary(fields: &str) -> Summary {
    let summary = run(&scenario(SAMPLE, &format!(r#""score_from": 4, {fields}"#))).unwrap();
    assert_eq!(summary.reason, None, "{fields}");
    summary
}

/// The time, the position and its reference at each step.
fn positions(scenario: &Scenario) -> Vec<[f64; 3]> {
    let mut rows = Vec::new();
    Simulation::new(scenario)
        .unwrap()
        .run(|sample| rows.push([sample.time, sample.state[1], sample.reference[1]]));
    rows
}

#[test]
fn the_error_is_that_of_the_tracked_state_at_the_plant_s_own_step() {
    let rows = positions(&scenario(SAMPLE, ""));
    assert_eq!((rows.len(), rows[7][0]), (600, 0.14));
    assert!(rows.iter().all(|[time, _, wanted]| (wanted - 0.8 * time.sin()).abs() < 1e-12));
    let squares: f64 = rows[200..].iter().map(|[_, position, wanted]| (position - wanted).powi(2)).sum();
    assert!(((squares / 400.0).sqrt() / summary(r#""seed": 1"#).rms_error - 1.0).abs() < 1e-9);
}

#[test]
fn each_adapter_and_rival_copes_with_an_extra_input() {
    let error = |fields: &str| summary(&format!(r#""torque": {{ "constant": 3 }}, {fields}"#)).rms_error;
    let frozen = error(r#""adapter": "none""#);
    // The paper's adapter is slow at its default rate, which no design tunes.
    assert!(error(r#""adapter": "paper""#) < 0.8 * frozen);
    for fields in [
        r#""adapter": "filter""#,
        r#""adapter": "offset""#,
        r#""controller": "lqi""#,
        r#""controller": "oracle""#,
        r#""controller": "nmpc", "adapter": "offset""#,
    ] {
        assert!(error(fields) < 0.5 * frozen, "{fields}: {} against {frozen}", error(fields));
    }
}

#[test]
fn each_kind_of_noise_is_felt() {
    let calm = summary(r#""seed": 1"#).rms_input_change;
    for noise in ["sensor", "rate", "velocity"] {
        assert!(
            summary(&format!(r#""snr_db": 20, "noise": "{noise}""#)).rms_input_change > 1.2 * calm,
            "{noise}"
        );
    }
}

#[test]
fn a_limit_holds_and_an_event_happens_on_its_step() {
    let limited = positions(&scenario(SAMPLE, r#""limits": { "x_position": [null, 0.5] }"#));
    assert!((0.49..0.52).contains(&limited.iter().map(|row| row[1]).fold(0.0, f64::max)));

    let (calm, pushed) = (
        positions(&scenario(SAMPLE, "")),
        positions(&scenario(SAMPLE, r#""events": [{ "at": 3, "push": { "force": [0, 1] } }]"#)),
    );
    assert_eq!(calm[..=150], pushed[..=150]);
    assert!((pushed[151][1] - calm[151][1] - 0.02).abs() < 1e-3);
}

#[test]
fn a_reference_follows_its_parameters_without_a_jump() {
    let rows = positions(&scenario(SAMPLE, r#""events": [{ "at": 1.5, "scale": { "height": 0.5 } }]"#));
    assert!(rows.windows(2).all(|pair| (pair[1][2] - pair[0][2]).abs() < 0.02));
    assert!(rows[550..].iter().all(|[time, _, wanted]| (wanted - 0.4 * time.sin()).abs() < 0.01));
}

#[test]
fn a_run_that_is_lost_says_why() {
    let lost = run(&Scenario::from_json(r#"{ "plant": "maglev", "scale": { "m": 10 } }"#).unwrap()).unwrap();
    assert!(lost.reason.is_some_and(|reason| reason.starts_with("the error passed 0.04 m at 0.1")));
    let fallen =
        run(&Scenario::from_json(r#"{ "plant": "cart_pole", "initial_state": [0, 1.5, 0, 9] }"#).unwrap())
            .unwrap();
    assert!(fallen.reason.is_some_and(|reason| reason.contains("went far beyond its range")));
}

#[test]
fn a_saved_run_holds_every_choice_and_needs_no_search() {
    let first = Simulation::new(
        &Scenario::from_json(r#"{ "plant": "dc_motor", "seconds": 2, "snr_db": 40 }"#).unwrap(),
    )
    .unwrap();
    let mut saved = Scenario::from_json(first.scenario().to_json()).unwrap();
    // With another comment, nothing that was trained for the first can be used again.
    saved.equations.as_mut().unwrap().push_str("# saved");
    let second = Simulation::new(&saved).unwrap();
    assert!(first.design().is_some() && second.design().is_none());
    assert_eq!(second.warning(), None);
    assert_eq!(positions(first.scenario()), positions(&saved));
}

#[test]
fn each_choice_can_be_overridden() {
    let chosen = Simulation::new(&scenario(SAMPLE, "")).unwrap();
    let fields =
        r#""model": "plain", "form": "bilinear", "mpc": { "horizon": 7 }, "initial_state": [0.1, 0.2]"#;
    let overridden = Simulation::new(&scenario(SAMPLE, fields)).unwrap();
    assert!(
        chosen.model().lifted_size() > 3
            && chosen.design().unwrap().to_string().contains("learned observables")
    );
    assert_eq!((overridden.model().lifted_size(), overridden.dynamics().form().name()), (3, "bilinear"));
    assert_eq!((overridden.scenario().mpc.horizon, overridden.state()), (Some(7), &[0.1, 0.2][..]));
    assert_eq!(overridden.scenario().mpc.rate_weights, chosen.scenario().mpc.rate_weights);
}

#[test]
fn a_bad_scenario_is_refused_by_name() {
    let cases = [
        (r#""scale": { "drag": 2 }"#, "`drag`"),
        (r#""wind": { "speed": 1 }"#, "wind"),
        (r#""preset": "authors""#, "preset"),
        (r#""pendulums": 3"#, "pendulums"),
        (r#""model": "best""#, "`best`"),
        (r#""mpc": { "state_weights": [1] }"#, "mpc.state_weights"),
    ];
    for (fields, named) in cases {
        assert!(
            Simulation::new(&scenario(SAMPLE, fields)).unwrap_err().to_string().contains(named),
            "{fields}"
        );
    }
    assert!(run(&Scenario::new("mine.plant")).unwrap_err().to_string().contains("`equations`"));
}

#[test]
fn a_design_in_slices_moves_forward_to_the_same_result() {
    let plant = TypedPlant::parse(SAMPLE).unwrap();
    let (mut designer, mut fractions) = (Designer::new(&plant), Vec::new());
    while let progress = designer.advance().unwrap()
        && !progress.done
    {
        fractions.push(progress.fraction);
    }
    assert!(fractions.len() > 50 && fractions.is_sorted());
    let (sliced, whole) = (designer.finish().unwrap(), Design::of(&plant).unwrap());
    assert_eq!((sliced.model(), sliced.to_string()), (whole.model(), whole.to_string()));
}

#[test]
fn a_lesson_s_goal_is_timed_in_the_plant_s_seconds() {
    let lesson = json!({
        "version": 2, "id": "belt", "title": "Belt", "question": "Why?", "task": "Wait.", "controls": ["scale.mass"],
        "goal": { "text": "Stay right.", "when": [{ "twin": "first", "measure": "x_position", "above": 0.4 }], "hold": 1, "average": 0.1 },
        "scenario": { "plant": "belt", "equations": SAMPLE },
    });
    let lesson = Lesson::from_json(lesson.to_string()).unwrap();
    let [mut first, mut second] =
        [lesson.scenario.clone(), lesson.scenario.twin()].map(|twin| Simulation::new(&twin).unwrap());
    let (mut tracker, mut crossed) = (Tracker::new(&lesson.goal), None);
    while !tracker.is_reached() && first.time() < 5.0 {
        first.step();
        second.step();
        tracker.update(&first, &second);
        crossed = crossed.or((first.state()[1] > 0.4).then_some(first.time()));
    }
    assert!((first.time() - crossed.unwrap() - 1.0).abs() < 0.03);
}
