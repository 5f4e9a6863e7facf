//! The models compiled into the crate.

use std::collections::BTreeMap;
use std::sync::{Arc, Mutex, PoisonError};

use include_dir::{Dir, include_dir};

use crate::control::ControllerKind;
use crate::error::{Error, Result, position_of};
use crate::model::{Form, Model};
use crate::plant::{self, Plant};
use crate::scenario::Scenario;
use crate::train::Recipe;

/// Each file is named `PLANT-RECIPE-FORM.json`.
static FILES: Dir<'_> = include_dir!("$CARGO_MANIFEST_DIR/pretrained");
/// The files that have been asked for, by name.
static PARSED: Mutex<BTreeMap<String, Arc<Model>>> = Mutex::new(BTreeMap::new());

/// A model that ships with the crate, by the names of its plant and its [`Recipe`].
pub fn pretrained(plant: &str, recipe: &str, form: Form) -> Result<Arc<Model>> {
    position_of("plant", plant, plant::names())?;
    position_of("model", recipe, Recipe::ALL.iter().map(|recipe| recipe.name()))?;
    let name = format!("{plant}-{recipe}-{}.json", form.name());
    let mut parsed = PARSED.lock().unwrap_or_else(PoisonError::into_inner);
    if let Some(model) = parsed.get(&name) {
        return Ok(Arc::clone(model));
    }
    let missing = || Error::invalid("form", format!("there is no {} `{recipe}` model", form.name()));
    let model = Arc::new(Model::from_json(FILES.get_file(&name).ok_or_else(missing)?.contents())?);
    parsed.insert(name, Arc::clone(&model));
    Ok(model)
}

/// The built-in plant and the shipped model that a scenario names. A rival of Koopman MPC needs none,
/// and gets the one that predicts no change.
pub(crate) fn plant_and_model(scenario: &Scenario) -> Result<(Arc<dyn Plant>, Arc<Model>)> {
    let plant = plant::named(&scenario.plant, scenario.pendulums)?;
    if scenario.controller.unwrap_or_default() != ControllerKind::Koopman {
        let model = Arc::new(Model::standing_still(plant.description()));
        return Ok((plant, model));
    }
    Ok((plant, pretrained(&scenario.plant, scenario.recipe_name(), scenario.form.unwrap_or_default())?))
}
