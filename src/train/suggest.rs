//! Settings that suit a log, judged from fits without lifting.

use super::TrainSettings;
use super::forecast::mean_square_errors;
use super::samples::{Samples, Split};
use super::weights::Weights;
use crate::data::Dataset;
use crate::error::Result;
use crate::math::Random;
use crate::model::{Form, Model};

/// Steps in the loss: the first at which a plain fit beats standing still. An unstable system
/// amplifies noise, and a long rollout would teach the model to be stable.
const ROLLOUTS: [usize; 5] = [20, 10, 5, 2, 1];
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
/// A plain fit with less loss than this leaves nothing for a network to learn.
const EXACT: f64 = 1e-9;

impl TrainSettings {
    /// Settings for a log of an unknown system: a loss over up to 20 steps, epochs by the log's
    /// length, and penalties in proportion to the error that a plain linear fit leaves.
    ///
    /// With no `form`, the model is linear unless products of states and inputs clearly help and
    /// `observables` is not 0. With no `observables`, it is lifted unless it is exact without.
    pub fn for_log(data: &Dataset, form: Option<Form>, observables: Option<usize>) -> Result<Self> {
        data.check()?;
        let linear_fit = plain_fit(data, Form::Linear)?;
        let mut losses = ROLLOUTS.into_iter().map(|steps| (steps, relative_error(&linear_fit, data, steps)));
        let (rollout, linear) = losses.find(|&(_, loss)| loss < 1.0).unwrap_or((1, 1.0));
        let mut settings = Self { form: Form::Bilinear, batch: BATCH, rollout, ..Self::default() };
        settings.observables = observables.unwrap_or(settings.observables);

        let (n, m) = (data.state_names.len(), data.input_names.len());
        let is_worth_trying = settings.observables > 0
            && m > 0
            && linear > EXACT
            && data.pairs() >= PAIRS_PER_TERM * (1 + n) * (1 + m);
        let is_candidate =
            form.map_or(is_worth_trying, |form| form == Form::Bilinear) && settings.check(n, m).is_ok();
        let bilinear = match is_candidate {
            true => relative_error(&plain_fit(data, Form::Bilinear)?, data, rollout),
            false => f64::INFINITY,
        };
        settings.form =
            form.unwrap_or(if bilinear < BILINEAR_GAIN * linear { Form::Bilinear } else { Form::Linear });
        if observables.is_none() && linear.min(bilinear) < EXACT {
            settings.observables = 0;
        }

        settings.epochs = (BATCHES * BATCH * 4 / 3).div_ceil(data.pairs()).min(MAX_EPOCHS);
        // The last bits depend on the log's units, and must not reach training.
        let linear = libm::exp2(libm::log2(linear.max(EXACT)).round());
        settings.loss_weights = [1.0, 1.0, LIFTING_SHARE * linear];
        settings.l1 = L1_SHARE * linear;
        Ok(settings)
    }
}

/// The least-squares model on z = [1, x], fitted to every pair.
fn plain_fit(data: &Dataset, form: Form) -> Result<Model> {
    let settings = TrainSettings { form, observables: 0, ..TrainSettings::default() };
    let samples = Samples::new(data.clone(), &settings, Split::None);
    Weights::new(&samples, &settings, &mut Random::new(0, 0)).into_model(&samples, settings)
}

/// The mean square error after `steps` steps as a share of the change, averaged over the states.
fn relative_error(model: &Model, data: &Dataset, steps: usize) -> f64 {
    let (steps, stride) = (steps.min(data.longest_episode()), data.pairs().div_ceil(FORECASTS));
    let [errors, changes] =
        [Some(model), None].map(|model| mean_square_errors(model, data, 0, steps, stride));
    let shares = errors.iter().zip(&changes).filter(|(_, change)| **change > 0.0);
    shares.map(|(error, change)| error / change).sum::<f64>() / errors.len() as f64
}
