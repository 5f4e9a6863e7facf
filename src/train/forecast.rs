//! Predictions over several steps with the logged inputs, and their errors.

use crate::data::{Dataset, Episode};
use crate::math::vectorised;
use crate::model::{Lifter, Model};

/// Steps a model forward from a logged state.
pub(crate) struct Forecaster<'a> {
    model: &'a Model,
    lifter: Lifter,
    z: Vec<f64>,
    next: Vec<f64>,
    input: Vec<f64>,
    state: Vec<f64>,
}

impl<'a> Forecaster<'a> {
    pub fn new(model: &'a Model) -> Self {
        let z = vec![0.0; model.lifted_size()];
        let (input, state) = (vec![0.0; model.inputs().len()], vec![0.0; model.states().len()]);
        Self { model, lifter: model.lifter(), next: z.clone(), z, input, state }
    }

    /// The state `steps` steps after `row`. Only the state in `row` is lifted.
    pub fn forecast(&mut self, episode: &Episode, row: usize, steps: usize) -> &[f64] {
        let (n, m) = (self.state.len(), self.input.len());
        self.z.copy_from_slice(self.lifter.lift(&episode.states[row * n..]));
        vectorised(
            #[inline(always)]
            || {
                for input in episode.inputs[row * m..][..steps * m].chunks_exact(m) {
                    self.model.standardise_input(input, &mut self.input);
                    self.model.dynamics().predict(&self.z, &self.input, &mut self.next);
                    std::mem::swap(&mut self.z, &mut self.next);
                }
            },
        );
        self.model.project(&self.z, &mut self.state);
        &self.state
    }
}

/// Each state's mean square error `steps` steps after every `stride`-th row that has so many left.
/// With no model, the prediction is that the state stays put.
pub(crate) fn mean_square_errors(
    model: Option<&Model>,
    data: &Dataset,
    steps: usize,
    stride: usize,
) -> Vec<f64> {
    let n = data.state_names.len();
    let mut forecaster = model.map(Forecaster::new);
    let (mut sums, mut count) = (vec![0.0; n], 0.0);
    let starts = data.episodes.iter().flat_map(|episode| {
        (0..(data.pairs_in(episode) + 1).saturating_sub(steps)).map(move |row| (episode, row))
    });
    for (episode, row) in starts.step_by(stride) {
        let predicted = match &mut forecaster {
            Some(forecaster) => forecaster.forecast(episode, row, steps),
            None => &episode.states[row * n..],
        };
        for ((sum, predicted), actual) in
            sums.iter_mut().zip(predicted).zip(&episode.states[(row + steps) * n..])
        {
            *sum += (predicted - actual) * (predicted - actual);
        }
        count += 1.0;
    }
    sums.into_iter().map(|sum| sum / count).collect()
}
