//! Improves a plan by sequential quadratic programming. A linear model needs one iteration.

use super::condense::{Condenser, Hessian};
use super::limits::{LimitRows, violation};
use super::predict::Predictor;
use super::problem::{Problem, Variable};
use super::qp::{ActiveSet, BoxQp, solve_with_clarabel, solve_with_slacks};
use super::secant::Secant;
use super::{MpcSettings, Report, Solver, Status};
use crate::math::{all_finite, vectorised};
use crate::model::Form;

/// SQP has converged when no input changes by more than this many training deviations.
const STEP_TOLERANCE: f64 = 1e-3;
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

/// Where an iteration's change of plan came from.
#[derive(Clone, Copy, PartialEq)]
enum Answer {
    /// The active-set method. It passes no state limit.
    WithinLimits,
    /// The active-set method, with slacks for state limits. It only guides the search.
    Provisional,
    Clarabel,
}

/// The plan being improved, and the workspaces for it.
#[derive(Clone, Debug)]
pub(super) struct Sqp {
    pub predictor: Predictor,
    pub plan: Vec<f64>,
    pub qp: BoxQp,
    condenser: Condenser,
    active_set: ActiveSet,
    secant: Secant,
    change: Vec<f64>,
    trial: Vec<f64>,
}

impl Sqp {
    pub fn new(problem: &Problem, form: Form) -> Self {
        let size = problem.shape.variables();
        Self {
            predictor: Predictor::new(problem.shape, form),
            plan: vec![0.0; size],
            qp: BoxQp::new(size),
            condenser: Condenser::new(problem.shape, form),
            active_set: ActiveSet::new(size),
            secant: Secant::new(size),
            change: vec![0.0; size],
            trial: vec![0.0; size],
        }
    }

    /// Improves `plan`, which must be within the input limits, and counts the work in `report`.
    pub fn optimise(&mut self, problem: &Problem, settings: &MpcSettings, report: &mut Report) -> Status {
        self.condenser.load(&self.predictor);
        self.roll_out();
        let (mut keep_hessian, mut cost) = (false, None);
        while report.iterations < settings.max_iterations {
            report.iterations += 1;

            // Model the cost around the plan as ½dᵀHd + gᵀd, for a change of plan d.
            if report.iterations <= OPENING_ITERATIONS {
                self.condense(problem, Hessian::GaussNewton);
            } else if !(keep_hessian && self.recentre(problem)) {
                self.condense(problem, Hessian::Exact);
            }
            if !self.is_well_scaled(problem) {
                return Status::IllConditioned;
            }

            // Minimise that model within the limits.
            let Some(answer) = self.solve_qp(problem, settings, report) else {
                return Status::SolverFailed;
            };

            // It is exact for a linear Koopman model, and as good as exact for a tiny d: plan ← plan + d.
            if self.is_last_change() {
                report.violation = violation(problem, &self.predictor, &self.change);
                self.write_trial(problem, 1.0);
                std::mem::swap(&mut self.plan, &mut self.trial);
                return Status::Solved;
            }

            // Otherwise plan ← plan + αd, with α halved until the true cost does not rise.
            let before = cost.unwrap_or_else(|| problem.cost(&self.plan, self.predictor.outputs()));
            let Some((length, after)) = self.search_line(problem, before) else {
                self.roll_out();
                break;
            };
            cost = Some(after);

            // After a full step, BFGS can correct H in place of a rebuild. State limits need a fresh J.
            keep_hessian = length == 1.0 && answer == Answer::WithinLimits;
        }
        self.change.fill(0.0);
        report.violation = violation(problem, &self.predictor, &self.change);
        Status::IterationLimit
    }

    pub fn roll_out(&mut self) {
        roll_out(&mut self.predictor, &self.plan);
    }

    pub fn condense(&mut self, problem: &Problem, hessian: Hessian) {
        self.condenser.condense(problem, hessian, &mut self.predictor, &self.plan, &mut self.qp);
    }

    /// After a full step, takes the exact gradient and corrects the Hessian. Returns whether it could.
    fn recentre(&mut self, problem: &Problem) -> bool {
        self.secant.start(&self.qp);
        self.condenser.recentre(problem, &self.predictor, &self.plan, &mut self.qp);
        self.secant.update(&self.change, &mut self.qp)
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

    fn is_last_change(&self) -> bool {
        self.predictor.form() == Form::Linear
            || self.change.iter().all(|change| change.abs() <= STEP_TOLERANCE)
    }

    /// Finds `change`. When state limits bind, Clarabel solves the last program of the step, and the
    /// active-set method only tells it which limits matter.
    fn solve_qp(&mut self, problem: &Problem, settings: &MpcSettings, report: &mut Report) -> Option<Answer> {
        let mut limits = LimitRows::new(problem, &self.predictor);
        let mut guided = false;
        if settings.solver == Solver::Auto && self.active_set.solve(&self.qp, &mut self.change) {
            if !limits.add_passed(&self.change) {
                return Some(Answer::WithinLimits);
            }
            self.change.fill(0.0);
            limits.add_passed(&self.change);
            guided = limits.solve(solve_with_slacks, &self.qp, &mut self.change);
            if guided && report.iterations < settings.max_iterations && !self.is_last_change() {
                return Some(Answer::Provisional);
            }
        }
        if !guided {
            self.change.fill(0.0);
        }
        report.used_clarabel = true;
        let mut limits = LimitRows::new(problem, &self.predictor);
        limits.add_passed(&self.change);
        limits.solve(solve_with_clarabel, &self.qp, &mut self.change).then_some(Answer::Clarabel)
    }

    /// Takes the longest of the steps 1, ½, ¼, … that does not raise `cost`, if there is one.
    /// Returns its length and the new cost.
    fn search_line(&mut self, problem: &Problem, cost: f64) -> Option<(f64, f64)> {
        let mut length = 1.0;
        for _ in 0..=MAX_HALVINGS {
            self.write_trial(problem, length);
            roll_out(&mut self.predictor, &self.trial);
            let trial_cost = problem.cost(&self.trial, self.predictor.outputs());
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

fn roll_out(predictor: &mut Predictor, plan: &[f64]) {
    vectorised(
        #[inline(always)]
        || predictor.roll_out(plan),
    );
}
