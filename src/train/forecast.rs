//! Predictions over several steps with the logged inputs, and their errors.

use std::ops::Range;

use crate::data::{Dataset, Episode};
use crate::math::{add_strided_product, vectorised};
use crate::model::{Lifter, Model, push_sample};

/// Steps a model forward from a logged state. With no model, the state stays put.
pub(crate) struct Forecaster<'a> {
    model: Option<(&'a Model, Lifter)>,
    z: Vec<f64>,
    regressor: Vec<f64>,
    input: Vec<f64>,
    state: Vec<f64>,
}

impl<'a> Forecaster<'a> {
    pub fn new(model: Option<&'a Model>, states: usize) -> Self {
        let (lifted, terms, inputs) = model
            .map_or((0, 0, 0), |model| (model.lifted_size(), model.dynamics.b.ncols(), model.inputs.len()));
        Self {
            model: model.map(|model| (model, model.lifter())),
            z: vec![0.0; lifted],
            regressor: vec![0.0; lifted + terms],
            input: vec![0.0; inputs],
            state: vec![0.0; states],
        }
    }

    pub fn of(model: &'a Model) -> Self {
        Self::new(Some(model), model.states.len())
    }

    /// Lifts a row, and returns z. Lags that reach back beyond the first row repeat that row.
    pub fn start(&mut self, states: &[f64], inputs: &[f64], row: usize) -> &[f64] {
        let (n, m) = (self.state.len(), self.input.len());
        self.state.copy_from_slice(&states[row * n..][..n]);
        if let Some((model, lifter)) = &mut self.model {
            let past = |values: &'_ [f64], width: usize, lag: usize, index: usize| {
                values[row.saturating_sub(lag) * width + index]
            };
            let past_states = (1..model.lags.states).flat_map(|lag| {
                model
                    .states
                    .iter()
                    .enumerate()
                    .map(move |(index, column)| column.standardise(past(states, n, lag, index)))
            });
            let past_inputs = (1..model.lags.inputs).flat_map(|lag| {
                model
                    .inputs
                    .iter()
                    .enumerate()
                    .map(move |(index, column)| column.standardise(past(inputs, m, lag, index)))
            });
            self.z.copy_from_slice(lifter.lift_after(past_states.chain(past_inputs), &self.state));
        }
        &self.z
    }

    /// Steps on under the inputs of `rows`, and returns the state after them.
    pub fn advance(&mut self, inputs: &[f64], rows: Range<usize>) -> &[f64] {
        let Some((model, _)) = self.model else { return &self.state };
        let (n, m, lifted, fitted) = (self.state.len(), self.input.len(), self.z.len(), model.fitted_size());
        let (a, b) = (model.dynamics.a.as_slice(), model.dynamics.b.as_slice());
        vectorised(
            #[inline(always)]
            || {
                // This is `Dynamics::predict`, without multiplying by the rows that only shift.
                for row in rows {
                    model.standardise_input(&inputs[row * m..], &mut self.input);
                    model.dynamics.form.regressor(&self.z, &self.input, &mut self.regressor);
                    let ((z, terms), (next, past)) =
                        (self.regressor.split_at(lifted), self.z.split_at_mut(fitted));
                    next.fill(0.0);
                    add_strided_product(next, a, lifted, z);
                    add_strided_product(next, b, lifted, terms);
                    let (past_states, past_inputs) = past.split_at_mut((model.lags.states - 1) * n);
                    push_sample(past_states, &z[1..=n]);
                    push_sample(past_inputs, &self.input);
                }
            },
        );
        model.project(&self.z, &mut self.state);
        &self.state
    }

    /// The state `steps` steps after `row`. Nothing after `row` is lifted.
    pub fn forecast(&mut self, episode: &Episode, row: usize, steps: usize) -> &[f64] {
        self.start(&episode.states, &episode.inputs, row);
        self.advance(&episode.inputs, row..row + steps)
    }
}

/// The mean square error in each entry of a vector.
pub(crate) struct MeanSquares {
    sums: Vec<f64>,
    count: f64,
}

impl MeanSquares {
    pub fn new(size: usize) -> Self {
        Self { sums: vec![0.0; size], count: 0.0 }
    }

    pub fn add(&mut self, predicted: &[f64], actual: &[f64]) {
        for ((sum, predicted), actual) in self.sums.iter_mut().zip(predicted).zip(actual) {
            *sum += (predicted - actual) * (predicted - actual);
        }
        self.count += 1.0;
    }

    pub fn means(self) -> Vec<f64> {
        self.sums.into_iter().map(|sum| sum / self.count).collect()
    }
}

/// Each state's mean square error `steps` steps after every `stride`-th row that has so many left,
/// and `lead` rows before it.
pub(crate) fn mean_square_errors(
    model: Option<&Model>,
    data: &Dataset,
    lead: usize,
    steps: usize,
    stride: usize,
) -> Vec<f64> {
    let n = data.state_names.len();
    let (mut forecaster, mut squares) = (Forecaster::new(model, n), MeanSquares::new(n));
    let starts = data.episodes.iter().flat_map(|episode| {
        (lead..(data.pairs_in(episode) + 1).saturating_sub(steps)).map(move |row| (episode, row))
    });
    for (episode, row) in starts.step_by(stride) {
        squares.add(forecaster.forecast(episode, row, steps), &episode.states[(row + steps) * n..]);
    }
    squares.means()
}
