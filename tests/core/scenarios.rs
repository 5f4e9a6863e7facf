//! Reading, checking and saving scenarios.

use adaptive_koopman::sim::{Scenario, Simulation};

use crate::{start, states};

#[test]
fn bad_values_are_refused_by_name() {
    let cases = [
        (r#""colour": 1"#, "colour"),
        (r#""version": 3, "future": 1"#, "version 3"),
        (r#""adapter": "magic""#, "adapter"),
        (r#""model": "best""#, "model: unknown name `best`"),
        (r#""model": "plain", "form": "bilinear""#, "form"),
        (r#""reference": "sine""#, "reference: unknown name `sine`"),
        (r#""reference_speed": 40"#, "reference_speed"),
        (r#""seconds": 0"#, "seconds"),
        (r#""seconds": 1e30"#, "seconds"),
        (r#""seconds": 2, "score_from": 2"#, "score_from"),
        (r#""seed": -1"#, "seed"),
        (r#""snr_db": -3"#, "snr_db"),
        (r#""pendulums": 4"#, "pendulums"),
        (r#""scale": { "mass": 0 }"#, "scale.mass"),
        (r#""scale": { "friction": 1 }"#, "`friction`"),
        (r#""wind": { "speed": 99 }"#, "wind.speed"),
        (r#""wind": { "angle": 3 }"#, "wind.angle"),
        (r#""torque": { "constant": 0.1 }"#, "torque"),
        (r#""push": { "body": 1, "force": [0, 0] }"#, "push.body"),
        (r#""push": { "force": [0] }"#, "push.force"),
        (r#""target": [0, 50]"#, "target"),
        (r#""initial_state": [0, 0]"#, "initial_state"),
        (r#""limits": { "x_q1": [0, 1] }"#, "`x_q1`"),
        (r#""limits": { "x_z": [1, 0] }"#, "limits.x_z"),
        (r#""limits": { "u_thrust1": [0, 31] }"#, "limits.u_thrust1"),
        (r#""mpc": { "horizon": 1000000000 }"#, "mpc.horizon"),
        (r#""mpc": { "horizon": 0 }"#, "mpc.horizon"),
        (r#""mpc": { "state_weights": [1] }"#, "mpc.state_weights"),
        (r#""adaptation": { "window": 0 }"#, "adaptation.window"),
        (r#""adaptation": { "beta3": -1 }"#, "adaptation.beta3"),
        (r#""events": [{ "snr_db": 30 }]"#, "events[0]: missing field `at`"),
        (r#""events": [{ "at": -1 }]"#, "events[0].at"),
        (r#""events": [{ "at": 9 }, { "at": 1, "scale": { "mass": 9 } }]"#, "events[1].scale.mass"),
        (r#""events": [{ "at": 1, "seed": 2 }]"#, "events[0].seed"),
    ];
    for (fields, named) in cases {
        let scenario = Scenario::from_json(format!(r#"{{ "plant": "quadrotor", {fields} }}"#));
        let message = scenario.and_then(|scenario| Simulation::new(&scenario)).unwrap_err().to_string();
        assert!(message.contains(named), "{fields} gives: {message}");
    }
}

#[test]
fn what_is_not_a_scenario_is_refused_with_the_cause() {
    let nested = format!(r#"{{ "plant": "arm", "scale": {}"#, "[".repeat(100_000));
    let cases = [
        ("", "EOF"),
        ("{}", "missing field `plant`"),
        ("[]", "JSON object"),
        ("7", "JSON object"),
        (r#"{ "plant": "arm" } x"#, "trailing characters"),
        (r#"{ "plant": "arm", "seed": 1, "seed": 2 }"#, "duplicate field `seed`"),
        (&nested, "line 1"),
    ];
    for (text, cause) in cases {
        let message = Scenario::from_json(text).unwrap_err().to_string();
        assert!(message.contains(cause), "{message}");
    }
}

#[test]
fn a_longer_chain_needs_its_own_model() {
    let scenario = Scenario::from_json(r#"{ "plant": "pendulum", "pendulums": 7 }"#).unwrap();
    let message = Simulation::new(&scenario).unwrap_err().to_string();
    assert!(message.contains("10 states") && message.contains("14"), "{message}");
}

#[test]
fn a_saved_scenario_holds_every_default_and_replays_exactly() {
    let mut original =
        start(r#"{ "plant": "arm", "snr_db": 30, "seconds": 1, "limits": { "x_q3": [null, 0.5] } }"#);
    let saved = original.scenario().to_json();
    for key in ["version", "model", "model_hash", "form", "adapter", "solver", "horizon", "beta4", "seed"] {
        assert!(saved.contains(&format!("\"{key}\"")), "{key} is missing from {saved}");
    }
    let mut reopened = start(&saved);
    assert_eq!(reopened.scenario(), original.scenario());
    assert_eq!(reopened.warning(), None);
    assert_eq!(states(&mut reopened), states(&mut original));

    let other_model = start(&saved.replace("\"tuned\"", "\"paper\""));
    assert!(other_model.warning().unwrap().contains("saved with model"));
}

#[test]
fn version_1_opens_whole() {
    let text = include_str!("../samples/scenario-v1.json");
    let scenario = Scenario::from_json(text).unwrap();
    let written: serde_json::Value = serde_json::from_str(&scenario.to_json()).unwrap();
    assert_eq!(written, serde_json::from_str::<serde_json::Value>(text).unwrap());
    for scenario in [scenario.twin(), scenario] {
        assert_eq!(Simulation::new(&scenario).unwrap().run(|_| ()).steps, 200);
    }
}

#[test]
fn the_examples_run() {
    let files: Vec<_> = std::fs::read_dir("examples/scenarios").unwrap().collect();
    assert!(files.len() >= 3);
    for file in files {
        let summary = start(&std::fs::read_to_string(file.unwrap().path()).unwrap()).run(|_| ());
        assert_eq!((summary.reason, summary.failed_solves), (None, 0));
    }
}

#[test]
fn a_refusal_names_the_path_to_the_value() {
    let cases = [
        (r#""seed": "é]\"{""#, "seed"),
        (r#""seed": [1]"#, "seed"),
        (r#""seed": { "a": 1 }"#, "seed"),
        (r#""reference": "a\\", "seed": -1, "seconds": 1"#, "seed"),
        (r#""wind": { "speed": 1, "gusty": true }"#, "wind.gusty"),
        (r#""adapter": "magic" "#, "adapter"),
        (r#""target": [0, null]"#, "target[1]"),
        (
            r#""events": [{ "at": 1, "target": [1, 2] }, { "at": 2, "push": { "body": 0 } }]"#,
            "events[1].push",
        ),
        (r#""events": [{ "mpc": { "horizon": 0.5}}]"#, "events[0].mpc.horizon"),
        (r#""events": [{ "at": 1 }, { "snr_db": null }]"#, "events[1]"),
    ];
    for (fields, path) in cases {
        let error = Scenario::from_json(format!("{{\r\n\"plant\": \"arm\",\n{fields}}}")).unwrap_err();
        assert!(error.to_string().starts_with(&format!("{path}: ")), "{fields} gives: {error}");
    }
}

#[test]
fn a_run_saved_in_version_1_is_warned_of_what_has_changed_and_of_nothing_else() {
    let saved = |fields: &str| {
        start(&format!(r#"{{ "version": 1, "plant": "arm", "model_hash": "62e230d8bba8784c", {fields} }}"#))
    };
    let frozen = saved(r#""adapter": "none""#);
    assert_eq!((frozen.warning(), frozen.scenario().region), (None, Some(false)));
    for (fields, named) in [
        (r#""adapter": "filter""#, "`filter`"),
        (r#""adapter": "none", "events": [{ "at": 1, "limits": { "x_q1": [0, 1] } }]"#, "state limits"),
        (r#""adapter": "none", "initial_state": [0, 6, 0, 0, 0, 0]"#, "whole turns"),
    ] {
        assert!(saved(fields).warning().unwrap().contains(named), "{fields}");
    }
    let by_hand = start(r#"{ "version": 1, "plant": "arm", "adapter": "filter" }"#);
    assert_eq!((by_hand.warning(), by_hand.scenario().region), (None, Some(true)));
}

#[test]
fn the_sample_of_version_2_opens_whole() {
    let text = include_str!("../samples/scenario-v2.json");
    let scenario = Scenario::from_json(text).unwrap();
    let [written, given] =
        [&scenario.to_json(), text].map(|text| serde_json::from_str::<serde_json::Value>(text).unwrap());
    assert_eq!(written, given);
    for twin in [scenario.twin(), scenario] {
        assert_eq!(Simulation::new(&twin).unwrap().run(|_| ()).reason, None);
    }
}
