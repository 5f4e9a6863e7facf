//! Fits a Koopman model to trajectories. `docs/data.md` describes the method.

mod barrier;
mod batch;
mod forecast;
mod least_squares;
mod loss;
mod network;
mod recipe;
mod samples;
mod settings;
mod stepper;
mod suggest;
mod trainer;
mod weights;

pub use crate::released::train::*;
pub(crate) use forecast::{Forecaster, mean_square_errors};
pub use recipe::Recipe;
pub use settings::TrainSettings;
pub(crate) use suggest::plain_fit;
pub use trainer::{Progress, Trainer};

use crate::error::Result;
use crate::model::Model;

/// Trains a model in one call. [`Trainer`] does the same in slices, and reports progress.
pub fn train(data: Dataset, settings: TrainSettings) -> Result<Model> {
    Trainer::new(data, settings)?.finish()
}
