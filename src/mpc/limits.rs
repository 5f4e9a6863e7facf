//! Soft state limits, brought into the quadratic program only where they are passed.
//!
//! A limit that a solution respects costs nothing, so leaving it out changes nothing. Limits are
//! added until a solution passes none that was left out, which keeps Clarabel's problem small.

use super::predict::Predictor;
use super::problem::{Problem, StateLimit};
use super::qp::SoftRow;
use crate::math::dot;

/// The limits that are in the quadratic program.
#[derive(Default)]
pub(super) struct LimitRows {
    pub rows: Vec<SoftRow>,
    /// For each row, its output and whether it is the upper limit.
    sides: Vec<(usize, bool)>,
}

impl LimitRows {
    /// Adds the limits that `change` would pass. Returns whether any of them is new.
    pub fn add_passed(&mut self, problem: &Problem, predictor: &Predictor, change: &[f64]) -> bool {
        let known = self.rows.len();
        for limit in &problem.state_limits {
            let excess = excess_after(limit, predictor, change);
            let side = (limit.output, excess > 0.0);
            if excess == 0.0 || self.sides[..known].contains(&side) {
                continue;
            }
            let bound = if excess > 0.0 { limit.upper } else { limit.lower };
            let factor = problem.limit_weight.sqrt().copysign(excess);
            self.sides.push(side);
            self.rows.push(SoftRow {
                normal: predictor.response(limit.output).iter().map(|entry| factor * entry).collect(),
                bound: factor * (bound - predictor.outputs()[limit.output]),
            });
        }
        self.rows.len() > known
    }
}

/// The largest excess over a limit after `change`, in physical units.
pub(super) fn violation(problem: &Problem, predictor: &Predictor, change: &[f64]) -> f64 {
    let excesses =
        problem.state_limits.iter().map(|limit| limit.scale * excess_after(limit, predictor, change).abs());
    excesses.fold(0.0, f64::max)
}

/// To first order in `change`, which is exact for a linear model.
fn excess_after(limit: &StateLimit, predictor: &Predictor, change: &[f64]) -> f64 {
    let response = predictor.response(limit.output);
    limit.excess(predictor.outputs()[limit.output] + dot(response, &change[..response.len()]))
}
