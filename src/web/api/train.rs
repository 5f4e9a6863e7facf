//! Training on a simulated plant, as `koopman train --plant` does it.

use std::sync::Arc;

use serde::Deserialize;
use wasm_bindgen::prelude::*;

use super::{read, write};
use crate::catalog::designs::design_of;
use crate::catalog::parts::typed_plant;
use crate::data::Dataset;
use crate::error::check_range;
use crate::model::Form;
use crate::plant::{self, Plant};
use crate::scenario::Scenario;
use crate::train::Recipe;
use crate::train::{Progress, TrainSettings, Trainer};

/// Ten times the recipes' own, and well within wasm's memory.
const MAX_EPISODES: usize = 1000;

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Request {
    plant: String,
    equations: Option<String>,
    pendulums: Option<usize>,
    recipe: Option<Recipe>,
    form: Option<Form>,
    episodes: Option<usize>,
    observables: Option<usize>,
    epochs: Option<usize>,
    seed: Option<u32>,
}

/// Simulates the data, then trains on it.
#[wasm_bindgen]
pub struct PlantTraining {
    plant: Arc<dyn Plant>,
    recipe: Recipe,
    episodes: usize,
    settings: TrainSettings,
    /// The episodes so far, until the trainer takes them.
    data: Option<Dataset>,
    trainer: Option<Trainer>,
}

#[wasm_bindgen]
impl PlantTraining {
    /// Checks a request.
    #[wasm_bindgen(constructor)]
    pub fn new(request: &str) -> Result<Self, JsError> {
        let request: Request = read("training request", request)?;
        let Request { equations, pendulums, .. } = &request;
        let typed = typed_plant(&Scenario {
            equations: equations.clone(),
            pendulums: *pendulums,
            ..Scenario::new(&request.plant)
        })?;
        let design = typed
            .as_ref()
            .filter(|_| request.recipe.and(request.form).is_none())
            .map(design_of)
            .transpose()?;
        let chosen = design.map(|design| design.kind()).unwrap_or_default();
        let (recipe, seed) = (request.recipe.unwrap_or(chosen.recipe), request.seed.map_or(1, u64::from));
        let plant: Arc<dyn Plant> = match typed {
            Some(typed) => Arc::new(typed),
            None => plant::named(&request.plant, request.pendulums)?,
        };
        let episodes = request.episodes.unwrap_or(recipe.episodes_for(&*plant));
        check_range("episodes", episodes, 1, MAX_EPISODES)?;
        let mut settings = recipe.settings(&*plant, request.form.unwrap_or(chosen.form), seed);
        settings.observables = request.observables.unwrap_or(settings.observables);
        settings.epochs = request.epochs.unwrap_or(settings.epochs);
        let data = recipe.dataset(&*plant, 0, seed);
        settings.check(data.state_names.len(), data.input_names.len())?;
        Ok(Self { plant, recipe, episodes, settings, data: Some(data), trainer: None })
    }

    /// The size of the job: `episodes`, `states`, `observables` and `epochs`.
    pub fn sizes(&self) -> Vec<usize> {
        let states = self.plant.description().states.len();
        vec![self.episodes, states, self.settings.observables, self.settings.epochs]
    }

    /// Simulates one episode or runs one mini-batch, and returns the [`Progress`].
    pub fn advance(&mut self) -> Result<String, JsError> {
        if let Some(data) = self.data.take_if(|data| data.episodes.len() == self.episodes) {
            self.trainer = Some(Trainer::new(data, self.settings.clone())?);
        } else if let Some(data) = &mut self.data {
            data.episodes.push(self.recipe.episode(&*self.plant, data.episodes.len(), self.settings.seed));
        } else if let Some(trainer) = &mut self.trainer {
            return Ok(write(&trainer.advance(1)?));
        }
        Ok(write(&Progress::default()))
    }

    /// The text of the model file, once the progress says `done`.
    pub fn finish(&mut self) -> Result<String, JsError> {
        let trainer = self.trainer.take().ok_or_else(|| JsError::new("no training is under way"))?;
        let model = trainer.finish()?;
        // Rounding would spoil a plant whose steps are tiny.
        Ok(if self.plant.description().is_typed() { model } else { model.compact() }.to_json())
    }
}
