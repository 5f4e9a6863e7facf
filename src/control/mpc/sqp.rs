//! Improves a plan by sequential quadratic programming. A linear model needs one iteration.

use super::limits::{violation, write_soft_rows};
use super::prediction::{Hessian, Prediction};
use super::problem::{Problem, Variable};
use super::qp::{ActiveSet, Qp, solve_with_clarabel};
use super::secant::Secant;
use super::settings::{MpcSettings, Solver};
use crate::control::report::{Report, Status};
use crate::math::all_finite;

/// SQP has converged when no input changes by more than this many training deviations.
const STEP_TOLERANCE: f64 = 1e-3;
/// While a state limit binds, it has also converged when an iteration gains less than this share of the cost.
const STALL: f64 = 1e-5;
/// The first iterations each build a Gauss–Newton Hessian. The plan still moves far then, and a kept
/// Hessian or the outputs' curvature would mislead them.
const OPENING_ITERATIONS: usize = 2;
/// The line search halves a step at most this often.
const MAX_HALVINGS: usize = 12;
/// A rise in cost below this share of it is rounding.
const COST_TOLERANCE: f64 = 1e-10;
/// When an input's first move has this many times the curvature of its last, the rounding error of
/// the one is as large as the other.
const MAX_CURVATURE_RATIO: f64 = 1e15;

/// The plan being improved, and the workspaces for it.
#[derive(Clone, Debug)]
pub(super) struct Sqp {
    pub plan: Vec<f64>,
    pub qp: Qp,
    active_set: ActiveSet,
    secant: Secant,
    change: Vec<f64>,
    trial: Vec<f64>,
}

impl Sqp {
    pub fn new(problem: &Problem) -> Self {
        let size = problem.shape.variables();
        let qp = Qp::new(size, problem.enforced_limits.len());
        Self {
            plan: vec![0.0; size],
            active_set: ActiveSet::like(&qp),
            secant: Secant::new(size),
            change: vec![0.0; size],
            trial: vec![0.0; size],
            qp,
        }
    }

    /// Improves `plan`, which must be within the input limits, and counts the work in `report`.
    pub fn optimise(
        &mut self,
        problem: &Problem,
        prediction: &mut dyn Prediction,
        settings: &MpcSettings,
        report: &mut Report,
    ) -> Status {
        prediction.roll_out(&self.plan);
        let (mut status, mut keep_hessian, mut cost) = (Status::IterationLimit, false, None);
        while report.iterations < settings.max_iterations {
            report.iterations += 1;

            // Model the cost around the plan as ½dᵀHd + gᵀd and the limits' penalty, for a change of plan d.
            if report.iterations <= OPENING_ITERATIONS {
                prediction.condense(problem, Hessian::GaussNewton, &self.plan, &mut self.qp);
            } else if !(keep_hessian && self.recentre(problem, prediction)) {
                prediction.condense(problem, Hessian::Exact, &self.plan, &mut self.qp);
            }
            write_soft_rows(problem, prediction, &mut self.qp);
            if !self.is_well_scaled(problem) {
                return Status::IllConditioned;
            }

            // Minimise that within the input limits. Clarabel takes what the active-set method cannot.
            let is_fast =
                settings.solver == Solver::Auto && self.active_set.solve(&self.qp, &mut self.change);
            report.used_clarabel |= !is_fast;
            if !is_fast && !solve_with_clarabel(&self.qp, &mut self.change) {
                return Status::SolverFailed;
            }

            // The program is exact for a linear model, and as good as exact for a tiny d: plan ← plan + d.
            if prediction.is_linear() || self.change.iter().all(|change| change.abs() <= STEP_TOLERANCE) {
                report.violation = violation(problem, prediction, &self.change);
                self.write_trial(problem, 1.0);
                std::mem::swap(&mut self.plan, &mut self.trial);
                return Status::Solved;
            }

            // Otherwise plan ← plan + αd, with α halved until the true cost does not rise.
            let before = cost.unwrap_or_else(|| problem.cost(&self.plan, prediction.outputs()));
            let Some((length, after)) = self.search_line(problem, prediction, before) else {
                prediction.roll_out(&self.plan);
                break;
            };
            cost = Some(after);

            // Along a binding limit the cost can lie in a curved valley, so flat that d never gets small.
            let binds = problem.passes_a_limit(prediction.outputs());
            if binds && report.iterations > OPENING_ITERATIONS && before - after <= STALL * before {
                status = Status::Solved;
                break;
            }

            // After a full step, BFGS can correct H in place of a rebuild. State limits need a fresh J.
            keep_hessian = length == 1.0 && is_fast && !self.active_set.passes_a_limit();
        }
        self.change.fill(0.0);
        report.violation = violation(problem, prediction, &self.change);
        status
    }

    /// After a full step, takes the exact gradient and corrects the Hessian. Returns whether it could.
    fn recentre(&mut self, problem: &Problem, prediction: &mut dyn Prediction) -> bool {
        self.secant.start(&self.qp);
        prediction.recentre(problem, &self.plan, &mut self.qp)
            && self.secant.update(&self.change, &mut self.qp)
    }

    /// An unstable model makes early moves count exponentially more than late ones, or overflows.
    fn is_well_scaled(&self, problem: &Problem) -> bool {
        let curvature = |i: usize| self.qp.hessian[(i, i)];
        let (size, inputs) = (self.plan.len(), problem.shape.inputs);
        all_finite(&self.qp.gradient)
            && (0..size).all(|i| curvature(i).is_finite())
            && (0..inputs).all(|input| {
                let last = curvature(size - inputs + input);
                last <= 0.0 || curvature(input) < MAX_CURVATURE_RATIO * last
            })
    }

    /// Takes the longest of the steps 1, ½, ¼, … that does not raise `cost`, if there is one.
    /// Returns its length and the new cost.
    fn search_line(
        &mut self,
        problem: &Problem,
        prediction: &mut dyn Prediction,
        cost: f64,
    ) -> Option<(f64, f64)> {
        let mut length = 1.0;
        for _ in 0..=MAX_HALVINGS {
            self.write_trial(problem, length);
            prediction.roll_out(&self.trial);
            let trial_cost = problem.cost(&self.trial, prediction.outputs());
            if trial_cost <= cost * (1.0 + COST_TOLERANCE) {
                std::mem::swap(&mut self.plan, &mut self.trial);
                return Some((length, trial_cost));
            }
            length *= 0.5;
        }
        None
    }

    /// trial = plan + length·change. An input that reaches a limit lands exactly on it, so that the
    /// next solve starts with it held.
    fn write_trial(&mut self, problem: &Problem, length: f64) {
        for (i, (trial, &Variable { lower, upper, .. })) in
            self.trial.iter_mut().zip(&problem.variables).enumerate()
        {
            *trial = match length * self.change[i] {
                change if change <= self.qp.lower[i] => lower,
                change if change >= self.qp.upper[i] => upper,
                change => (self.plan[i] + change).clamp(lower, upper),
            };
        }
    }
}
