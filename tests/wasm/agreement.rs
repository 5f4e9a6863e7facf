//! Closed loops and training give the native build's numbers.

use wasm_bindgen_test::{console_log, wasm_bindgen_test};

use crate::cases;

const TOLERANCE: f64 = 1e-9;

/// Reads a native result through the test runner's server, which serves the checkout.
fn native(name: &str) -> String {
    let script = format!(
        "{{ const request = new XMLHttpRequest();
            request.open('GET', '/{}/{name}', false);
            request.send();
            request.status === 200 ? request.responseText : null }}",
        cases::FOLDER
    );
    let text = js_sys::eval(&script).unwrap().as_string();
    text.expect("the native results are missing: run `cargo test --test wasm` first")
}

fn numbers(trace: &str) -> Vec<f64> {
    trace.lines().skip(1).flat_map(|row| row.split(',')).map(|cell| cell.parse().unwrap()).collect()
}

fn assert_agreement(plant: &str) {
    let mut scenarios = cases::scenarios();
    scenarios.retain(|(_, scenario)| scenario.plant == plant);
    assert!(!scenarios.is_empty());
    for (name, scenario) in scenarios {
        let (expected, found) = (numbers(&native(&name)), numbers(&cases::trace(&scenario)));
        assert_eq!(expected.len(), found.len(), "{name}");
        let gaps = expected.iter().zip(&found).map(|(expected, found)| (expected - found).abs());
        let worst = gaps.max_by(f64::total_cmp).unwrap();
        console_log!("{name}: the largest difference is {worst:e}");
        assert!(worst <= TOLERANCE, "{name} differs by {worst:e}; is `cargo test --test wasm` up to date?");
    }
}

#[wasm_bindgen_test]
fn the_pendulum_chain_agrees() {
    assert_agreement("pendulum");
}

#[wasm_bindgen_test]
fn the_arm_agrees() {
    assert_agreement("arm");
}

#[wasm_bindgen_test]
fn the_quadrotor_agrees() {
    assert_agreement("quadrotor");
}

#[wasm_bindgen_test]
fn typed_plants_agree() {
    assert_agreement("cart_pole");
    assert_agreement("dc_motor");
}

#[wasm_bindgen_test]
fn training_writes_the_same_model_file() {
    assert!(cases::trained_model() == native("model.json"));
}

#[wasm_bindgen_test]
fn the_shipped_models_are_the_same() {
    let models = cases::shipped_models();
    assert_eq!(models.len(), 27);
    for (name, text) in models {
        assert!(text == native(&name), "{name}");
    }
}
