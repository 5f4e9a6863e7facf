//! Past samples in z, which stand in for states that are not measured and for dead time.

use std::fmt;

use nalgebra::DMatrix;
use serde::{Deserialize, Serialize};

use crate::error::{Result, check_range};

/// The most samples of a signal that a model reads.
pub(crate) const MAX_LAGS: usize = 40;

/// How many samples of the states and of the inputs a prediction reads, counting the present one.
///
/// The earlier ones end z, newest first: those of the states, then those of the inputs.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Lags {
    pub(crate) states: usize,
    pub(crate) inputs: usize,
}

impl Lags {
    /// The present sample alone.
    pub const PRESENT: Self = Self::new(1, 1);

    /// So many samples of each state and of each input.
    pub const fn new(states: usize, inputs: usize) -> Self {
        Self { states, inputs }
    }

    /// Samples of each state.
    pub fn states(self) -> usize {
        self.states
    }

    /// Samples of each input.
    pub fn inputs(self) -> usize {
        self.inputs
    }

    /// How many steps back the oldest sample lies.
    pub fn reach(self) -> usize {
        self.states.max(self.inputs).saturating_sub(1)
    }

    pub(crate) fn check(self) -> Result<()> {
        check_range("lags.states", self.states, 1, MAX_LAGS)?;
        check_range("lags.inputs", self.inputs, 1, MAX_LAGS)
    }

    /// The entries of z that hold the past of n states and m inputs.
    pub(crate) fn past_size(self, n: usize, m: usize) -> usize {
        (self.states - 1) * n + (self.inputs - 1) * m
    }

    /// Writes the last rows of A and B, which move each sample one place further into the past.
    pub(crate) fn write_shifts(self, n: usize, m: usize, a: &mut DMatrix<f64>, b: &mut DMatrix<f64>) {
        let first = a.nrows() - self.past_size(n, m);
        let first_input = first + (self.states - 1) * n;
        for row in first..a.nrows() {
            a.row_mut(row).fill(0.0);
            b.row_mut(row).fill(0.0);
            match row.checked_sub(first_input) {
                None if row < first + n => a[(row, 1 + row - first)] = 1.0,
                None => a[(row, row - n)] = 1.0,
                Some(input) if input < m => b[(row, input)] = 1.0,
                Some(_) => a[(row, row - m)] = 1.0,
            }
        }
    }
}

/// Such as `3 lags`, or `2 lags (12 of input)`.
impl fmt::Display for Lags {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "{} lag{}", self.states, if self.states == 1 { "" } else { "s" })?;
        if self.inputs == self.states { Ok(()) } else { write!(out, " ({} of input)", self.inputs) }
    }
}

/// Puts `newest` at the front of `samples`, and drops the oldest.
#[inline(always)]
pub(crate) fn push_sample<T: Copy>(samples: &mut [T], newest: &[T]) {
    if !samples.is_empty() {
        samples.copy_within(..samples.len() - newest.len(), newest.len());
        samples[..newest.len()].copy_from_slice(newest);
    }
}
