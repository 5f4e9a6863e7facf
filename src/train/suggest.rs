//! Settings that suit a log, judged from fits without lifting.

use super::forecast::mean_square_errors;
use super::samples::{Samples, Split};
use super::weights::Weights;
use super::{Dataset, TrainSettings};
use crate::error::Result;
use crate::math::Random;
use crate::model::{Form, Model};

const ROLLOUT: usize = 20;
const BATCH: usize = 128;
/// Training runs about this many batches, or one epoch if that is more.
const BATCHES: usize = 8000;
const MAX_EPOCHS: usize = 400;
/// The most forecasts behind a judgement.
const FORECASTS: usize = 10_000;
/// The bilinear form costs more in control, so it must cut the mean square error to this share…
const BILINEAR_GAIN: f64 = 0.6;
/// …with this many pairs for each of its coefficients, so that the gain is no accident.
const PAIRS_PER_TERM: usize = 20;
/// α₃ and γ₁ as shares of the plain fit's loss.
const LIFTING_SHARE: f64 = 1.0;
const L1_SHARE: f64 = 1e-3;
/// A plain fit with less loss than this is exact but for rounding.
const EXACT: f64 = 1e-12;

impl TrainSettings {
    /// Settings for a log of an unknown system: a loss over 20 steps, epochs by the log's length,
    /// and penalties in proportion to the error that a plain linear fit leaves.
    ///
    /// With no `form`, the model is linear unless it is lifted and products of states and inputs
    /// clearly help.
    pub fn for_log(data: &Dataset, form: Option<Form>, observables: Option<usize>) -> Result<Self> {
        data.check()?;
        let linear = plain_loss(data, Form::Linear)?;
        let mut settings = Self { form: Form::Bilinear, batch: BATCH, rollout: ROLLOUT, ..Self::default() };
        settings.observables = observables.unwrap_or(settings.observables);
        let (n, m) = (data.state_names.len(), data.input_names.len());
        let is_possible = settings.observables > 0
            && data.pairs() >= PAIRS_PER_TERM * (1 + n) * (1 + m)
            && settings.check(n, m).is_ok();
        settings.form = match form {
            Some(form) => form,
            None if is_possible
                && linear > EXACT
                && plain_loss(data, Form::Bilinear)? < BILINEAR_GAIN * linear =>
            {
                Form::Bilinear
            }
            None => Form::Linear,
        };
        settings.epochs = (BATCHES * BATCH * 4 / 3).div_ceil(data.pairs()).min(MAX_EPOCHS);
        // The last bits depend on the log's units, and must not reach training.
        let linear = libm::exp2(libm::log2(linear.max(EXACT)).round());
        settings.loss_weights = [1.0, 1.0, LIFTING_SHARE * linear];
        settings.l1 = L1_SHARE * linear;
        Ok(settings)
    }
}

/// The least-squares model on z = [1, x], fitted to every pair.
pub(crate) fn plain_fit(data: &Dataset, form: Form) -> Result<Model> {
    let settings = TrainSettings { form, observables: 0, ..TrainSettings::default() };
    let samples = Samples::new(data.clone(), &settings, Split::None);
    Weights::new(&samples, &settings, &mut Random::new(0, 0)).into_model(&samples, settings)
}

/// The plain fit's multi-step error as a share of the states' change, at most 1.
fn plain_loss(data: &Dataset, form: Form) -> Result<f64> {
    let (steps, stride) = (ROLLOUT.min(data.longest_episode()), data.pairs().div_ceil(FORECASTS));
    let errors = mean_square_errors(Some(&plain_fit(data, form)?), data, steps, stride);
    let changes = mean_square_errors(None, data, steps, stride);
    let shares = errors.iter().zip(&changes).filter(|(_, change)| **change > 0.0);
    Ok(shares.map(|(error, change)| (error / change).min(1.0)).sum::<f64>() / errors.len() as f64)
}
