//! Seeded properties of the scenario reader.

use adaptive_koopman::sim::{Scenario, Simulation};
use proptest::prelude::*;
use proptest::sample::{Index, select};
use proptest::test_runner::RngSeed;
use serde_json::{Value, json};

const SAMPLE: &str = include_str!("../samples/scenario-v1.json");

/// The JSON pointer of every value inside `value`.
fn pointers(value: &Value, prefix: &str) -> Vec<String> {
    let children: Vec<(String, &Value)> = match value {
        Value::Object(fields) => {
            fields.iter().map(|(key, child)| (format!("{prefix}/{key}"), child)).collect()
        }
        Value::Array(items) => {
            (0..).zip(items).map(|(index, child)| (format!("{prefix}/{index}"), child)).collect()
        }
        _ => Vec::new(),
    };
    children
        .into_iter()
        .flat_map(|(pointer, child)| [pointers(child, &pointer), vec![pointer]].concat())
        .collect()
}

fn any_value() -> impl Strategy<Value = Value> {
    let odd =
        vec![json!(null), json!([]), json!({}), json!("arm"), json!(true), json!(u64::MAX), json!(1e308)];
    prop_oneof![
        select(odd),
        (-2.0..12.0).prop_map(Value::from),
        (0..40).prop_map(Value::from),
        any::<f64>().prop_map(Value::from)
    ]
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 600, rng_seed: RngSeed::Fixed(1), failure_persistence: None, ..ProptestConfig::default() })]

    #[test]
    fn damaged_bytes_are_read_or_explained(place: Index, byte: u8, cut: bool) {
        let mut bytes = SAMPLE.as_bytes().to_vec();
        let place = place.index(bytes.len());
        bytes[place] = byte;
        bytes.truncate(if cut { place } else { usize::MAX });
        match Scenario::from_json(bytes) {
            Ok(scenario) => prop_assert_eq!(Scenario::from_json(scenario.to_json()), Ok(scenario)),
            Err(error) => prop_assert!(error.to_string().len() > 10),
        }
    }

    #[test]
    fn any_value_anywhere_is_refused_or_runs_with_bounded_inputs(place: Index, value in any_value()) {
        let mut json: Value = serde_json::from_str(SAMPLE).unwrap();
        let pointer = place.get(&pointers(&json, "")).clone();
        *json.pointer_mut(&pointer).unwrap() = value;
        if let Ok(mut simulation) = Scenario::from_json(json.to_string()).and_then(|scenario| Simulation::new(&scenario)) {
            prop_assert_eq!(&Scenario::from_json(simulation.scenario().to_json()).unwrap(), simulation.scenario());
            for _ in 0..3 {
                let bounded = |input: &f64| (0.0..=30.0).contains(input);
                prop_assert!(simulation.step().is_none_or(|sample| sample.input.iter().all(bounded)));
            }
        }
    }
}
