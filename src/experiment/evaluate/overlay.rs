//! A stretch of the log beside what was predicted for it.

use std::io::{self, Write};

use crate::data::Dataset;
use crate::io::csv::write_table;
use crate::model::Model;
use crate::train::Forecaster;

/// The most rows in the stretch.
const ROWS: usize = 400;

/// Rows near the start of the longest episode, each with its prediction from a horizon earlier.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "web", derive(serde::Serialize, serde::Deserialize))]
pub struct Overlay {
    pub(crate) names: Vec<String>,
    pub(crate) horizon: usize,
    /// Seconds since the episode's start.
    pub(crate) times: Vec<f64>,
    /// The logged states, the model's and the linear fit's, each row after row.
    pub(crate) states: [Vec<f64>; 3],
}

impl Overlay {
    pub(super) fn of(models: [&Model; 2], data: &Dataset, horizon: usize) -> Self {
        let (n, longest) = (data.state_names.len(), data.longest_episode());
        let episode = &data.episodes
            [data.episodes.iter().take_while(|episode| data.pairs_in(episode) < longest).count()];
        let rows = ROWS.min(longest + 1 - horizon);
        let [model, linear_fit] = models.map(|model| {
            let mut forecaster = Forecaster::new(model);
            (0..rows).flat_map(|row| forecaster.forecast(episode, row, horizon).to_vec()).collect()
        });
        Self {
            names: data.state_names.clone(),
            horizon,
            times: (horizon..horizon + rows).map(|row| row as f64 * data.step).collect(),
            states: [episode.states[horizon * n..][..rows * n].to_vec(), model, linear_fit],
        }
    }

    /// Writes `t`, the logged states, then the same names with `model_` and with `linear_` in front.
    pub fn write_csv(&self, out: &mut dyn Write) -> io::Result<()> {
        let n = self.names.len();
        let mut names = vec!["t".to_string()];
        for prefix in ["", "model_", "linear_"] {
            names.extend(self.names.iter().map(|name| format!("{prefix}{name}")));
        }
        let rows = self.times.iter().enumerate().map(|(row, &time)| {
            let states = self.states.iter().flat_map(|states| &states[row * n..][..n]);
            std::iter::once(time).chain(states.copied()).collect()
        });
        write_table(out, &names, rows)
    }
}
