//! The states that a plan leads to, and how they respond to a change of plan.
//!
//! The constant z₀ = 1 never changes, so the matrices here lack its row. While an input u is held,
//! either form of model is one matrix: z′ = (A + Σⱼ uⱼBⱼ)z. A linear model's Bⱼ has one column, the
//! constant's.
//!
//! The sensitivity Sₖ = ∂zₖ/∂plan has one column for each input of each move. It starts at zero, and
//! steps as Sₖ₊₁ = (A + Σⱼ uⱼBⱼ)Sₖ, plus Bⱼzₖ in the column of each input j of the move in hand.
//! The rows of S that belong to the states are the responses: the rows of J = ∂outputs/∂plan.

use super::prediction::Responses;
use super::problem::Shape;
use crate::math::{LANES, add_product, add_scaled, write_product, write_products, write_scaled_sum};
use crate::model::{Dynamics, Form};

/// Rolls plans out through a model, and linearises it along them.
#[derive(Clone, Debug)]
pub(super) struct Predictor {
    shape: Shape,
    form: Form,
    a: Vec<f64>,
    /// B₁, B₂, …
    b: Vec<f64>,
    /// A + Σⱼ uⱼBⱼ for the move in hand.
    held: Vec<f64>,
    /// z at steps 0 to the horizon.
    trajectory: Vec<f64>,
    /// The states in the trajectory, from step 1.
    outputs: Vec<f64>,
    /// Rows of ∂outputs/∂plan, `stride` apart. That matrix is block Toeplitz for a linear model, so
    /// only the last move's rows are kept: those of an earlier move are their tails.
    responses: Vec<f64>,
    stride: usize,
    /// The columns of ∂z/∂plan at one step, and at the next.
    sensitivities: [Vec<f64>; 2],
}

impl Predictor {
    pub fn new(shape: Shape, form: Form) -> Self {
        let size = shape.lifted - 1;
        let (columns, steps) = match form {
            Form::Linear => (shape.inputs, shape.block),
            Form::Bilinear => (shape.variables(), shape.horizon),
        };
        // Zeros follow each row, so that any tail of it can be read in whole vectors.
        let stride = shape.variables().next_multiple_of(LANES) + LANES;
        Self {
            shape,
            form,
            a: vec![0.0; size * shape.lifted],
            b: vec![0.0; size * form.input_terms(shape.lifted, shape.inputs)],
            held: vec![0.0; size * shape.lifted],
            trajectory: vec![1.0; shape.lifted * (shape.horizon + 1)],
            outputs: vec![0.0; shape.outputs()],
            responses: vec![0.0; steps * shape.states * stride],
            stride,
            sensitivities: [vec![0.0; size * columns], vec![0.0; size * columns]],
        }
    }

    pub fn form(&self) -> Form {
        self.form
    }

    /// Takes this step's matrices and lifted state.
    #[inline(always)]
    pub fn load(&mut self, dynamics: &Dynamics, z: &[f64]) {
        let Shape { lifted, inputs, .. } = self.shape;
        // A, without its first row.
        let a = dynamics.a.as_slice().chunks_exact(lifted);
        for (out, column) in self.a.chunks_exact_mut(lifted - 1).zip(a) {
            out.copy_from_slice(&column[1..]);
        }
        // The columns of B alternate between the inputs, so Bⱼ is every m-th of them from the j-th on.
        let length = self.b.len() / inputs;
        for (input, b) in self.b.chunks_exact_mut(length).enumerate() {
            let columns = dynamics.b.as_slice()[input * lifted..].chunks(inputs * lifted);
            for (out, column) in b.chunks_exact_mut(lifted - 1).zip(columns) {
                out.copy_from_slice(&column[1..lifted]);
            }
        }
        self.held.copy_from_slice(&self.a);
        self.trajectory[..lifted].copy_from_slice(z);
    }

    /// Predicts the states under `plan`.
    #[inline(always)]
    pub fn roll_out(&mut self, plan: &[f64]) {
        let Shape { lifted, states, inputs, .. } = self.shape;
        // zₖ₊₁ = (A + Σⱼ uⱼBⱼ)zₖ
        for (index, held) in plan.chunks_exact(inputs).enumerate() {
            self.hold(held);
            for step in self.shape.steps_of(index) {
                let (z, next) = self.trajectory[step * lifted..][..2 * lifted].split_at_mut(lifted);
                write_product(&mut next[1..], &self.held, z);
            }
        }
        // xₖ = Czₖ
        let predicted = self.trajectory[lifted..].chunks_exact(lifted);
        for (out, z) in self.outputs.chunks_exact_mut(states).zip(predicted) {
            out.copy_from_slice(&z[1..=states]);
        }
    }

    /// The states of the plan last rolled out, step by step.
    #[inline(always)]
    pub fn outputs(&self) -> &[f64] {
        &self.outputs
    }

    /// z at a step of the plan last rolled out.
    #[inline(always)]
    pub fn lifted(&self, step: usize) -> &[f64] {
        &self.trajectory[step * self.shape.lifted..][..self.shape.lifted]
    }

    /// A, then each Bⱼ.
    pub fn matrices(&self) -> impl Iterator<Item = &[f64]> {
        std::iter::once(self.a.as_slice()).chain(self.b.chunks_exact(self.b.len() / self.shape.inputs))
    }

    /// The first column of a bilinear model's Bⱼ.
    #[inline(always)]
    pub fn constant_column(&self, input: usize) -> &[f64] {
        &self.b[input * self.a.len()..][..self.shape.lifted - 1]
    }

    /// Finds a linear model's responses. It answers every move alike, so the first move says it all.
    #[inline(always)]
    pub fn linearise_linear(&mut self) {
        let Shape { states, inputs, .. } = self.shape;
        let moves = self.shape.moves();
        for index in 0..moves {
            for (phase, step) in self.shape.steps_of(index).enumerate() {
                // The first move acts on move `index` as move `moves − 1 − index` acts on the last,
                // so its responses are stored in that move's columns of the last move's rows.
                let (row, column) = (phase * states, (moves - 1 - index) * inputs);
                self.propagate(index, step, inputs, row * self.stride + column);
            }
        }
    }

    /// Finds a bilinear model's responses around `plan`, which must be the plan last rolled out.
    /// `observe` sees each move, each of its steps, and the columns of ∂z/∂plan that are not zero there.
    #[inline(always)]
    pub fn linearise_bilinear(&mut self, plan: &[f64], mut observe: impl FnMut(usize, usize, &[f64])) {
        let Shape { lifted, states, inputs, .. } = self.shape;
        let mut columns = 0;
        for (index, held) in plan.chunks_exact(inputs).enumerate() {
            self.hold(held);
            for step in self.shape.steps_of(index) {
                observe(index, step, &self.sensitivities[0][..columns * (lifted - 1)]);
                columns = (index + 1) * inputs;
                self.propagate(index, step, columns, step * states * self.stride);
            }
        }
    }

    /// The rows of ∂outputs/∂plan for the steps of one move.
    #[inline(always)]
    pub fn responses(&self, index: usize) -> Responses<'_> {
        let Shape { states, inputs, block, .. } = self.shape;
        let length = (index + 1) * inputs;
        let start = match self.form {
            Form::Linear => self.shape.variables() - length,
            Form::Bilinear => index * block * states * self.stride,
        };
        Responses { values: &self.responses[start..], stride: self.stride, length }
    }

    /// Writes A + Σⱼ uⱼBⱼ. A linear model changes only its first column.
    #[inline(always)]
    fn hold(&mut self, inputs: &[f64]) {
        let length = self.b.len() / inputs.len();
        write_scaled_sum(&mut self.held[..length], &self.a[..length], inputs[0], &self.b[..length]);
        for (input, &u) in inputs.iter().enumerate().skip(1) {
            add_scaled(&mut self.held[..length], u, &self.b[input * length..][..length]);
        }
    }

    /// Steps the first `columns` of S through one step of move `index`, and writes their states into
    /// the responses from `offset` on.
    #[inline(always)]
    fn propagate(&mut self, index: usize, step: usize, columns: usize, offset: usize) {
        let Shape { lifted, states, inputs, block, .. } = self.shape;
        let size = lifted - 1;
        let [current, next] = &mut self.sensitivities;

        // S′ = (A + Σⱼ uⱼBⱼ)S. The columns of the move in hand are zero until it has had a step.
        let of_earlier_moves = (index * inputs).min(columns);
        let carried = if step == index * block { of_earlier_moves } else { columns };
        write_products(next, &self.held[size..], size, &current[..carried * size]);

        // The columns of the move in hand gain Bⱼz, which in a linear model is Bⱼ itself.
        let terms = if self.form == Form::Linear { 1 } else { lifted };
        let z = &self.trajectory[step * lifted..][..terms];
        for (column, b) in (of_earlier_moves..columns).zip(self.b.chunks_exact(size * terms)) {
            let next = &mut next[column * size..][..size];
            if column < carried { add_product(next, b, z) } else { write_product(next, b, z) }
        }

        // This step's rows of J are C·S′.
        for state in 0..states {
            let row = &mut self.responses[offset + state * self.stride..][..columns];
            for (column, entry) in row.iter_mut().enumerate() {
                *entry = next[column * size + state];
            }
        }
        std::mem::swap(current, next);
    }
}
