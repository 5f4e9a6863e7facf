//! A model with a larger lifted state that controls the plant as well as the original.

use adaptive_koopman::model::Model;
use serde_json::{Value, json};

/// Appends copies of the last observable to a linear model, until z is `factor` times as long.
/// Nothing in the nominal model depends on the copies, but every dense kernel works through them.
pub fn widened(model: &Model, factor: usize) -> Model {
    let extra = model.lifted_size() * (factor - 1);
    let mut file: Value = serde_json::from_str(&model.to_json()).expect("JSON");
    for row in list(&mut file["a"]) {
        list(row).extend(vec![json!(0.0); extra]);
    }
    let layer = format!("/lifting/layers/{}", list(&mut file["lifting"]["layers"]).len() - 1);
    for path in ["/a", "/b", "/increment_scale", &format!("{layer}/weights"), &format!("{layer}/bias")] {
        let entries = list(file.pointer_mut(path).expect("a field of the model file"));
        entries.extend(vec![entries[entries.len() - 1].clone(); extra]);
    }
    file["lifted_size"] = json!(model.lifted_size() + extra);
    Model::from_json(file.to_string()).expect("a valid model")
}

fn list(value: &mut Value) -> &mut Vec<Value> {
    value.as_array_mut().expect("a list")
}
