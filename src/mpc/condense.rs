//! Eliminates the states, leaving a quadratic program in the change of plan.
//!
//! With J = ∂outputs/∂plan, the tracking cost has the gradient JᵀQ(outputs − reference) and the
//! Gauss–Newton Hessian JᵀQJ, which is exact for a linear model.

use super::predict::{Predictor, Responses};
use super::problem::{Problem, Shape};
use super::qp::BoxQp;
use crate::math::{LANES, Symmetric, add_strided_product};
use crate::model::Form;

/// Builds the quadratic program around a plan that has been rolled out and linearised.
#[derive(Clone, Debug)]
pub(super) struct Condenser {
    /// One weight for each output.
    weights: Vec<f64>,
    /// The gradient, padded to whole vectors.
    gradient: Vec<f64>,
}

impl Condenser {
    pub fn new(shape: Shape) -> Self {
        Self {
            weights: vec![0.0; shape.outputs()],
            gradient: vec![0.0; shape.variables().next_multiple_of(LANES)],
        }
    }

    #[inline(always)]
    pub fn condense(&mut self, problem: &Problem, predictor: &Predictor, plan: &[f64], qp: &mut BoxQp) {
        qp.hessian.clear();
        match predictor.form() {
            Form::Linear => self.add_toeplitz_hessian(problem, predictor, &mut qp.hessian),
            Form::Bilinear => {
                let moves = problem.output_weights.chunks(problem.shape.block * problem.shape.states);
                for (index, weights) in moves.enumerate() {
                    add_rows(&mut qp.hessian, predictor.responses(index), weights);
                }
            }
        }
        self.write_tracking_gradient(problem, predictor, &mut qp.gradient);
        add_input_terms(problem, plan, qp);
    }

    /// Delaying two moves by one block delays their responses, and only loses the last block of
    /// steps. So each entry is that block's share plus the entry one move further down the diagonal.
    #[inline(always)]
    fn add_toeplitz_hessian(&mut self, problem: &Problem, predictor: &Predictor, hessian: &mut Symmetric) {
        let Shape { states, inputs, block, .. } = problem.shape;
        let last = problem.shape.moves() - 1;
        let last_rows = problem.shape.steps_of(last).len() * states;
        let (of_last, of_previous) = problem.state_weights.split_at(last_rows);
        add_rows(hessian, predictor.responses(last), of_last);
        if last_rows < block * states {
            add_rows(hessian, predictor.responses(last - 1).skip(last_rows), of_previous);
        }
        hessian.accumulate_diagonals(inputs);
        if problem.terminal_weight != 1.0 {
            let extra = &mut self.weights[..states];
            for (extra, weight) in extra.iter_mut().zip(&problem.state_weights) {
                *extra = (problem.terminal_weight - 1.0) * weight;
            }
            add_rows(hessian, predictor.responses(last).skip(last_rows - states), extra);
        }
    }

    #[inline(always)]
    fn write_tracking_gradient(&mut self, problem: &Problem, predictor: &Predictor, gradient: &mut [f64]) {
        let errors = predictor.outputs().iter().zip(&problem.reference);
        for ((out, weight), (output, reference)) in
            self.weights.iter_mut().zip(&problem.output_weights).zip(errors)
        {
            *out = weight * (output - reference);
        }
        self.gradient.fill(0.0);
        for (index, errors) in self.weights.chunks(problem.shape.block * problem.shape.states).enumerate() {
            let rows = predictor.responses(index);
            let padded = &mut self.gradient[..rows.length.next_multiple_of(LANES)];
            add_strided_product(padded, rows.values, rows.stride, errors);
        }
        gradient.copy_from_slice(&self.gradient[..gradient.len()]);
    }
}

#[inline(always)]
fn add_rows(hessian: &mut Symmetric, rows: Responses, weights: &[f64]) {
    hessian.add_outer_products(rows.values, rows.stride, rows.length, weights);
}

/// Adds the costs of effort and of change, and sets the bounds.
#[inline(always)]
fn add_input_terms(problem: &Problem, plan: &[f64], qp: &mut BoxQp) {
    let inputs = problem.shape.inputs;
    for index in 0..problem.shape.moves() {
        let steps = problem.shape.steps_of(index).len() as f64;
        for input in 0..inputs {
            let (effort, rate) = (steps * problem.input_weights[input], problem.rate_weights[input]);
            let now = index * inputs + input;
            let before = now.checked_sub(inputs);
            let pull = rate * (plan[now] - before.map_or(problem.last_input[input], |before| plan[before]));
            qp.gradient[now] += effort * plan[now] + pull;
            qp.hessian[(now, now)] += effort + rate;
            if let Some(before) = before {
                qp.gradient[before] -= pull;
                qp.hessian[(before, before)] += rate;
                qp.hessian[(now, before)] -= rate;
            }
            let [lower, upper] = problem.input_limits[input];
            (qp.lower[now], qp.upper[now]) = (lower - plan[now], upper - plan[now]);
        }
    }
}
