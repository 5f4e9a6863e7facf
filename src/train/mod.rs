//! Fits a Koopman model to trajectories. `docs/data.md` describes the method.

mod adam;
mod barrier;
mod dataset;
mod forecast;
mod least_squares;
mod log;
mod loss;
mod network;
mod samples;
mod settings;
mod stepper;
mod suggest;
mod table;
mod trainer;
mod weights;

pub use dataset::{Dataset, Episode};
pub(crate) use forecast::{Forecaster, mean_square_errors};
pub(crate) use log::write_table;
pub use log::{Columns, LogFile, MAX_LOG_BYTES, Preview};
pub use settings::TrainSettings;
pub(crate) use suggest::plain_fit;
pub use trainer::{Progress, Trainer};

use crate::error::Result;
use crate::model::Model;

/// Trains a model in one call. [`Trainer`] does the same in slices, and reports progress.
pub fn train(data: Dataset, settings: TrainSettings) -> Result<Model> {
    Trainer::new(data, settings)?.finish()
}
