//! Fits a Koopman model to trajectories. `docs/data.md` describes the method.

mod barrier;
mod batch;
mod forecast;
mod loss;
mod network;
mod quality;
mod recipe;
mod samples;
mod search;
mod settings;
mod stepper;
mod suggest;
mod trainer;
mod weights;

pub use crate::released::train::*;
pub(crate) use forecast::{Forecaster, MeanSquares, mean_square_errors};
pub(crate) use quality::{percent, quality};
pub use recipe::Recipe;
pub(crate) use search::ArxFits;
pub use search::{Search, SearchProgress, SearchSettings, Selection};
pub use settings::TrainSettings;
pub use trainer::{Progress, Trainer};

use crate::error::Result;
use crate::model::Model;

/// Trains a model in one call. [`Trainer`] does the same in slices, and reports progress.
pub fn train(data: Dataset, settings: TrainSettings) -> Result<Model> {
    Trainer::new(data, settings)?.finish()
}
