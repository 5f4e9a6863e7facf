//! Improves a plan by sequential quadratic programming. A linear model needs one iteration.

use super::condense::condense;
use super::predict::Predictor;
use super::problem::Problem;
use super::qp::{ActiveSet, BoxQp, SoftRow, solve_with_clarabel};
use super::{MpcSettings, Report, Solver, Status};
use crate::math::{add_scaled, vectorised};
use crate::model::Form;

const STEP_TOLERANCE: f64 = 1e-4;

#[derive(Clone, Debug)]
pub(super) struct Sqp {
    pub predictor: Predictor,
    pub plan: Vec<f64>,
    pub outputs: Vec<f64>,
    qp: BoxQp,
    active_set: ActiveSet,
    change: Vec<f64>,
    trial: Vec<f64>,
}

impl Sqp {
    pub fn new(problem: &Problem, form: Form) -> Self {
        let size = problem.shape.variables();
        Self {
            predictor: Predictor::new(problem.shape, form),
            plan: vec![0.0; size],
            outputs: vec![0.0; problem.shape.outputs()],
            qp: BoxQp::new(size),
            active_set: ActiveSet::new(size),
            change: vec![0.0; size],
            trial: vec![0.0; size],
        }
    }

    pub fn optimise(&mut self, problem: &Problem, settings: &MpcSettings, report: &mut Report) -> Status {
        vectorised(
            #[inline(always)]
            || self.predictor.roll_out(&self.plan),
        );
        while report.iterations < settings.max_iterations {
            report.iterations += 1;
            vectorised(
                #[inline(always)]
                || {
                    self.predictor.linearise(&self.plan);
                    condense(problem, &self.predictor, &self.plan, &mut self.outputs, &mut self.qp);
                },
            );
            if !super::all_finite(&self.qp.hessian) || !super::all_finite(&self.qp.gradient) {
                return Status::IllConditioned;
            }
            if !self.solve_qp(problem, settings.solver, report) {
                return Status::SolverFailed;
            }
            if self.predictor.form() == Form::Linear || self.change.iter().all(|d| d.abs() <= STEP_TOLERANCE)
            {
                self.try_step(problem, 1.0);
                std::mem::swap(&mut self.plan, &mut self.trial);
                return Status::Solved;
            }
            let cost = problem.cost(&self.plan, &self.predictor.outputs);
            let mut length = 1.0;
            loop {
                self.try_step(problem, length);
                vectorised(
                    #[inline(always)]
                    || self.predictor.roll_out(&self.trial),
                );
                if problem.cost(&self.trial, &self.predictor.outputs) <= cost * (1.0 + 1e-10) {
                    break;
                }
                length *= 0.5;
                if length < 1e-4 {
                    return Status::IterationLimit;
                }
            }
            std::mem::swap(&mut self.plan, &mut self.trial);
        }
        Status::IterationLimit
    }

    fn try_step(&mut self, problem: &Problem, length: f64) {
        for (i, &[lower, upper]) in problem.input_limits.iter().cycle().take(self.plan.len()).enumerate() {
            let change = length * self.change[i];
            self.trial[i] = if change <= self.qp.lower[i] {
                lower
            } else if change >= self.qp.upper[i] {
                upper
            } else {
                (self.plan[i] + change).clamp(lower, upper)
            };
        }
    }

    fn solve_qp(&mut self, problem: &Problem, solver: Solver, report: &mut Report) -> bool {
        let mut solved = solver == Solver::Auto
            && vectorised(
                #[inline(always)]
                || self.active_set.solve(&self.qp, &mut self.change),
            );
        let (mut rows, mut known) = (Vec::new(), Vec::new());
        let outputs = self.outputs.len();
        loop {
            if !solved {
                report.used_clarabel = true;
                if !solve_with_clarabel(&self.qp, &rows, &mut self.change) {
                    return false;
                }
            }
            if problem.state_limits.is_empty() {
                return true;
            }
            self.outputs.copy_from_slice(&self.predictor.outputs);
            for (variable, &change) in self.change.iter().enumerate() {
                let response = self.predictor.response(variable);
                add_scaled(&mut self.outputs[outputs - response.len()..], change, response);
            }
            let before = rows.len();
            for (index, excess) in problem.excesses(&self.outputs) {
                if !known.contains(&(index, excess > 0.0)) {
                    known.push((index, excess > 0.0));
                    let factor = problem.limit_weight.sqrt().copysign(excess);
                    let normal = (0..self.change.len()).map(|variable| {
                        let response = self.predictor.response(variable);
                        (index + response.len())
                            .checked_sub(outputs)
                            .map_or(0.0, |place| factor * response[place])
                    });
                    let bound = factor * (self.outputs[index] - excess - self.predictor.outputs[index]);
                    rows.push(SoftRow { normal: normal.collect(), bound });
                }
            }
            if rows.len() == before {
                return true;
            }
            solved = false;
        }
    }
}
