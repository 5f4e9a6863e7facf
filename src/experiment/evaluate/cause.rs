//! Why a model misses: because the system has changed, or because it never fitted.

use serde::Serialize;

use super::errors::{Errors, Test, relative};
use super::replay::Replay;
use crate::model::Model;
use crate::train::{ArxFits, mean_square_errors};

/// An error has grown if it is this many times that in training, and has leapt at this many.
const GROWN: f64 = 1.25;
const LEAPT: f64 = 3.0;
/// A fit explains an error if it leaves at most this share of it.
const EXPLAINED: f64 = 0.8;
/// The most predictions behind such a share.
const PREDICTIONS: usize = 20_000;

/// What the frozen model's one-step error comes from.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Cause {
    /// It is larger than in training, or grows during the log.
    Change,
    /// Refitting does not remove it, and more lags do.
    MissingLags,
    /// It is what the model had in training.
    Fit,
}

impl Cause {
    /// `longest` is the plain fit with the most lags.
    pub(super) fn of(
        model: &Model,
        test: &Test,
        fits: &ArxFits,
        longest: &Model,
        stay_put: &Errors,
        frozen: &Replay,
    ) -> Self {
        let share = relative(&frozen.one_step, &stay_put.one_step);
        let explains = |fit: &Model| {
            let squares = mean_square_errors(
                Some(fit),
                test.data,
                fit.lags().reach(),
                1,
                test.data.pairs().div_ceil(PREDICTIONS),
            );
            relative(&squares.into_iter().map(f64::sqrt).collect::<Vec<_>>(), &stay_put.one_step)
                <= EXPLAINED * share
        };
        let lacks_lags = longest.lags().states() > model.lags().states()
            && test.lead == model.lags().reach()
            && explains(longest)
            && !explains(&fits.with(model.lags()));

        // A quiet log raises the error as a share of the change, and a lively one raises it outright.
        // A changed system does both.
        let trained_changes = model
            .states()
            .iter()
            .zip(&model.increment_scale[1..])
            .map(|(state, change)| state.scale * change);
        let outright = relative(&frozen.one_step, &trained_changes.collect::<Vec<_>>());
        let growth = share.min(outright) / model.provenance().validation_error;
        let leaps_midway = frozen.second_half_rms > LEAPT * frozen.first_half_rms;
        match lacks_lags {
            _ if growth > LEAPT => Self::Change,
            true => Self::MissingLags,
            false if growth > GROWN || leaps_midway => Self::Change,
            false => Self::Fit,
        }
    }
}
