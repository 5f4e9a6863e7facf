//! The training loop.

use std::f64::consts::PI;

use serde::Serialize;

use super::TrainSettings;
use super::batch::LANES;
use super::loss::Loss;
use super::samples::{Samples, Split, starts};
use super::weights::{Weights, shuffle};
use crate::data::Dataset;
use crate::error::{Error, Result};
use crate::math::{Adam, AdamVariant, Random};
use crate::model::Model;

/// The stream of the seed that training draws from.
const STREAM: u64 = 0x74_7261_696e;
/// The share of training over which the learning rate rises, sparing the least-squares start.
const WARM_UP: f64 = 0.02;
/// The most batches behind a validation loss.
const VALIDATION_BATCHES: usize = 16;
/// A final loss this many times that of predicting no change counts as divergence.
const DIVERGENCE: f64 = 10.0;

/// How far training has come.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Progress {
    /// Epochs finished.
    pub epoch: usize,
    /// Epochs in all; 0 for a fit in closed form.
    pub epochs: usize,
    /// The share of all batches that has run, from 0 to 1.
    pub fraction: f64,
    /// The mean loss over the last finished epoch, without penalties; 0 until then.
    pub training_loss: f64,
    /// The same loss on the validation data, at the end of that epoch.
    pub validation_loss: f64,
    /// Whether only [`Trainer::finish`] is left.
    pub done: bool,
}

/// Training that can be run in slices. The result never depends on the slicing.
#[derive(Clone, Debug)]
pub struct Trainer {
    settings: TrainSettings,
    samples: Samples,
    weights: Weights,
    loss: Loss,
    adam: Adam,
    gradient: Vec<f64>,
    random: Random,
    /// The first rows of the training windows, in this epoch's order.
    order: Vec<usize>,
    validation: Vec<usize>,
    batch: usize,
    batches_run: usize,
    epoch_loss: f64,
    progress: Progress,
}

impl Trainer {
    /// Checks the data and settings, keeps a quarter of the data for validation, and starts A and
    /// B by least squares.
    pub fn new(data: Dataset, settings: TrainSettings) -> Result<Self> {
        Self::with_split(data, settings, Split::Quarter)
    }

    pub(super) fn with_split(data: Dataset, settings: TrainSettings, split: Split) -> Result<Self> {
        data.check()?;
        settings.check(data.state_names.len(), data.input_names.len())?;
        let samples = Samples::new(data, &settings, split);
        samples.check_excitation()?;
        let mut random = Random::new(settings.seed, STREAM);
        let weights = Weights::new(&samples, &settings, &mut random);
        let rollout = settings.rollout.min(samples.median_length());
        let order = starts(&samples.training, rollout);
        let batch = settings.batch.min(order.len()).next_multiple_of(LANES);
        let mut validation = starts(&samples.validation, rollout);
        if validation.is_empty() {
            validation.clone_from(&order);
        }
        shuffle(&mut validation, &mut random);
        let kept = validation.len().next_multiple_of(batch).min(VALIDATION_BATCHES * batch);
        let epochs = if settings.observables == 0 { 0 } else { settings.epochs };
        Ok(Self {
            loss: Loss::new(&settings, &weights, &samples, &order, rollout, batch),
            adam: Adam::new(AdamVariant::Folded, weights.parameters.len()),
            gradient: vec![0.0; weights.parameters.len()],
            validation: validation.into_iter().cycle().take(kept).collect(),
            batches_run: 0,
            epoch_loss: 0.0,
            progress: Progress {
                epochs,
                done: epochs == 0,
                fraction: f64::from(epochs == 0),
                ..Progress::default()
            },
            settings,
            samples,
            weights,
            random,
            order,
            batch,
        })
    }

    /// Runs up to `batches` mini-batches.
    ///
    /// # Errors
    /// [`Error::Training`] if training diverges, and on every call after that.
    pub fn advance(&mut self, batches: usize) -> Result<Progress> {
        for _ in 0..batches {
            if self.progress.done || self.has_diverged() {
                break;
            }
            self.run_batch();
        }
        if self.has_diverged() {
            return Err(Error::Training(
                "the loss diverged; try a lower learning rate or a shorter rollout".into(),
            ));
        }
        Ok(self.progress)
    }

    /// Runs the batches that are left, and returns the model.
    pub fn finish(mut self) -> Result<Model> {
        self.advance(usize::MAX)?;
        self.weights.into_model(&self.samples, self.settings)
    }

    fn has_diverged(&self) -> bool {
        let standstill = self.settings.loss_weights[1] + self.settings.loss_weights[2];
        !self.epoch_loss.is_finite()
            || (self.progress.done && self.progress.training_loss > DIVERGENCE * standstill)
    }

    fn run_batch(&mut self) {
        let per_epoch = self.order.len().div_ceil(self.batch);
        let total = per_epoch as f64 * self.progress.epochs as f64;
        let first = self.batches_run % per_epoch * self.batch;
        if first == 0 {
            shuffle(&mut self.order, &mut self.random);
        }
        // An epoch's last batch is filled up from its first.
        let rows: Vec<usize> =
            (first..first + self.batch).map(|at| self.order[at % self.order.len()]).collect();
        let value = self.loss.gradient(&self.weights, &self.samples, &rows, &mut self.gradient);
        let middle = (self.batches_run as f64 + 0.5) / total;
        let schedule = (middle / WARM_UP).min(0.5 + 0.5 * libm::cos(PI * middle));
        self.adam.step(&mut self.weights.parameters, &self.gradient, self.settings.learning_rate * schedule);
        self.batches_run += 1;
        self.progress.fraction = self.batches_run as f64 / total;
        self.epoch_loss += if value.penalty.is_finite() { value.fit / per_epoch as f64 } else { f64::NAN };
        if self.batches_run.is_multiple_of(per_epoch) && !self.has_diverged() {
            self.end_epoch();
        }
    }

    fn end_epoch(&mut self) {
        let batches = self.validation.chunks_exact(self.batch);
        let count = batches.len() as f64;
        let sum: f64 = batches.map(|rows| self.loss.fit(&self.weights, &self.samples, rows)).sum();
        self.progress.validation_loss = sum / count;
        self.progress.training_loss = std::mem::take(&mut self.epoch_loss);
        self.progress.epoch += 1;
        self.progress.done = self.progress.epoch == self.progress.epochs;
    }
}
