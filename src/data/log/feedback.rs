//! Inputs whose effect a log cannot show.

use crate::data::Dataset;
use crate::math::{LeastSquares, dot};

/// The most pairs that are looked at, and the fewest for each term of the regression.
const MAX_PAIRS: usize = 5000;
const PAIRS_PER_TERM: usize = 8;
/// An input follows the state if no more than this share of its spread is its own…
const STATIC_SHARE: f64 = 0.01;
/// …or, for a controller with memory, this share of its changes.
const DYNAMIC_SHARE: f64 = 1e-3;

/// Whether an input is a linear function of the state, or of that and the step before, as a PID
/// controller's is. Then A + BK fits the log for any B.
pub(super) fn follows_state(data: &Dataset, input: usize) -> bool {
    let (n, m) = (data.state_names.len(), data.input_names.len());
    let rows =
        data.episodes.iter().flat_map(|episode| (1..data.pairs_in(episode)).map(move |row| (episode, row)));
    let rows: Vec<_> = rows.step_by(data.pairs().div_ceil(MAX_PAIRS)).collect();
    let samples = rows.iter().map(|&(episode, row)| {
        let [before, now] =
            [row - 1, row].map(|row| (&episode.states[row * n..][..n], episode.inputs[row * m + input]));
        ([now.0, before.0, &[before.1]].concat(), now.1)
    });
    let mut samples: Vec<(Vec<f64>, f64)> = samples.collect();
    let changes: f64 = samples.iter().map(|(terms, now)| (now - terms[2 * n]) * (now - terms[2 * n])).sum();

    // Taking out the means spares the regression a constant, and each term is brought to unit size.
    let count = samples.len() as f64;
    let mean = samples.iter().map(|sample| sample.1).sum::<f64>() / count;
    samples.iter_mut().for_each(|sample| sample.1 -= mean);
    for term in 0..=2 * n {
        let mean = samples.iter().map(|sample| sample.0[term]).sum::<f64>() / count;
        let size =
            samples.iter().map(|sample| (sample.0[term] - mean).abs()).fold(f64::MIN_POSITIVE, f64::max);
        samples.iter_mut().for_each(|sample| sample.0[term] = (sample.0[term] - mean) / size);
    }
    let spread: f64 = samples.iter().map(|sample| sample.1 * sample.1).sum();

    let explains = |terms: usize, least: f64| {
        let mut problem = LeastSquares::new(&vec![0.0; terms], 1, samples.len());
        samples.iter().for_each(|(regressor, target)| problem.add(&regressor[..terms], &[*target]));
        let gains = problem.solve();
        let errors =
            samples.iter().map(|(regressor, target)| target - dot(gains.as_slice(), &regressor[..terms]));
        samples.len() >= PAIRS_PER_TERM * (terms + 1)
            && errors.map(|error| error * error).sum::<f64>() < least
    };
    explains(n, STATIC_SHARE * STATIC_SHARE * spread)
        || explains(2 * n + 1, DYNAMIC_SHARE * DYNAMIC_SHARE * changes)
}
