//! Times and the control steps that they fall on.

use crate::plant::STEP;

/// The first step at or after a time.
pub(crate) fn step_at(seconds: f64) -> u64 {
    // The margin keeps 0.07 / 0.01 = 7.000000000000001 at step 7.
    (seconds / STEP - 1e-6).ceil() as u64
}

/// The time of a step, as the nearest number to its decimal form.
pub(crate) fn time_at(step: u64) -> f64 {
    step as f64 / (1.0 / STEP)
}
