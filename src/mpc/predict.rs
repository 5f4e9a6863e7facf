//! The states that a plan leads to, and how they respond to a change of plan.
//!
//! The constant z₀ = 1 never changes, so everything here works on the rest of z.

use super::problem::Shape;
use crate::math::{add_product, add_scaled};
use crate::model::{Dynamics, Form};

/// Rolls plans out through a model.
#[derive(Clone, Debug)]
pub(super) struct Predictor {
    shape: Shape,
    form: Form,
    a: Vec<f64>,
    b: Vec<f64>,
    held: Vec<f64>,
    trajectory: Vec<f64>,
    pub outputs: Vec<f64>,
    responses: Vec<f64>,
    lifted_responses: Vec<f64>,
    next: Vec<f64>,
}

impl Predictor {
    pub fn new(shape: Shape, form: Form) -> Self {
        let size = shape.lifted - 1;
        let columns = if form == Form::Linear { shape.inputs } else { shape.variables() };
        Self {
            shape,
            form,
            a: vec![0.0; size * shape.lifted],
            b: vec![0.0; size * form.input_terms(shape.lifted, shape.inputs)],
            held: vec![0.0; size * shape.lifted],
            trajectory: vec![1.0; shape.lifted * (shape.horizon + 1)],
            outputs: vec![0.0; shape.outputs()],
            responses: vec![0.0; shape.outputs() * columns],
            lifted_responses: vec![0.0; size * columns],
            next: vec![0.0; size],
        }
    }

    pub fn form(&self) -> Form {
        self.form
    }

    #[inline(always)]
    pub fn load(&mut self, dynamics: &Dynamics, z: &[f64]) {
        let (lifted, size) = (self.shape.lifted, self.shape.lifted - 1);
        for column in 0..lifted {
            self.a[column * size..][..size]
                .copy_from_slice(&dynamics.a.as_slice()[column * lifted..][1..lifted]);
        }
        // Regrouped by input: Bⱼ multiplies z·uⱼ.
        let terms = dynamics.b.ncols() / self.shape.inputs;
        for (column, values) in dynamics.b.as_slice().chunks_exact(lifted).enumerate() {
            let place = column % self.shape.inputs * terms + column / self.shape.inputs;
            self.b[place * size..][..size].copy_from_slice(&values[1..]);
        }
        self.held.copy_from_slice(&self.a);
        self.trajectory[..lifted].copy_from_slice(z);
    }

    #[inline(always)]
    fn hold(&mut self, inputs: &[f64]) {
        let length = self.b.len() / inputs.len();
        self.held[..length].copy_from_slice(&self.a[..length]);
        for (b, &u) in self.b.chunks_exact(length).zip(inputs) {
            add_scaled(&mut self.held, u, b);
        }
    }

    #[inline(always)]
    pub fn roll_out(&mut self, plan: &[f64]) {
        let Shape { lifted, states, inputs, .. } = self.shape;
        for (index, inputs) in plan.chunks_exact(inputs).enumerate() {
            self.hold(inputs);
            for step in self.shape.steps_of(index) {
                let (z, next) = self.trajectory[step * lifted..][..2 * lifted].split_at_mut(lifted);
                next[1..].fill(0.0);
                add_product(&mut next[1..], &self.held, z);
                self.outputs[step * states..][..states].copy_from_slice(&next[1..=states]);
            }
        }
    }

    #[inline(always)]
    pub fn linearise(&mut self, plan: &[f64]) {
        let Shape { lifted, states, inputs, .. } = self.shape;
        let (size, outputs, length) = (lifted - 1, self.shape.outputs(), self.b.len() / inputs);
        self.lifted_responses.fill(0.0);
        for (index, held) in plan.chunks_exact(inputs).enumerate() {
            let mut columns = inputs;
            if self.form == Form::Bilinear {
                self.hold(held);
                columns *= index + 1;
            }
            for step in self.shape.steps_of(index) {
                let z = &self.trajectory[step * lifted..][..length / size];
                for (column, response) in
                    self.lifted_responses.chunks_exact_mut(size).take(columns).enumerate()
                {
                    self.next.fill(0.0);
                    add_product(&mut self.next, &self.held[size..], response);
                    if column >= index * inputs {
                        add_product(
                            &mut self.next,
                            &self.b[(column - index * inputs) * length..][..length],
                            z,
                        );
                    }
                    response.copy_from_slice(&self.next);
                    self.responses[column * outputs + step * states..][..states]
                        .copy_from_slice(&response[..states]);
                }
            }
        }
    }

    /// The response of the prediction to one variable, from the start of its move on.
    #[inline(always)]
    pub fn response(&self, variable: usize) -> &[f64] {
        let Shape { states, inputs, block, .. } = self.shape;
        let (outputs, start) = (self.shape.outputs(), variable / inputs * block * states);
        match self.form {
            Form::Linear => &self.responses[variable % inputs * outputs..][..outputs - start],
            Form::Bilinear => &self.responses[variable * outputs..][start..outputs],
        }
    }
}
