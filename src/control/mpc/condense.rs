//! Eliminates the states, leaving a quadratic program in the change of plan.
//!
//! With J = ∂outputs/∂plan, the tracking cost has the gradient JᵀQ(outputs − reference). Its Hessian
//! is JᵀQJ for a linear model; a bilinear model adds the [`Curvature`] of the outputs themselves.

use super::curvature::Curvature;
use super::predict::{Predictor, Responses};
use super::problem::{Problem, Shape};
use super::qp::BoxQp;
use crate::math::{LANES, Symmetric, add_strided_product, vectorised};
use crate::model::Form;

/// Which Hessian to build. For a linear model the two are the same.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Hessian {
    /// JᵀQJ.
    GaussNewton,
    /// JᵀQJ, and as much of the curvature as leaves it convex.
    Exact,
}

/// Builds the quadratic program around a plan that has been rolled out.
#[derive(Clone, Debug)]
pub(super) struct Condenser {
    /// The tracking cost's gradient in the outputs.
    output_gradient: Vec<f64>,
    /// The gradient, padded to whole vectors.
    gradient: Vec<f64>,
    /// For a bilinear model.
    curvature: Option<Curvature>,
}

impl Condenser {
    pub fn new(shape: Shape, form: Form) -> Self {
        Self {
            output_gradient: vec![0.0; shape.outputs()],
            gradient: vec![0.0; shape.variables().next_multiple_of(LANES)],
            curvature: (form == Form::Bilinear).then(|| Curvature::new(shape)),
        }
    }

    /// Takes this step's matrices.
    pub fn load(&mut self, predictor: &Predictor) {
        if let Some(curvature) = &mut self.curvature {
            curvature.adjoint.load(predictor);
        }
    }

    /// Writes the whole program, and leaves `predictor` linearised around `plan`.
    pub fn condense(
        &mut self,
        problem: &Problem,
        hessian: Hessian,
        predictor: &mut Predictor,
        plan: &[f64],
        qp: &mut BoxQp,
    ) {
        vectorised(
            #[inline(always)]
            || {
                // e = Q(outputs − reference)
                self.write_output_gradient(problem, predictor);

                // J = ∂outputs/∂plan
                let mut curvature = self.curvature.as_mut().filter(|_| hessian == Hessian::Exact);
                match (&mut curvature, predictor.form()) {
                    (Some(curvature), _) => {
                        curvature.linearise(problem, predictor, plan, &self.output_gradient)
                    }
                    (None, Form::Bilinear) => predictor.linearise_bilinear(plan, |_, _, _| ()),
                    (None, Form::Linear) => predictor.linearise_linear(),
                }

                // H = JᵀQJ + R + DᵀSD, where D takes each move from the next and S weighs those changes.
                qp.hessian.clear();
                match predictor.form() {
                    Form::Linear => add_toeplitz_hessian(problem, predictor, &mut qp.hessian),
                    Form::Bilinear => add_dense_hessian(problem, predictor, &mut qp.hessian),
                }
                add_input_hessian(problem, &mut qp.hessian);
                if let Some(curvature) = curvature {
                    curvature.add_while_convex(&mut qp.hessian);
                }

                // g = Jᵀe + R·plan + DᵀSD·plan, and the bounds as seen from the plan.
                self.write_tracking_gradient(problem.shape, predictor, &mut qp.gradient);
                add_input_gradient_and_bounds(problem, plan, qp);
            },
        );
    }

    /// Moves a bilinear model's program to a new plan but keeps its Hessian, which is the dear part.
    pub fn recentre(&mut self, problem: &Problem, predictor: &Predictor, plan: &[f64], qp: &mut BoxQp) {
        self.write_output_gradient(problem, predictor);
        if let Some(curvature) = &mut self.curvature {
            curvature.adjoint.pull_back(predictor, plan, &self.output_gradient);
            qp.gradient.copy_from_slice(curvature.adjoint.gradient());
            add_input_gradient_and_bounds(problem, plan, qp);
        }
    }

    #[inline(always)]
    fn write_output_gradient(&mut self, problem: &Problem, predictor: &Predictor) {
        let errors = predictor.outputs().iter().zip(&problem.reference);
        for ((gradient, weight), (output, reference)) in
            self.output_gradient.iter_mut().zip(&problem.output_weights).zip(errors)
        {
            *gradient = weight * (output - reference);
        }
    }

    #[inline(always)]
    fn write_tracking_gradient(&mut self, shape: Shape, predictor: &Predictor, gradient: &mut [f64]) {
        self.gradient.fill(0.0);
        for (index, of_move) in self.output_gradient.chunks(shape.outputs_per_move()).enumerate() {
            let rows = predictor.responses(index);
            let padded = &mut self.gradient[..rows.length.next_multiple_of(LANES)];
            add_strided_product(padded, rows.values, rows.stride, of_move);
        }
        gradient.copy_from_slice(&self.gradient[..gradient.len()]);
    }
}

/// JᵀQJ, from the rows of J move by move.
#[inline(always)]
fn add_dense_hessian(problem: &Problem, predictor: &Predictor, hessian: &mut Symmetric) {
    for (index, weights) in problem.output_weights.chunks(problem.shape.outputs_per_move()).enumerate() {
        add_rows(hessian, predictor.responses(index), weights);
    }
}

/// JᵀQJ of a linear model. Delaying two moves by one block delays their responses, and only loses the last block of steps.
/// So each entry is that block's share plus the entry one move further down the diagonal.
#[inline(always)]
fn add_toeplitz_hessian(problem: &Problem, predictor: &Predictor, hessian: &mut Symmetric) {
    let Shape { states, inputs, .. } = problem.shape;
    let last = problem.shape.moves() - 1;
    let last_rows = problem.shape.steps_of(last).len() * states;
    let (of_last, of_previous) = problem.move_weights.split_at(last_rows);
    add_rows(hessian, predictor.responses(last), of_last);
    if !of_previous.is_empty() {
        add_rows(hessian, predictor.responses(last - 1).skip(last_rows), of_previous);
    }
    hessian.accumulate_diagonals(inputs);
    if problem.terminal_extra.iter().any(|&weight| weight != 0.0) {
        add_rows(hessian, predictor.responses(last).skip(last_rows - states), &problem.terminal_extra);
    }
}

#[inline(always)]
fn add_rows(hessian: &mut Symmetric, rows: Responses, weights: &[f64]) {
    hessian.add_outer_products(rows.values, rows.stride, rows.length, weights);
}

fn add_input_hessian(problem: &Problem, hessian: &mut Symmetric) {
    for (now, variable) in problem.variables.iter().enumerate() {
        hessian[(now, now)] += variable.effort_weight + variable.rate_weight;
        if let Some(before) = now.checked_sub(problem.shape.inputs) {
            hessian[(before, before)] += variable.rate_weight;
            hessian[(now, before)] -= variable.rate_weight;
        }
    }
}

fn add_input_gradient_and_bounds(problem: &Problem, plan: &[f64], qp: &mut BoxQp) {
    for (now, variable) in problem.variables.iter().enumerate() {
        let pull = variable.rate_weight * problem.change_at(plan, now);
        qp.gradient[now] += variable.effort_weight * plan[now] + pull;
        if let Some(before) = now.checked_sub(problem.shape.inputs) {
            qp.gradient[before] -= pull;
        }
        (qp.lower[now], qp.upper[now]) = (variable.lower - plan[now], variable.upper - plan[now]);
    }
}
