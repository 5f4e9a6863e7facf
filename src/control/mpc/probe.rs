//! The stages of a solve, one at a time, for the benchmarks.

use super::Mpc;
use super::prediction::{Hessian, Prediction};
use super::qp::{ActiveSet, Qp, solve_with_clarabel};

impl Mpc {
    /// Repeats the last solve's prediction and condensing.
    #[doc(hidden)]
    pub fn condense_again(&mut self) {
        let sqp = &mut self.planner.sqp;
        self.prediction.roll_out(&sqp.plan);
        self.prediction.condense(&self.planner.problem, Hessian::GaussNewton, &sqp.plan, &mut sqp.qp);
    }
}

/// A quadratic program that a controller met.
#[derive(Clone, Debug)]
pub struct RecordedQp(Qp);

impl RecordedQp {
    /// The last one that `mpc` solved.
    pub fn of(mpc: &Mpc) -> Self {
        Self(mpc.planner.sqp.qp.clone())
    }

    /// The rows of H.
    pub fn hessian(&self) -> Vec<Vec<f64>> {
        let size = self.0.gradient.len();
        (0..size).map(|row| (0..size).map(|column| self.0.hessian[(row, column)]).collect()).collect()
    }

    /// Each soft row, with its lower and its upper limit.
    pub fn soft_rows(&self) -> Vec<(Vec<f64>, f64, f64)> {
        let soft = &self.0.soft;
        (0..soft.count()).map(|row| (soft.normal(row).collect(), soft.lower[row], soft.upper[row])).collect()
    }

    /// g, the lower bounds and the upper bounds.
    pub fn vectors(&self) -> [&[f64]; 3] {
        [&self.0.gradient, &self.0.lower, &self.0.upper]
    }
}

/// Both solvers, for problems of one size. Each returns the solution if it found one.
#[derive(Clone, Debug)]
pub struct QpSolvers {
    active_set: ActiveSet,
    x: Vec<f64>,
}

impl QpSolvers {
    /// For problems of the size of `qp`.
    pub fn like(qp: &RecordedQp) -> Self {
        let size = qp.0.gradient.len();
        Self { active_set: ActiveSet::like(&qp.0), x: vec![0.0; size] }
    }

    /// The active-set method, with its check of optimality.
    pub fn active_set(&mut self, qp: &RecordedQp) -> Option<&[f64]> {
        self.active_set.solve(&qp.0, &mut self.x).then_some(&self.x)
    }

    /// Clarabel, with its set-up.
    pub fn clarabel(&mut self, qp: &RecordedQp) -> Option<&[f64]> {
        solve_with_clarabel(&qp.0, &mut self.x).then_some(&self.x)
    }
}
