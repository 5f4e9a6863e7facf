//! Model files keep their meaning.

use adaptive_koopman::model::Model;

use crate::systems::{distance, predict};

const SAMPLE: &str = include_str!("../samples/model-v1.json");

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
        (r#""version": 1"#, r#""version": 2"#, "version: this model has version 2"),
        ("bilinear", "linear", "b: expected 4 × 2 entries, found 4 × 8"),
        (r#""scale": 4"#, r#""scale": 0"#, "states[1].scale: must be positive"),
        (r#""cos": 1"#, r#""cos": 2"#, "lifting.features: must be from 0 to 1"),
        (r#""step""#, r#""dt""#, "unknown field `dt`"),
    ] {
        let message = Model::from_json(SAMPLE.replace(old, new)).unwrap_err().to_string();
        assert!(message.contains(expected), "{message}");
    }
}
