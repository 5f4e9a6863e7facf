//! A data set standardised and split for training.

use std::ops::Range;

use super::TrainSettings;
use crate::data::{Dataset, cuts};
use crate::error::{Error, Result};
use crate::io::number::significant;
use crate::math::select;
use crate::model::{Column, Feature, is_velocity};

/// Enough rows to tell a velocity by.
const PROBED_ROWS: usize = 2000;

/// What is kept from training, for validation.
#[derive(Clone, Copy)]
pub(super) enum Split {
    Quarter,
    None,
}

/// The rows of all episodes, end to end.
#[derive(Clone, Debug)]
pub(super) struct Samples {
    pub step: f64,
    pub state_columns: Vec<Column>,
    pub input_columns: Vec<Column>,
    pub features: Vec<Feature>,
    /// Unbroken runs of rows that each start a pair.
    pub training: Vec<Range<usize>>,
    pub validation: Vec<Range<usize>>,
    pub states: Vec<f64>,
    /// An episode's last row holds zeros.
    pub inputs: Vec<f64>,
    feature_values: Vec<f64>,
}

impl Samples {
    pub fn new(data: Dataset, settings: &TrainSettings, split: Split) -> Self {
        let (n, m) = (data.state_names.len(), data.input_names.len());
        let rows = data.pairs() + data.episodes.len();
        let (mut states, mut inputs) = (Vec::with_capacity(rows * n), Vec::with_capacity(rows * m));
        let mut spans = Vec::new();
        for episode in data.episodes.into_iter().filter(|episode| episode.states.len() > n) {
            let first = states.len() / n;
            spans.push(first..first + episode.states.len() / n - 1);
            states.extend(episode.states);
            inputs.extend(episode.inputs.into_iter().chain(std::iter::repeat_n(0.0, m)));
        }
        let (training, validation) = match split {
            Split::Quarter => keep_a_quarter(spans),
            Split::None => (spans.clone(), spans),
        };
        let mut state_columns = describe(data.state_names, &states, &training);
        let mut input_columns = describe(data.input_names, &inputs, &training);
        for group in settings.shift_groups.iter().filter(|group| group.len() > 1) {
            share_scale(&mut state_columns, group, &states, &training);
        }
        for constant in
            state_columns.iter_mut().chain(&mut input_columns).filter(|column| column.scale == 0.0)
        {
            constant.scale = if constant.mean == 0.0 { 1.0 } else { constant.mean.abs() };
        }
        if settings.raw_units {
            for column in state_columns.iter_mut().chain(&mut input_columns) {
                (column.mean, column.scale) = (0.0, 1.0);
            }
        }
        let features = settings.features_for(n);
        let mut feature_values = Vec::with_capacity(rows * features.len());
        for state in states.chunks_exact(n) {
            feature_values.extend(features.iter().map(|feature| feature.value(&state_columns, state, &[])));
        }
        for (values, columns) in [(&mut states, &state_columns), (&mut inputs, &input_columns)] {
            for (value, column) in values.iter_mut().zip(columns.iter().cycle()) {
                *value = column.standardise(*value);
            }
        }
        let step = data.step;
        let mut samples = Self {
            step,
            state_columns,
            input_columns,
            features,
            training,
            validation,
            states,
            inputs,
            feature_values,
        };
        if settings.observables > 0 {
            samples.round();
        }
        samples
    }

    /// Rounds to multiples of 2⁻²⁶. A change of units alters the last bits of a standardised value,
    /// and thousands of Adam steps would grow that into a different model.
    pub fn round(&mut self) {
        const GRID: f64 = (1u64 << 26) as f64;
        for value in self.states.iter_mut().chain(&mut self.inputs).chain(&mut self.feature_values) {
            *value = (*value * GRID).round() / GRID;
        }
    }

    /// Every row, standardised and not rounded.
    pub fn plain(data: Dataset) -> Self {
        Self::new(data, &TrainSettings { observables: 0, ..TrainSettings::default() }, Split::None)
    }

    /// Refuses an input that never changes in the training rows.
    pub fn check_excitation(&self) -> Result<()> {
        let first = self.input(self.training[0].start);
        for (index, column) in self.input_columns.iter().enumerate() {
            if self.training.iter().cloned().flatten().all(|row| self.input(row)[index] == first[index]) {
                let problem = "never changes outside the validation data, so its effect cannot be learned";
                return Err(Error::invalid(format!("input `{}`", column.name), problem));
            }
        }
        Ok(())
    }

    /// The physical range of each state in these rows, less the rarest hundredth at each end.
    pub fn region(&self, rows: &[usize]) -> Vec<[f64; 2]> {
        const RARE: f64 = 0.01;
        let range = |(index, column): (usize, &Column)| {
            let mut values: Vec<f64> = rows.iter().map(|&row| self.state(row)[index]).collect();
            [RARE, 1.0 - RARE].map(|share| significant(column.restore(select(&mut values, share)), 6))
        };
        self.state_columns.iter().enumerate().map(range).collect()
    }

    /// Whether some state is the velocity of another.
    pub fn has_velocity(&self) -> bool {
        let n = self.state_columns.len();
        let physical = |row: usize, state: usize| self.state_columns[state].restore(self.state(row)[state]);
        (0..n * n).map(|pair| [pair / n, pair % n]).filter(|[position, other]| position != other).any(
            |pair| {
                let rows = self.training.iter().cloned().flatten().take(PROBED_ROWS);
                is_velocity(
                    self.step,
                    rows.map(|row| [row, row + 1].map(|row| pair.map(|state| physical(row, state)))),
                )
            },
        )
    }

    pub fn state(&self, row: usize) -> &[f64] {
        &self.states[row * self.state_columns.len()..][..self.state_columns.len()]
    }

    pub fn input(&self, row: usize) -> &[f64] {
        &self.inputs[row * self.input_columns.len()..][..self.input_columns.len()]
    }

    pub fn feature_values(&self, row: usize) -> &[f64] {
        &self.feature_values[row * self.features.len()..][..self.features.len()]
    }

    /// The number of pairs that at least half of the training runs have.
    pub fn median_length(&self) -> usize {
        let mut lengths: Vec<usize> = self.training.iter().map(Range::len).collect();
        lengths.sort_unstable();
        lengths[lengths.len() / 2]
    }

    /// Each state's mean square change over `steps` steps from `starts`.
    pub fn mean_square_change(&self, starts: &[usize], steps: usize) -> Vec<f64> {
        let mut means = vec![0.0; self.state_columns.len()];
        for &start in starts {
            for ((mean, from), to) in means.iter_mut().zip(self.state(start)).zip(self.state(start + steps)) {
                *mean += (to - from) * (to - from) / starts.len() as f64;
            }
        }
        means
    }
}

/// The rows from which `steps` steps stay inside a run.
pub(super) fn starts(runs: &[Range<usize>], steps: usize) -> Vec<usize> {
    runs.iter().flat_map(|run| run.start..(run.end + 1).saturating_sub(steps)).collect()
}

/// The runs for training and for validation. Too little data to share serves as both.
fn keep_a_quarter(episodes: Vec<Range<usize>>) -> (Vec<Range<usize>>, Vec<Range<usize>>) {
    let lengths: Vec<usize> = episodes.iter().map(Range::len).collect();
    let (mut training, mut validation) = (Vec::new(), Vec::new());
    for (Range { start, end }, cut) in episodes.into_iter().zip(cuts(&lengths)) {
        training.extend((cut > 0).then_some(start..start + cut));
        validation.extend((start + cut < end).then_some(start + cut..end));
    }
    if validation.is_empty() {
        validation.clone_from(&training);
    }
    (training, validation)
}

fn mean_over(runs: &[Range<usize>], value: impl Fn(usize) -> f64) -> f64 {
    runs.iter().cloned().flatten().map(value).sum::<f64>() / runs.iter().map(Range::len).sum::<usize>() as f64
}

/// The mean and standard deviation of each column. A constant column's is exactly zero.
fn describe(names: Vec<String>, values: &[f64], runs: &[Range<usize>]) -> Vec<Column> {
    let width = names.len();
    let describe_one = |(index, name): (usize, String)| {
        let at = |row: usize| values[row * width + index];
        let origin = at(runs[0].start);
        let mean = origin + mean_over(runs, |row| at(row) - origin);
        Column { name, mean, scale: mean_over(runs, |row| (at(row) - mean) * (at(row) - mean)).sqrt() }
    };
    names.into_iter().enumerate().map(describe_one).collect()
}

/// Gives a group one mean, and as its scale the spread about the group's mean in each row.
fn share_scale(columns: &mut [Column], group: &[usize], states: &[f64], runs: &[Range<usize>]) {
    let size = group.len() as f64;
    let mean = group.iter().map(|&state| columns[state].mean).sum::<f64>() / size;
    let variance = mean_over(runs, |row| {
        let members = group.iter().map(|state| states[row * columns.len() + state]);
        let centre = members.clone().sum::<f64>() / size;
        members.map(|value| (value - centre) * (value - centre)).sum::<f64>() / size
    });
    for &state in group {
        (columns[state].mean, columns[state].scale) = (mean, variance.sqrt());
    }
}
