//! The headless API gives what the Rust API gives.

use adaptive_koopman::sim::sweep::{Comparison, Controller, Grid};
use adaptive_koopman::sim::{self, Scenario};
use adaptive_koopman::web::api::{HeadlessRun, PlantTraining, SweepTable};
use serde_json::Value;
use wasm_bindgen::{JsError, JsValue};
use wasm_bindgen_test::wasm_bindgen_test;

use crate::cases;

const WINDY: &str = r#"{ "plant": "quadrotor", "seconds": 2, "snr_db": 40, "wind": { "speed": 4 } }"#;

fn parse(json: &str) -> Value {
    serde_json::from_str(json).unwrap()
}

fn refusal<T>(result: Result<T, JsError>) -> String {
    js_sys::Error::from(JsValue::from(result.err().expect("it was accepted"))).message().into()
}

#[wasm_bindgen_test]
fn a_run_in_slices_gives_the_trace_and_summary() {
    let mut run = HeadlessRun::new(WINDY, None, true).unwrap();
    while !run.advance(7).unwrap() {}
    let scenario = Scenario::from_json(WINDY).unwrap();
    assert_eq!(run.take_trace().unwrap(), Some(cases::trace(&scenario)));
    assert_eq!(parse(&run.summary())["rms_error"], sim::run(&scenario).unwrap().rms_error);
}

#[wasm_bindgen_test]
fn a_change_between_steps_equals_an_event() {
    let event = r#"{ "at": 1, "scale": { "mass": 1.5 } }"#;
    let listed = WINDY.replacen('{', &format!(r#"{{ "events": [{event}],"#), 1);
    let [mut live, mut planned, mut unchanged] =
        [WINDY, &listed, WINDY].map(|scenario| HeadlessRun::new(scenario, None, false).unwrap());
    for step in 0..150 {
        if step == 100 {
            live.apply(event).unwrap();
        }
        let sample = live.step().unwrap();
        assert_eq!(sample, planned.step().unwrap());
        assert_eq!(sample == unchanged.step().unwrap(), step <= 100);
    }
    assert_eq!(live.time(), 1.5);
}

#[wasm_bindgen_test]
fn a_sweep_filled_in_any_order_equals_the_grid() {
    let mut table =
        SweepTable::new(r#"{ "grid": "arm", "coarse": true, "seeds": 1, "first_seed": 3 }"#).unwrap();
    let grid = Grid::named("arm").unwrap().coarse();
    assert!(refusal(table.csv()).contains("runs"));
    for cell in (0..grid.cells()).rev() {
        let mut runs = table.start(cell).unwrap();
        while !runs.advance(97).unwrap() {}
        let found: Comparison = serde_json::from_str(&table.set(cell, &runs.result()).unwrap()).unwrap();
        assert_eq!(found, grid.compare(cell, Controller::default(), 3..=3).unwrap());
    }
    assert_eq!(table.csv().unwrap().lines().count(), 1 + grid.cells());
}

#[wasm_bindgen_test]
fn training_in_slices_gives_a_model_that_controls_its_plant() {
    let mut training =
        PlantTraining::new(r#"{ "plant": "arm", "episodes": 8, "epochs": 3, "seed": 7 }"#).unwrap();
    while parse(&training.advance().unwrap())["done"] == false {}
    let model = training.finish().unwrap();
    assert!(model == cases::trained_model());

    let mut run = HeadlessRun::new(r#"{ "plant": "arm" }"#, Some(model.clone()), false).unwrap();
    run.advance(u32::MAX).unwrap();
    assert_eq!(parse(&run.summary())["status"], "ok");
    assert!(refusal(HeadlessRun::new(WINDY, Some(model), false)).contains("3 inputs"));
}

#[wasm_bindgen_test]
fn bad_requests_are_refused_by_name() {
    let run = |scenario| refusal(HeadlessRun::new(scenario, None, false));
    assert!(run(r#"{ "plant": "arm", "mpc": { "horizon": 1000000000 } }"#).contains("mpc.horizon"));
    assert!(run(r#"{ "plant": "arm", "wnid": 1 }"#).contains("wnid"));
    assert!(refusal(SweepTable::new(r#"{ "grid": "leg" }"#)).contains("leg"));
    assert!(refusal(SweepTable::new(r#"{ "grid": "arm", "seeds": 0 }"#)).contains("seeds"));
    assert!(refusal(PlantTraining::new(r#"{ "plant": "arm", "episodes": 1000000 }"#)).contains("episodes"));
    assert!(
        refusal(PlantTraining::new(r#"{ "plant": "arm", "observables": 9999 }"#)).contains("observables")
    );
}
