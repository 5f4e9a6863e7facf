//! The models compiled into the crate, and whether a model fits a plant.

use std::sync::{Arc, OnceLock};

use super::Recipe;
use super::unpack::unpack;
use crate::error::{Error, Result, position_of};
use crate::model::{Form, Model};
use crate::plant::{Description, STEP};
use crate::train::train;

/// The seed of every file in `pretrained/`.
const SEED: u64 = 1;

struct Packed {
    plant: &'static str,
    recipe: &'static str,
    form: &'static str,
    /// `None` for a model that is trained at its first use.
    bytes: Option<&'static [u8]>,
    parsed: OnceLock<Result<Arc<Model>>>,
}

macro_rules! pack {
    ($($plant:literal),*) => {
        pack!(@each $(
            $plant "paper" "linear", $plant "paper" "bilinear",
            $plant "tuned" "linear", $plant "tuned" "bilinear",
            $plant "scarce" "linear", $plant "scarce" "bilinear",
            $plant "plain" "linear"
        ),*)
    };
    (@each $($plant:literal $recipe:literal $form:literal),*) => {
        [$(Packed {
            plant: $plant,
            recipe: $recipe,
            form: $form,
            bytes: match $recipe.as_bytes() {
                // These take under a second to train, and few visitors need them.
                b"scarce" if cfg!(target_arch = "wasm32") => None,
                _ => Some(include_bytes!(concat!(env!("OUT_DIR"), "/", $plant, "-", $recipe, "-", $form))),
            },
            parsed: OnceLock::new(),
        }),*]
    };
}

static MODELS: [Packed; 21] = pack!("pendulum", "arm", "quadrotor");

/// A model that ships with the crate, by the names of its plant and its [`Recipe`].
pub fn pretrained(plant: &str, recipe: &str, form: Form) -> Result<Arc<Model>> {
    position_of("plant", plant, crate::plant::names())?;
    let index = position_of("model", recipe, Recipe::ALL.iter().map(|recipe| recipe.name()))?;
    let packed = MODELS
        .iter()
        .find(|packed| (packed.plant, packed.recipe, packed.form) == (plant, recipe, form.name()))
        .ok_or_else(|| Error::invalid("form", format!("there is no {} `{recipe}` model", form.name())))?;
    let load = || match packed.bytes {
        Some(bytes) => Model::from_json(unpack(bytes)),
        None => train_again(plant, Recipe::ALL[index], form),
    };
    packed.parsed.get_or_init(|| load().map(Arc::new)).clone()
}

/// The model of a file in `pretrained/`, equal to the last bit.
fn train_again(plant: &str, recipe: Recipe, form: Form) -> Result<Model> {
    let plant = crate::plant::named(plant, None)?;
    let data = recipe.dataset(&*plant, recipe.episodes(), SEED);
    Ok(train(data, recipe.settings(&*plant, form, SEED))?.compact())
}

/// Refuses a model that cannot control `plant`, or that is not of the `form` asked for.
pub(crate) fn check_fit(model: &Model, plant: &Description, form: Option<Form>) -> Result<()> {
    let name = plant.name;
    let sizes = [
        ("states", model.states.len(), plant.states.len()),
        ("inputs", model.inputs.len(), plant.inputs.len()),
    ];
    if let Some((what, has, needs)) = sizes.into_iter().find(|(_, has, needs)| has != needs) {
        let problem = format!("it has {has} {what}, but this `{name}` has {needs}; train a model for it");
        return Err(Error::invalid("model", problem));
    }
    if (model.step - STEP).abs() > 1e-6 * STEP {
        return Err(Error::invalid(
            "model",
            format!("its step is {} s, but control runs at {STEP} s", model.step),
        ));
    }
    // A log may name its columns freely, but the plant's own names in another order are a mistake.
    let wanted =
        plant.states.iter().map(|state| &state.name).chain(plant.inputs.iter().map(|input| &input.name));
    for (index, column) in model.states.iter().chain(&model.inputs).enumerate() {
        let place = wanted.clone().position(|name| name.eq_ignore_ascii_case(&column.name));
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
