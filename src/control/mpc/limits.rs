//! Soft state limits, brought into the quadratic program only where they are passed.
//!
//! A limit that a solution respects costs nothing, so leaving it out changes nothing. Limits are
//! added until a solution passes none that was left out, which keeps the problem small.

use super::predict::Predictor;
use super::problem::{Problem, StateLimit};
use super::qp::{BoxQp, SoftRow};
use crate::math::dot;

/// A solver for a program with soft rows. It returns whether it wrote a solution.
type Solve = fn(&BoxQp, &[SoftRow], &mut [f64]) -> bool;

/// The limits that are in one quadratic program.
pub(super) struct LimitRows<'a> {
    problem: &'a Problem,
    predictor: &'a Predictor,
    rows: Vec<SoftRow>,
    /// For each row, its output and whether it is the upper limit.
    sides: Vec<(usize, bool)>,
}

impl<'a> LimitRows<'a> {
    /// None yet, which allocates nothing.
    pub fn new(problem: &'a Problem, predictor: &'a Predictor) -> Self {
        Self { problem, predictor, rows: Vec::new(), sides: Vec::new() }
    }

    /// Adds the limits that `change` would pass. Returns whether any of them is new.
    pub fn add_passed(&mut self, change: &[f64]) -> bool {
        let known = self.rows.len();
        for limit in self.problem.enforced_limits() {
            let excess = excess_after(limit, self.predictor, change);
            let side = (limit.output, excess > 0.0);
            if excess == 0.0 || self.sides[..known].contains(&side) {
                continue;
            }
            let bound = if excess > 0.0 { limit.upper } else { limit.lower };
            let factor = limit.weight.sqrt().copysign(excess);
            self.sides.push(side);
            self.rows.push(SoftRow {
                normal: self.predictor.response(limit.output).iter().map(|entry| factor * entry).collect(),
                bound: factor * (bound - self.predictor.outputs()[limit.output]),
            });
        }
        self.rows.len() > known
    }

    /// Solves until `change` passes no limit that was left out. Returns whether that succeeded.
    pub fn solve(&mut self, solve: Solve, qp: &BoxQp, change: &mut [f64]) -> bool {
        while solve(qp, &self.rows, change) {
            if !self.add_passed(change) {
                return true;
            }
        }
        false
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
