//! Whether a model can control a plant.

use super::{Form, Model};
use crate::error::{Error, Result};
use crate::plant::Plant;

/// Refuses a model that cannot control `plant`, or that is not of the `form` asked for.
pub(crate) fn check_fit(model: &Model, plant: &dyn Plant, form: Option<Form>) -> Result<()> {
    let (step, plant) = (plant.control_step(), plant.description());
    let name = plant.name;
    let sizes = [
        ("states", model.states.len(), plant.states.len()),
        ("inputs", model.inputs.len(), plant.inputs.len()),
    ];
    if let Some((what, has, needs)) = sizes.into_iter().find(|(_, has, needs)| has != needs) {
        let problem = format!("it has {has} {what}, but this `{name}` has {needs}; train a model for it");
        return Err(Error::invalid("model", problem));
    }
    if (model.step - step).abs() > 1e-6 * step {
        return Err(Error::invalid(
            "model",
            format!("its step is {} s, but control runs at {step} s", model.step),
        ));
    }
    // A log may name its columns freely, but the plant's own names in another order are a mistake.
    let wanted =
        plant.states.iter().map(|state| &state.name).chain(plant.inputs.iter().map(|input| &input.name));
    for (index, column) in model.states.iter().chain(&model.inputs).enumerate() {
        let exact = wanted.clone().position(|name| *name == column.name);
        let place = exact.or_else(|| wanted.clone().position(|name| name.eq_ignore_ascii_case(&column.name)));
        if let Some(place) = place.filter(|&place| place != index) {
            let problem = format!(
                "its column {} is `{}`, which is column {} of `{name}`",
                index + 1,
                column.name,
                place + 1
            );
            return Err(Error::invalid("model", problem));
        }
    }
    match form.filter(|&form| form != model.dynamics.form) {
        Some(form) => Err(Error::invalid(
            "form",
            format!("is {}, but the model is {}", form.name(), model.dynamics.form.name()),
        )),
        None => Ok(()),
    }
}
