//! Trajectories in physical units.

use std::fmt;

use crate::error::{Error, Result, check_len, check_range};
use crate::model::{MAX_INPUTS, MAX_STATES};

/// Squares and sums of values up to this size stay finite.
pub(crate) const MAX_MAGNITUDE: f64 = 1e100;
/// The relative difference up to which two steps count as one.
pub(super) const STEP_TOLERANCE: f64 = 0.005;

/// One unbroken trajectory. Input k acts between states k and k + 1.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Episode {
    /// The states, row after row.
    pub states: Vec<f64>,
    /// The inputs, row after row. They have one row fewer than the states.
    pub inputs: Vec<f64>,
}

/// Episodes of one system, sampled at one rate.
#[derive(Clone, Debug, PartialEq)]
pub struct Dataset {
    /// Seconds between rows.
    pub step: f64,
    /// The states' names as in a CSV header, such as `x_theta1`.
    pub state_names: Vec<String>,
    /// The inputs' names, such as `u_torque`. A system may have none.
    pub input_names: Vec<String>,
    /// The trajectories. No training pair crosses from one to the next.
    pub episodes: Vec<Episode>,
}

impl Dataset {
    /// The number of steps from one row to the next, over all episodes.
    pub fn pairs(&self) -> usize {
        self.episodes.iter().map(|episode| self.pairs_in(episode)).sum()
    }

    pub(crate) fn pairs_in(&self, episode: &Episode) -> usize {
        match self.input_names.len() {
            0 => (episode.states.len() / self.state_names.len().max(1)).saturating_sub(1),
            inputs => episode.inputs.len() / inputs,
        }
    }

    /// The quarter that training keeps for validation.
    pub fn validation_part(&self) -> Self {
        let (n, m) = (self.state_names.len(), self.input_names.len());
        let episodes: Vec<&Episode> =
            self.episodes.iter().filter(|episode| self.pairs_in(episode) > 0).collect();
        let lengths: Vec<usize> = episodes.iter().map(|episode| self.pairs_in(episode)).collect();
        let kept = episodes.iter().zip(cuts(&lengths)).filter(|(episode, cut)| cut < &self.pairs_in(episode));
        let tail = |values: &[f64], first: usize| values.get(first..).unwrap_or_default().to_vec();
        let mut kept: Vec<Episode> = kept
            .map(|(episode, cut)| Episode {
                states: tail(&episode.states, cut * n),
                inputs: tail(&episode.inputs, cut * m),
            })
            .collect();
        if kept.is_empty() {
            kept.clone_from(&self.episodes);
        }
        Self {
            step: self.step,
            state_names: self.state_names.clone(),
            input_names: self.input_names.clone(),
            episodes: kept,
        }
    }

    /// The number of pairs in the longest episode.
    pub(crate) fn longest_episode(&self) -> usize {
        self.episodes.iter().map(|episode| self.pairs_in(episode)).max().unwrap_or(0)
    }

    /// Whether `step` is this data's, but for the rounding of a clock.
    pub(crate) fn has_step(&self, step: f64) -> bool {
        (self.step - step).abs() <= STEP_TOLERANCE * step
    }

    /// The index and value of the first input that never changes.
    pub(super) fn constant_input(&self) -> Option<(usize, f64)> {
        let width = self.input_names.len();
        (0..width).find_map(|index| {
            let mut values =
                self.episodes.iter().flat_map(|episode| episode.inputs.iter().skip(index).step_by(width));
            let first = values.next()?;
            values.all(|value| value == first).then_some((index, *first))
        })
    }

    /// Refuses sizes that disagree and numbers that are not finite.
    pub(crate) fn check(&self) -> Result<()> {
        if !(self.step > 0.0 && self.step.is_finite()) {
            return Err(Error::invalid("step", format!("must be positive, found {}", self.step)));
        }
        check_range("states (count)", self.state_names.len(), 1, MAX_STATES)?;
        check_range("inputs (count)", self.input_names.len(), 0, MAX_INPUTS)?;
        for (index, episode) in self.episodes.iter().enumerate() {
            self.check_episode(episode).map_err(|error| error.within(format!("episodes[{index}]")))?;
        }
        if self.pairs() == 0 {
            return Err(Error::invalid("episodes", "none has two rows or more"));
        }
        Ok(())
    }

    fn check_episode(&self, episode: &Episode) -> Result<()> {
        let pairs = self.pairs_in(episode);
        let parts = [
            ("inputs", &episode.inputs, &self.input_names, pairs),
            ("states", &episode.states, &self.state_names, pairs + 1),
        ];
        for (field, values, names, rows) in parts {
            check_len(field, values.len(), rows * names.len())?;
            if let Some(at) = values.iter().position(|value| value.is_nan() || value.abs() > MAX_MAGNITUDE) {
                let (name, row) = (&names[at % names.len()], at / names.len());
                return Err(Error::invalid(field, format!("`{name}` is {:e} in row {row}", values[at])));
            }
        }
        Ok(())
    }
}

/// How many of each episode's pairs are trained on. Every fourth episode is kept for validation
/// or, with fewer episodes, the last quarter of each.
pub(crate) fn cuts(lengths: &[usize]) -> impl Iterator<Item = usize> {
    const PARTS: usize = 4;
    lengths.iter().enumerate().map(|(index, &length)| match index % PARTS {
        _ if lengths.len() < PARTS => length - length / PARTS,
        part if part == PARTS - 1 => 0,
        _ => length,
    })
}

/// Such as `2 episodes, 400 pairs at 0.01 s, 6 states, 1 input`.
impl fmt::Display for Dataset {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let count = |count: usize, noun: &str| format!("{count} {noun}{}", if count == 1 { "" } else { "s" });
        let (episodes, pairs) = (count(self.episodes.len(), "episode"), count(self.pairs(), "pair"));
        let (states, inputs) =
            (count(self.state_names.len(), "state"), count(self.input_names.len(), "input"));
        write!(out, "{episodes}, {pairs} at {} s, {states}, {inputs}", self.step)
    }
}
