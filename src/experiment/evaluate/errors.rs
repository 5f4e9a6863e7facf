//! A model's errors on a log, and those of the plain fits that it is set beside.

use serde::Serialize;

use crate::data::Dataset;
use crate::model::{Lags, Model};
use crate::train::{ArxFits, Forecaster, MeanSquares, mean_square_errors};

/// The ARX baseline is the best of these lags…
const ARX_LAGS: [usize; 4] = [1, 2, 5, 10];
/// …that leave this many pairs for each coefficient of a state, and no more coefficients than this.
const PAIRS_PER_TERM: usize = 10;
const MAX_TERMS: usize = 200;
/// The most forecasts behind that choice.
const FORECASTS: usize = 5000;

/// RMS prediction errors. One that has overflowed is not finite, and `null` in JSON.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Errors {
    /// After one step, over all states.
    pub one_step_rms: f64,
    /// At the horizon, over all states. The forecast uses the logged inputs and lifts only once.
    pub multi_step_rms: f64,
    /// Over one forecast from near the start of each episode to its end, and over all states.
    pub free_run_rms: f64,
    /// After one step, for each state.
    pub one_step: Vec<f64>,
    /// At the horizon, for each state.
    pub multi_step: Vec<f64>,
    /// In free run, for each state.
    pub free_run: Vec<f64>,
}

/// The forecasts that are asked for.
#[derive(Clone, Copy, Debug)]
pub(super) struct Test<'a> {
    pub data: &'a Dataset,
    pub horizon: usize,
    /// The rows of each episode that only serve as the model's past.
    pub lead: usize,
    /// The row that each free run starts from. It leaves every predictor its past.
    pub release: usize,
}

impl<'a> Test<'a> {
    pub fn new(model: &Model, data: &'a Dataset, horizon: usize) -> Self {
        let longest = data.longest_episode();
        let lead = model.lags().reach().min(longest - 1);
        let horizon = horizon.min(longest - lead);
        let test = Self { data, horizon, lead, release: lead };
        Self { release: test.arx_lags().fold(lead, |release, lags| release.max(lags - 1)), ..test }
    }

    fn arx_lags(&self) -> impl Iterator<Item = usize> {
        let (longest, signals) =
            (self.data.longest_episode(), self.data.state_names.len() + self.data.input_names.len());
        let terms = MAX_TERMS.min(self.data.pairs() / PAIRS_PER_TERM);
        let reach = (longest / 4).min(longest - self.horizon);
        ARX_LAGS.into_iter().filter(move |&lags| lags == 1 || (lags * signals < terms && lags - 1 <= reach))
    }

    /// With no model, the prediction is that the state stays put.
    pub fn errors(&self, model: Option<&Model>) -> Errors {
        let [(one_step_rms, one_step), (multi_step_rms, multi_step)] =
            [1, self.horizon].map(|steps| roots(&self.mean_squares(model, steps, 1)));
        let n = self.data.state_names.len();
        let (mut forecaster, mut squares) = (Forecaster::new(model, n), MeanSquares::new(n));
        for episode in self.data.episodes.iter().filter(|episode| self.data.pairs_in(episode) > self.release)
        {
            forecaster.start(&episode.states, &episode.inputs, self.release);
            for row in self.release..self.data.pairs_in(episode) {
                squares
                    .add(forecaster.advance(&episode.inputs, row..row + 1), &episode.states[(row + 1) * n..]);
            }
        }
        let (free_run_rms, free_run) = roots(&squares.means());
        Errors { one_step_rms, multi_step_rms, free_run_rms, one_step, multi_step, free_run }
    }

    fn mean_squares(&self, model: Option<&Model>, steps: usize, stride: usize) -> Vec<f64> {
        // ARX may have more lags than the model, and then starts a few rows later.
        let reach = model.map_or(0, |model| model.lags().reach()).min(self.data.longest_episode() - steps);
        mean_square_errors(model, self.data, self.lead.max(reach), steps, stride)
    }

    /// Least-squares fits to this very log, from the fewest lags to the most.
    pub fn arx_models(&self, fits: &ArxFits) -> Vec<Model> {
        self.arx_lags().map(|lags| fits.with(Lags::new(lags, lags))).collect()
    }

    /// The one of `models` with the least error at the horizon. More lags must gain a hundredth.
    pub fn best<'m>(&self, models: &'m [Model]) -> &'m Model {
        let log_error = |model: &Model| {
            let squares = self.mean_squares(Some(model), self.horizon, self.data.pairs().div_ceil(FORECASTS));
            let shares =
                squares.iter().zip(model.states()).map(|(square, state)| square.sqrt() / state.scale);
            let mean = shares.map(|share| libm::log(share + 1e-5)).sum::<f64>() / squares.len() as f64;
            if mean.is_nan() { f64::INFINITY } else { mean }
        };
        let scored = models.iter().map(|model| (model, log_error(model)));
        scored
            .reduce(|best, other| if other.1 < best.1 - 0.01 { other } else { best })
            .map_or(&models[0], |best| best.0)
    }
}

/// The RMS over all states and for each, from each one's mean square.
pub(super) fn roots(squares: &[f64]) -> (f64, Vec<f64>) {
    (
        (squares.iter().sum::<f64>() / squares.len() as f64).sqrt(),
        squares.iter().map(|square| square.sqrt()).collect(),
    )
}

/// The RMS over the states of each error as a share of another, so that no unit outweighs the rest.
pub(super) fn relative(errors: &[f64], others: &[f64]) -> f64 {
    let moving = errors.iter().zip(others).filter(|(_, other)| **other > 0.0);
    let squares: f64 = moving.map(|(error, other)| (error / other) * (error / other)).sum();
    (squares / errors.len() as f64).sqrt()
}
