//! Fits a Koopman model to trajectories. `docs/data.md` describes the method.

mod adam;
mod barrier;
mod dataset;
mod least_squares;
mod loss;
mod network;
mod samples;
mod settings;
mod stepper;
mod table;
mod trainer;
mod weights;

pub use dataset::{Dataset, Episode};
pub use settings::TrainSettings;
pub use trainer::{Progress, Trainer};

use crate::error::Result;
use crate::model::Model;

/// Trains a model in one call. [`Trainer`] does the same in slices, and reports progress.
pub fn train(data: Dataset, settings: TrainSettings) -> Result<Model> {
    Trainer::new(data, settings)?.finish()
}
