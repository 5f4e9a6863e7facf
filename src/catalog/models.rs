//! The models compiled into the crate.

use std::collections::BTreeMap;
use std::sync::{Arc, Mutex, PoisonError};

use include_dir::{Dir, include_dir};

use crate::error::{Error, Result, position_of};
use crate::model::{Form, Model};
use crate::plant;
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
