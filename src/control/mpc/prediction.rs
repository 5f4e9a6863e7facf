//! What SQP needs from a model of the plant.

use super::problem::Problem;
use super::qp::Qp;

/// Which Hessian to build. For a linear model the two are the same.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Hessian {
    /// JᵀQJ.
    GaussNewton,
    /// JᵀQJ, and as much of the curvature as leaves it convex, where the model can supply it.
    Exact,
}

/// The states that a plan leads to from this step's start, in standardised units.
pub(super) trait Prediction {
    /// Whether the states are linear in the plan, so that one quadratic program is the whole problem.
    fn is_linear(&self) -> bool;

    /// Predicts the states under `plan`.
    fn roll_out(&mut self, plan: &[f64]);

    /// The states of the plan last rolled out, step by step.
    fn outputs(&self) -> &[f64];

    /// Linearises around `plan`, which must be the plan last rolled out, and writes the program's
    /// Hessian, gradient and bounds.
    fn condense(&mut self, problem: &Problem, hessian: Hessian, plan: &[f64], qp: &mut Qp);

    /// As `condense`, but leaves the Hessian and the responses as they are. Returns whether it could.
    fn recentre(&mut self, _problem: &Problem, _plan: &[f64], _qp: &mut Qp) -> bool {
        false
    }

    /// The rows of J = ∂outputs/∂plan for the steps of one move.
    fn responses(&self, index: usize) -> Responses<'_>;
}

/// Rows that lie `stride` apart. Each has `length` entries, then zeros up to a whole vector.
#[derive(Clone, Copy)]
pub(super) struct Responses<'a> {
    pub values: &'a [f64],
    pub stride: usize,
    pub length: usize,
}

impl<'a> Responses<'a> {
    /// One row, without the later moves, which cannot affect it.
    #[inline(always)]
    pub fn row(self, row: usize) -> &'a [f64] {
        &self.values[row * self.stride..][..self.length]
    }

    /// Leaves out the first rows.
    #[inline(always)]
    pub fn skip(self, rows: usize) -> Self {
        Self { values: &self.values[rows * self.stride..], ..self }
    }
}
