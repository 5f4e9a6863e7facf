//! Derivatives of a bilinear model's tracking cost by one pass backwards in time.
//!
//! With eₖ the cost's gradient in the states at step k, the costate is λₖ = Cᵀeₖ + (A + Σⱼ uⱼBⱼ)ᵀλₖ₊₁.
//! The coupling Bⱼᵀλₖ₊₁ gives both the gradient in uⱼ, when multiplied by zₖ, and the second
//! derivative across uⱼ and zₖ, which the Gauss–Newton Hessian leaves out.

use super::predict::Predictor;
use super::problem::Shape;
use crate::math::{add_scaled, dot, vectorised, write_product};

/// The backward pass. As in [`Predictor`], vectors and matrices lack the constant's row.
#[derive(Clone, Debug)]
pub(super) struct Adjoint {
    shape: Shape,
    /// Aᵀ, then each Bⱼᵀ.
    transposed: Vec<f64>,
    costate: Vec<f64>,
    earlier: Vec<f64>,
    couplings: Vec<f64>,
    gradient: Vec<f64>,
}

impl Adjoint {
    pub fn new(shape: Shape) -> Self {
        let size = shape.lifted - 1;
        Self {
            shape,
            transposed: vec![0.0; (1 + shape.inputs) * size * size],
            costate: vec![0.0; size],
            earlier: vec![0.0; size],
            couplings: vec![0.0; shape.horizon * shape.inputs * size],
            gradient: vec![0.0; shape.variables()],
        }
    }

    /// Takes this step's matrices.
    pub fn load(&mut self, predictor: &Predictor) {
        let size = self.costate.len();
        for (transposed, matrix) in self.transposed.chunks_exact_mut(size * size).zip(predictor.matrices()) {
            for (row, out) in transposed.chunks_exact_mut(size).enumerate() {
                for (out, column) in out.iter_mut().zip(matrix[size..].chunks_exact(size)) {
                    *out = column[row];
                }
            }
        }
    }

    /// Runs the pass for `plan`, which must be the plan last rolled out.
    pub fn pull_back(&mut self, predictor: &Predictor, plan: &[f64], output_gradient: &[f64]) {
        vectorised(
            #[inline(always)]
            || self.run(predictor, plan, output_gradient),
        );
    }

    /// The cost's gradient in the plan.
    pub fn gradient(&self) -> &[f64] {
        &self.gradient
    }

    /// Bⱼᵀλₖ₊₁ for step k and input j.
    #[inline(always)]
    pub fn coupling(&self, step: usize, input: usize) -> &[f64] {
        let size = self.costate.len();
        &self.couplings[(step * self.shape.inputs + input) * size..][..size]
    }

    #[inline(always)]
    fn run(&mut self, predictor: &Predictor, plan: &[f64], output_gradient: &[f64]) {
        let Shape { states, inputs, .. } = self.shape;
        let size = self.costate.len();
        let (a, b) = self.transposed.split_at(size * size);
        self.costate.fill(0.0);
        self.gradient.fill(0.0);
        for index in (0..self.shape.moves()).rev() {
            for step in self.shape.steps_of(index).rev() {
                // λₖ₊₁ takes in its own step's Cᵀe, and then goes back through A.
                add_scaled(&mut self.costate[..states], 1.0, &output_gradient[step * states..][..states]);
                write_product(&mut self.earlier, a, &self.costate);
                for input in 0..inputs {
                    // It also goes back through uⱼBⱼ, and adds λₖ₊₁ᵀBⱼzₖ to the gradient in uⱼ.
                    let variable = index * inputs + input;
                    let coupling = &mut self.couplings[(step * inputs + input) * size..][..size];
                    write_product(coupling, &b[input * size * size..][..size * size], &self.costate);
                    add_scaled(&mut self.earlier, plan[variable], coupling);
                    self.gradient[variable] += dot(predictor.constant_column(input), &self.costate)
                        + dot(coupling, &predictor.lifted(step)[1..]);
                }
                std::mem::swap(&mut self.costate, &mut self.earlier);
            }
        }
    }
}
