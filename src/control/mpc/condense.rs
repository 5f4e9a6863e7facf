//! Eliminates the states, leaving a quadratic program in the change of plan.
//!
//! With J = ∂outputs/∂plan, the tracking cost has the gradient JᵀQ(outputs − reference). Its Hessian
//! is JᵀQJ for a linear model; a bilinear model adds the curvature of the outputs themselves.

use super::prediction::Responses;
use super::problem::{Problem, Shape};
use super::qp::Qp;
use crate::math::{LANES, Symmetric, add_strided_product};

/// The workspace for the tracking cost's gradient.
#[derive(Clone, Debug)]
pub(super) struct Condenser {
    /// e = Q(outputs − reference), the gradient in the outputs.
    errors: Vec<f64>,
    /// Jᵀe, padded to whole vectors.
    gradient: Vec<f64>,
}

impl Condenser {
    pub fn new(shape: Shape) -> Self {
        Self {
            errors: vec![0.0; shape.outputs()],
            gradient: vec![0.0; shape.variables().next_multiple_of(LANES)],
        }
    }

    /// Finds e, and keeps it.
    #[inline(always)]
    pub fn weigh_errors(&mut self, problem: &Problem, outputs: &[f64]) -> &[f64] {
        let pairs = outputs.iter().zip(&problem.reference);
        for ((error, weight), (output, reference)) in
            self.errors.iter_mut().zip(&problem.output_weights).zip(pairs)
        {
            *error = weight * (output - reference);
        }
        &self.errors
    }

    /// Writes Jᵀe. Here and below, `responses` gives the rows of J for a move.
    #[inline(always)]
    pub fn write_tracking_gradient<'a>(
        &mut self,
        shape: Shape,
        responses: impl Fn(usize) -> Responses<'a>,
        gradient: &mut [f64],
    ) {
        self.gradient.fill(0.0);
        for (index, errors) in self.errors.chunks(shape.outputs_per_move()).enumerate() {
            let rows = responses(index);
            let padded = &mut self.gradient[..rows.length.next_multiple_of(LANES)];
            add_strided_product(padded, rows.values, rows.stride, errors);
        }
        gradient.copy_from_slice(&self.gradient[..gradient.len()]);
    }
}

/// JᵀQJ, from the rows of J move by move.
#[inline(always)]
pub(super) fn add_dense_hessian<'a>(
    problem: &Problem,
    responses: impl Fn(usize) -> Responses<'a>,
    hessian: &mut Symmetric,
) {
    for (index, weights) in problem.output_weights.chunks(problem.shape.outputs_per_move()).enumerate() {
        add_rows(hessian, responses(index), weights);
    }
}

/// JᵀQJ of a linear model. Delaying two moves by one block delays their responses, and only loses the last block of steps.
/// So each entry is that block's share plus the entry one move further down the diagonal.
#[inline(always)]
pub(super) fn add_toeplitz_hessian<'a>(
    problem: &Problem,
    responses: impl Fn(usize) -> Responses<'a>,
    hessian: &mut Symmetric,
) {
    let Shape { states, inputs, .. } = problem.shape;
    let last = problem.shape.moves() - 1;
    let last_rows = problem.shape.steps_of(last).len() * states;
    let (of_last, of_previous) = problem.move_weights.split_at(last_rows);
    add_rows(hessian, responses(last), of_last);
    if !of_previous.is_empty() {
        add_rows(hessian, responses(last - 1).skip(last_rows), of_previous);
    }
    hessian.accumulate_diagonals(inputs);
    if problem.terminal_extra.iter().any(|&weight| weight != 0.0) {
        add_rows(hessian, responses(last).skip(last_rows - states), &problem.terminal_extra);
    }
}

#[inline(always)]
fn add_rows(hessian: &mut Symmetric, rows: Responses, weights: &[f64]) {
    hessian.add_outer_products(rows.values, rows.stride, rows.length, weights);
}

pub(super) fn add_input_hessian(problem: &Problem, hessian: &mut Symmetric) {
    for (now, variable) in problem.variables.iter().enumerate() {
        hessian[(now, now)] += variable.effort_weight + variable.rate_weight;
        if let Some(before) = now.checked_sub(problem.shape.inputs) {
            hessian[(before, before)] += variable.rate_weight;
            hessian[(now, before)] -= variable.rate_weight;
        }
    }
}

pub(super) fn add_input_gradient_and_bounds(problem: &Problem, plan: &[f64], qp: &mut Qp) {
    for (now, variable) in problem.variables.iter().enumerate() {
        let pull = variable.rate_weight * problem.change_at(plan, now);
        qp.gradient[now] += variable.effort_weight * plan[now] + pull;
        if let Some(before) = now.checked_sub(problem.shape.inputs) {
            qp.gradient[before] -= pull;
        }
        (qp.lower[now], qp.upper[now]) = (variable.lower - plan[now], variable.upper - plan[now]);
    }
}
