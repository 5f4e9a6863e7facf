//! How well a candidate predicts rows that it was not fitted to.

use super::folds::Part;
use crate::math::{mean, select};
use crate::model::Model;
use crate::train::forecast::{Forecaster, MeanSquares};
use crate::train::samples::Samples;

/// The most forecasts, and the most steps of free run, on one fold.
const FORECASTS: usize = 600;
const FREE_STEPS: usize = 10_000;
const LONGEST_RUN: usize = 2500;
/// The free run's weight in the score. The error at the horizon has the rest.
const FREE_WEIGHT: f64 = 1.0 / 3.0;
/// Mean squares are kept within these, so that rounding and overflow decide nothing.
const BOUNDS: [f64; 2] = [1e-18, 1e12];
/// This share of the median over the folds is added to each, so that a quiet fold cannot decide alone.
const POOLING: f64 = 0.1;
/// How far below the other folds' gains the worst one counts, where it is forgiven.
const WORST_FOLD: f64 = 0.3;

/// Each standardised state's mean square error on one fold.
#[derive(Clone, Debug)]
pub(super) struct Errors {
    pub one_step: Vec<f64>,
    pub ahead: Vec<f64>,
    pub free: Vec<f64>,
}

impl Errors {
    fn of_state(&self, state: usize) -> Self {
        Self {
            one_step: vec![self.one_step[state]],
            ahead: vec![self.ahead[state]],
            free: vec![self.free[state]],
        }
    }
}

/// What every candidate is asked: to predict `horizon` steps from rows that have `lead` before them.
#[derive(Clone, Copy, Debug)]
pub(super) struct Trial {
    pub lead: usize,
    pub horizon: usize,
}

impl Trial {
    /// With no model, the prediction is that the state stays put.
    pub fn errors(self, model: Option<&Model>, samples: &Samples, part: &Part) -> Errors {
        let mut forecaster = Forecaster::new(model, samples.state_columns.len());
        let [mut one_step, mut ahead, mut free] =
            [(); 3].map(|()| MeanSquares::new(samples.state_columns.len()));
        for start in part.starts(self.lead, self.horizon).spread(FORECASTS) {
            forecaster.start(&samples.states, &samples.inputs, start);
            one_step.add(forecaster.advance(&samples.inputs, start..start + 1), samples.state(start + 1));
            let end = start + self.horizon;
            ahead.add(forecaster.advance(&samples.inputs, start + 1..end), samples.state(end));
        }
        for window in part.long_windows(self.lead, LONGEST_RUN, 2, FREE_STEPS) {
            forecaster.start(&samples.states, &samples.inputs, window.start);
            for row in window {
                free.add(forecaster.advance(&samples.inputs, row..row + 1), samples.state(row + 1));
            }
        }
        let bounded = |squares: MeanSquares| {
            squares
                .means()
                .into_iter()
                .map(|mean| if mean < BOUNDS[1] { mean.max(BOUNDS[0]) } else { BOUNDS[1] })
                .collect()
        };
        Errors { one_step: bounded(one_step), ahead: bounded(ahead), free: bounded(free) }
    }
}

/// A candidate's errors on the first folds, or on all of them.
#[derive(Clone, Debug, Default)]
pub(super) struct Score(pub Vec<Errors>);

pub(super) type Measure = fn(&Errors) -> &[f64];
pub(super) const ONE_STEP: Measure = |errors| &errors.one_step;
pub(super) const AHEAD: Measure = |errors| &errors.ahead;
pub(super) const FREE: Measure = |errors| &errors.free;

impl Score {
    /// Each state's mean square over the first `folds`.
    fn pooled(&self, measure: Measure, folds: usize) -> Vec<f64> {
        let mean = |state: usize| {
            self.0[..folds].iter().map(|fold| measure(fold)[state]).sum::<f64>() / folds as f64
        };
        (0..self.0[0].ahead.len()).map(mean).collect()
    }

    /// For each of the first `folds`, the log RMS error averaged over the states.
    fn logs(&self, measure: Measure, folds: usize) -> Vec<f64> {
        let median = |state: usize| {
            select(&mut self.0[..folds].iter().map(|fold| measure(fold)[state]).collect::<Vec<_>>(), 0.5)
        };
        let usual: Vec<f64> = (0..self.0[0].ahead.len()).map(median).collect();
        let of_fold = |fold: &Errors| {
            let logs = measure(fold).iter().zip(&usual).map(|(own, usual)| libm::log(own + POOLING * usual));
            logs.sum::<f64>() / (2 * usual.len()) as f64
        };
        self.0[..folds].iter().map(of_fold).collect()
    }

    /// For each fold that both have, how much lower the log error is than `other`'s.
    fn gains(&self, other: &Self, measure: Measure) -> Vec<f64> {
        let folds = self.0.len().min(other.0.len());
        other
            .logs(measure, folds)
            .iter()
            .zip(self.logs(measure, folds))
            .map(|(theirs, own)| theirs - own)
            .collect()
    }

    /// The error as a multiple of `other`'s: a geometric mean over the states and the folds.
    pub fn ratio(&self, other: &Self, measure: Measure) -> f64 {
        libm::exp(-mean(&self.gains(other, measure)))
    }

    /// Each state's RMS error as a share of that of staying put. A state that never moves has none.
    pub fn shares(&self, still: &Self, measure: Measure) -> Vec<f64> {
        let [errors, changes] = [self, still].map(|score| score.pooled(measure, self.0.len()));
        let share = |(error, change): (&f64, f64)| {
            if change > 10.0 * BOUNDS[0] { (error / change).sqrt() } else { 0.0 }
        };
        errors.iter().zip(changes).map(share).collect()
    }

    /// As [`share`](Self::share), but with a geometric mean over the folds, as in [`ratio`](Self::ratio).
    pub fn typical_share(&self, still: &Self, measure: Measure) -> f64 {
        let of_state = |state: usize| {
            let column = |score: &Self| Self(score.0.iter().map(|fold| fold.of_state(state)).collect());
            column(self).ratio(&column(still), measure)
        };
        let moving = self.shares(still, measure).into_iter().enumerate().filter(|&(_, share)| share > 0.0);
        let squares: Vec<f64> = moving.map(|(state, _)| of_state(state) * of_state(state)).collect();
        if squares.is_empty() { 0.0 } else { mean(&squares).sqrt() }
    }

    /// The RMS of [`shares`](Self::shares).
    pub fn share(&self, still: &Self, measure: Measure) -> f64 {
        mean(&self.shares(still, measure).iter().map(|share| share * share).collect::<Vec<_>>()).sqrt()
    }

    /// Each fold's gain over `other` in ⅔ log RMS at the horizon + ⅓ log RMS in free run.
    fn fold_gains(&self, other: &Self) -> Vec<f64> {
        let gains = self.gains(other, AHEAD).into_iter().zip(self.gains(other, FREE));
        gains.map(|(ahead, free)| ahead + FREE_WEIGHT * (free - ahead)).collect()
    }

    /// The mean gain, with a limit on what the worst fold can cost. That fold often holds the log's
    /// extremes, which a nonlinear model can only guess at, but which its last fit will have seen.
    pub fn forgiving_gain(&self, other: &Self) -> f64 {
        let mut gains = self.fold_gains(other);
        gains.sort_unstable_by(f64::total_cmp);
        if let [worst, next, _, ..] = &mut gains[..] {
            *worst = worst.max(*next - WORST_FOLD);
        }
        mean(&gains)
    }

    pub fn gain(&self, other: &Self) -> Gain {
        let gains = self.fold_gains(other);
        let centre = mean(&gains);
        let squares: Vec<f64> = gains.iter().map(|gain| (gain - centre) * (gain - centre)).collect();
        Gain { mean: centre, doubt: (mean(&squares) / (gains.len() - 1).max(1) as f64).sqrt() }
    }
}

/// A mean over the folds, and its standard error.
#[derive(Clone, Copy, Debug)]
pub(super) struct Gain {
    pub mean: f64,
    pub doubt: f64,
}
