//! Model files keep their meaning.

use adaptive_koopman::model::Model;
use serde_json::{Value, json};

use crate::systems::{distance, predict};

const SAMPLE: &str = include_str!("../samples/model-v1.json");
const WITH_LAGS: &str = include_str!("../samples/model-v2.json");

#[test]
fn version_1_predicts_what_the_numpy_lines_in_the_docs_do() {
    let model = Model::from_json(SAMPLE).unwrap();
    assert!(
        distance(&predict(&model, &[1.0, 2.0], &[4.0, -1.0]), &[1.6646830999162476, 4.9245622097962025])
            < 1e-12
    );
    let utf16: Vec<u8> = format!("\u{feff}{SAMPLE}").encode_utf16().flat_map(u16::to_le_bytes).collect();
    assert_eq!(Model::from_json(utf16), Ok(model));
}

#[test]
fn what_does_not_fit_is_refused_by_name() {
    for (old, new, expected) in [
        (r#""version": 1"#, r#""version": 3"#, "version: this model has version 3"),
        ("bilinear", "linear", "b: expected 4 × 2 entries, found 4 × 8"),
        (r#""scale": 4"#, r#""scale": 0"#, "states[1].scale: must be positive"),
        (r#""cos": 1"#, r#""cos": 2"#, "lifting.features: must be from 0 to 1"),
        (r#""step""#, r#""dt""#, "unknown field `dt`"),
    ] {
        let message = Model::from_json(SAMPLE.replace(old, new)).unwrap_err().to_string();
        assert!(message.contains(expected), "{message}");
    }
}

#[test]
fn version_2_reads_the_past() {
    let model = Model::from_json(WITH_LAGS).unwrap();
    let (mut lifter, mut next) = (model.lifter(), [0.0; 6]);
    assert_eq!(lifter.lift(&[3.0])[3..], [1.0, 0.0, 0.0]);
    lifter.lift_next(&[0.25], &[5.0]);
    assert!(!lifter.knows_past());
    let z = lifter.lift_next(&[-0.5], &[7.0]).to_vec();
    assert!(lifter.knows_past());
    let psi = 1.5 * (0.3_f64 * 3.0 - 0.2 * 2.0 + 0.1 * 0.25).tanh() + 0.25;
    assert!(distance(&z, &[1.0, 3.0, psi, 2.0, -0.5, 0.25]) < 1e-12);
    model.dynamics().predict(&z, &[0.75], &mut next);
    assert_eq!(next[3..], [3.0, 0.75, -0.5]);

    lifter.lift_next(&[0.0], &[f64::NAN]);
    assert!(lifter.lift_next(&[0.0], &[3.0]).iter().all(|entry| entry.is_finite()) && !lifter.knows_past());
}

#[test]
fn each_version_keeps_its_hash_and_is_written_back() {
    for (sample, version, hash) in [(SAMPLE, 1, "a4160c7d4a53e498"), (WITH_LAGS, 2, "80f9af4811e17411")] {
        let model = Model::from_json(sample).unwrap();
        assert_eq!(model.hash(), hash);
        assert!(model.to_json().contains(&format!(r#""version": {version}"#)));
        assert_eq!(Model::from_json(model.to_json()), Ok(model));
    }
}

#[test]
fn version_2_hashes_every_field() {
    let hash_with = |sample: &str, place: &str, value: Value| {
        let mut file: Value = serde_json::from_str(sample).unwrap();
        file["version"] = json!(2);
        *file.pointer_mut(place).unwrap() = value;
        Model::from_json(file.to_string()).unwrap().hash()
    };
    let mut hashes = vec![
        hash_with(SAMPLE, "/step", json!(0.01)),
        hash_with(SAMPLE, "/step", json!(0.02)),
        hash_with(SAMPLE, "/shift_groups", json!([[0]])),
        hash_with(SAMPLE, "/lifting/features/1", json!({ "cos": 0 })),
        hash_with(SAMPLE, "/states/0/name", json!("x_c")),
        hash_with(SAMPLE, "/provenance/seed", json!(2)),
        hash_with(WITH_LAGS, "/wraps/0/low", json!(0)),
        hash_with(WITH_LAGS, "/wraps/0/low", json!(-180)),
    ];
    hashes.sort();
    hashes.dedup();
    assert_eq!(hashes.len(), 8);
}

#[test]
fn lags_that_do_not_fit_are_refused_by_name() {
    for (old, new, expected) in [
        (r#""version": 2"#, r#""version": 1"#, "version: is 1, but the model needs 2"),
        (r#""states": 2"#, r#""states": 0"#, "lags.states: must be from 1 to 40"),
        (r#""states": 2"#, r#""states": 3"#, "a: expected 7 × 7 entries"),
        (r#""past": 2"#, r#""past": 3"#, "lifting.features: must be from 0 to 2"),
        ("[0, 0, 0, 0, 1, 0]", "[0, 0, 0, 0, 0.9, 0]", "the rows from 3 on must only shift the past"),
        (r#""period": 360"#, r#""period": 0"#, "wraps[0].period: must be positive"),
    ] {
        let message = Model::from_json(WITH_LAGS.replace(old, new)).unwrap_err().to_string();
        assert!(message.contains(expected), "{message}");
    }
}
