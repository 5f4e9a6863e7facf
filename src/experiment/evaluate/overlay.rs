//! A stretch of the log beside what was predicted for it.

use std::io::{self, Write};

use super::errors::Test;
use crate::io::csv::write_table;
use crate::model::Model;
use crate::train::Forecaster;

/// The most rows in the stretch.
const ROWS: usize = 400;
/// The most points that show a free run.
pub(crate) const POINTS: usize = 1000;

/// Rows near the start of the longest episode, each with its prediction from a horizon earlier,
/// and that episode's free run.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "web", derive(serde::Serialize, serde::Deserialize))]
pub struct Overlay {
    pub(crate) names: Vec<String>,
    pub(crate) horizon: usize,
    /// The log, the model and the linear fit.
    pub(crate) ahead: Curves,
    /// The log, the model and ARX.
    pub(crate) free_run: Curves,
}

#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "web", derive(serde::Serialize, serde::Deserialize))]
pub(crate) struct Curves {
    /// Seconds since the episode's start.
    pub times: Vec<f64>,
    /// The states from each of three sources, row after row.
    pub states: [Vec<f64>; 3],
}

impl Overlay {
    pub(super) fn of([model, linear_fit, arx]: [&Model; 3], test: &Test) -> Self {
        let Test { data, horizon, lead, release } = *test;
        let (n, longest) = (data.state_names.len(), data.longest_episode());
        let episode = &data.episodes
            [data.episodes.iter().take_while(|episode| data.pairs_in(episode) < longest).count()];
        let curves = |rows: &[usize], [first, second]: [Vec<f64>; 2]| Curves {
            times: rows.iter().map(|&row| row as f64 * data.step).collect(),
            states: [
                rows.iter().flat_map(|row| &episode.states[row * n..][..n]).copied().collect(),
                first,
                second,
            ],
        };

        let rows: Vec<usize> = (lead + horizon..=longest).take(ROWS).collect();
        let predictions = [model, linear_fit].map(|model| {
            let mut forecaster = Forecaster::of(model);
            rows.iter()
                .flat_map(|row| forecaster.forecast(episode, row - horizon, horizon).to_vec())
                .collect()
        });
        let ahead = curves(&rows, predictions);

        let stride = longest.div_ceil(POINTS);
        let rows: Vec<usize> = (release..=longest).step_by(stride).collect();
        let runs = [model, arx].map(|model| {
            let mut forecaster = Forecaster::of(model);
            forecaster.start(&episode.states, &episode.inputs, release);
            let steps_to = |row: usize| row.saturating_sub(stride).max(release)..row;
            rows.iter().flat_map(|&row| forecaster.advance(&episode.inputs, steps_to(row)).to_vec()).collect()
        });
        Self { names: data.state_names.clone(), horizon, ahead, free_run: curves(&rows, runs) }
    }

    /// Writes the predictions from a horizon earlier: `t`, the logged states, then the same names
    /// with `model_` and with `linear_` in front.
    pub fn write_csv(&self, out: &mut dyn Write) -> io::Result<()> {
        let n = self.names.len();
        let mut names = vec!["t".to_string()];
        for prefix in ["", "model_", "linear_"] {
            names.extend(self.names.iter().map(|name| format!("{prefix}{name}")));
        }
        let rows = self.ahead.times.iter().enumerate().map(|(row, &time)| {
            let states = self.ahead.states.iter().flat_map(|states| &states[row * n..][..n]);
            std::iter::once(time).chain(states.copied()).collect()
        });
        write_table(out, &names, rows)
    }
}
