//! One model of a typed plant, trained in slices.

use serde::{Deserialize, Serialize};

use crate::data::Dataset;
use crate::error::Result;
use crate::model::{Form, Model};
use crate::plant::TypedPlant;
use crate::train::{Recipe, Trainer};

/// A plant file alone fixes its models, so that a saved run needs to carry nothing else.
const SEED: u64 = 1;
/// Episodes and mini-batches in a slice of a few milliseconds.
const EPISODES: usize = 10;
const BATCHES: usize = 8;
/// The share of the time that goes to the data.
const DATA_SHARE: f64 = 0.2;

/// Which of a plant's models.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct Kind {
    pub recipe: Recipe,
    pub form: Form,
}

#[derive(Debug)]
pub(crate) struct Fitting {
    pub plant: TypedPlant,
    pub kind: Kind,
    /// The episodes so far, until the trainer takes them.
    data: Option<Dataset>,
    trainer: Option<Trainer>,
    fraction: f64,
}

impl Fitting {
    pub fn new(plant: &TypedPlant, kind: Kind) -> Self {
        Self {
            plant: plant.clone(),
            kind,
            data: Some(kind.recipe.dataset(plant, 0, SEED)),
            trainer: None,
            fraction: 0.0,
        }
    }

    /// Does a slice of the work. The last one returns the model.
    pub fn advance(&mut self) -> Result<Option<Model>> {
        let (Kind { recipe, form }, plant) = (self.kind, &self.plant);
        let episodes = recipe.episodes_for(plant);
        if let Some(data) = self.data.take_if(|data| data.episodes.len() == episodes) {
            // The settings are sound, so only episodes that all end at once can be refused.
            let trainer = Trainer::new(data, recipe.settings(plant, form, SEED));
            self.trainer = Some(trainer.map_err(|_| plant.lack_of_data())?);
        } else if let Some(data) = &mut self.data {
            let next = (data.episodes.len()..episodes).take(EPISODES);
            data.episodes.extend(next.map(|index| recipe.episode(plant, index, SEED)));
            self.fraction = DATA_SHARE * data.episodes.len() as f64 / episodes as f64;
        } else if let Some(trainer) = &mut self.trainer {
            let progress = trainer.advance(BATCHES)?;
            self.fraction = DATA_SHARE + (1.0 - DATA_SHARE) * progress.fraction;
            return self.trainer.take_if(|_| progress.done).map(Trainer::finish).transpose();
        }
        Ok(None)
    }

    pub fn finish(mut self) -> Result<Model> {
        loop {
            if let Some(model) = self.advance()? {
                return Ok(model);
            }
        }
    }

    /// From 0 to 1.
    pub fn fraction(&self) -> f64 {
        self.fraction
    }

    /// What is being done, in words.
    pub fn stage(&self) -> &'static str {
        if self.data.is_some() { "Gathering data" } else { "Training a model" }
    }
}
