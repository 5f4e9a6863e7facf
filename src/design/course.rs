//! The task on which settings are tried: something to steer, and a reference for it.

use std::fmt;

use crate::control::mpc::MAX_HORIZON;
use crate::math::all_finite;

/// The noise of a trial has this share of a state's usual size: 40 dB.
pub(super) const NOISE: f64 = 0.01;

/// What is steered in a trial.
pub(super) trait Process: Send {
    /// Moves `state` over the step with this number, and returns whether the run can go on. Step 0 starts afresh.
    fn advance(&mut self, state: &mut [f64], input: &[f64], step: usize) -> bool;

    /// Writes the whole state that is wanted at a step.
    fn write_reference(&self, step: usize, state: &mut [f64]);

    /// About how many nanoseconds the last step took.
    fn work(&self) -> f64;
}

impl fmt::Debug for dyn Process {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str("Process")
    }
}

#[derive(Debug)]
pub(super) struct Course {
    pub process: Box<dyn Process>,
    /// The length of a trial.
    pub steps: usize,
    pub start: Vec<f64>,
    /// The width of each state's range.
    pub widths: Vec<f64>,
    /// The standard deviation of the noise on each.
    pub noise: Vec<f64>,
    pub tracked: Vec<usize>,
    /// The states whose references mean something, though they are not tracked.
    pub guided: Vec<usize>,
    /// What a rough trial adds to each input, in standard deviations of its training data. Without it, a controller
    /// that rings would pass for a good one.
    pub load: f64,
    pub input_limits: Vec<[f64; 2]>,
    /// The states of the reference, step by step, as far as they have been worked out.
    pub reference: Vec<f64>,
}

impl Course {
    /// Works out some more of the reference. Returns whether it now serves so many `steps`, for any horizon.
    pub fn lay_out(&mut self, steps: usize, more: usize) -> bool {
        let (n, end) = (self.start.len(), steps + MAX_HORIZON + 1);
        for step in (self.reference.len() / n..end).take(more) {
            self.reference.resize((step + 1) * n, 0.0);
            self.process.write_reference(step, &mut self.reference[step * n..]);
            // A formula may end with the run.
            if step > 0 && !all_finite(&self.reference[step * n..]) {
                self.reference.copy_within((step - 1) * n..step * n, step * n);
            }
        }
        self.reference.len() >= end * n
    }

    /// The wanted states at so many steps from `first` on.
    pub fn reference(&self, first: usize, steps: usize) -> &[f64] {
        &self.reference[first * self.start.len()..][..steps * self.start.len()]
    }
}
