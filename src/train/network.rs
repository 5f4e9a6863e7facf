//! The network ψ on a mini-batch, forward and backward.
//!
//! The parameters lie end to end. A layer is a column-major matrix whose last column is its bias.

use std::ops::Range;

use nalgebra::DMatrix;

use super::batch::{Batch, Lanes};
use crate::math::{Random, vectorised};
use crate::model::Layer;

#[derive(Clone, Debug)]
struct Shape {
    inputs: usize,
    outputs: usize,
    parameters: Range<usize>,
}

/// The sizes of the layers.
#[derive(Clone, Debug)]
pub(super) struct Network(Vec<Shape>);

/// The values of one evaluation, and the loss's gradients with respect to them.
#[derive(Clone, Debug)]
pub(super) struct Pass {
    /// What each layer reads, followed by the constant 1.
    inputs: Vec<Batch>,
    /// For each hidden layer, the gradient before its tanh.
    gradients: Vec<Batch>,
    pub output: Batch,
    pub output_gradient: Batch,
}

impl Network {
    pub fn new(features: usize, hidden: &[usize], observables: usize) -> Self {
        let (mut inputs, mut end) = (features, 0);
        let shapes = hidden.iter().chain([&observables]).map(|&outputs| {
            let shape = Shape { inputs, outputs, parameters: end..end + (inputs + 1) * outputs };
            (inputs, end) = (outputs, shape.parameters.end);
            shape
        });
        Self(shapes.collect())
    }

    fn last(&self) -> &Shape {
        &self.0[self.0.len() - 1]
    }

    pub fn parameter_count(&self) -> usize {
        self.last().parameters.end
    }

    /// Normal weights and biases, scaled so that each unit starts in the bend of its tanh.
    pub fn random_parameters(&self, random: &mut Random) -> Vec<f64> {
        let spreads = self.0.iter().flat_map(|shape| {
            std::iter::repeat_n(1.0 / ((shape.inputs + 1) as f64).sqrt(), shape.parameters.len())
        });
        spreads.map(|spread| spread * random.normal()).collect()
    }

    /// Changes the last layer so that an output becomes (output − mean)/spread.
    pub fn standardise_output(&self, parameters: &mut [f64], output: usize, mean: f64, spread: f64) {
        let last = self.last();
        let matrix = &mut parameters[last.parameters.clone()];
        matrix[last.inputs * last.outputs + output] -= mean;
        matrix.iter_mut().skip(output).step_by(last.outputs).for_each(|weight| *weight /= spread);
    }

    /// The layers as a model holds them.
    pub fn layers(&self, parameters: &[f64]) -> Vec<Layer> {
        let layer = |shape: &Shape| {
            let (weights, bias) = parameters[shape.parameters.clone()].split_at(shape.inputs * shape.outputs);
            Layer {
                weights: DMatrix::from_column_slice(shape.outputs, shape.inputs, weights),
                bias: bias.to_vec(),
            }
        };
        self.0.iter().map(layer).collect()
    }

    pub fn pass(&self, batch: usize) -> Pass {
        Pass {
            inputs: self.0.iter().map(|shape| Batch::new(batch, shape.inputs + 1)).collect(),
            gradients: self.0[1..].iter().map(|shape| Batch::new(batch, shape.inputs)).collect(),
            output: Batch::new(batch, self.last().outputs),
            output_gradient: Batch::new(batch, self.last().outputs),
        }
    }

    /// Writes `pass.output` for the features of `rows`.
    pub fn forward<'a>(
        &self,
        parameters: &[f64],
        rows: &[usize],
        features: impl Fn(usize) -> &'a [f64],
        pass: &mut Pass,
    ) {
        pass.inputs[0].gather(rows, features);
        for (index, shape) in self.0.iter().enumerate() {
            let (done, rest) = pass.inputs.split_at_mut(index + 1);
            let matrix = &parameters[shape.parameters.clone()];
            if let Some(hidden) = rest.first_mut() {
                hidden.set_product(shape.outputs, matrix, &done[index]);
                hidden.apply_tanh(shape.outputs);
            } else {
                pass.output.set_product(shape.outputs, matrix, &done[index]);
            }
        }
    }

    /// Carries `pass.output_gradient` back through the layers, and adds to `gradient`.
    pub fn backward(&self, parameters: &[f64], pass: &mut Pass, gradient: &mut [f64]) {
        for (index, shape) in self.0.iter().enumerate().rev() {
            let (earlier, later) = pass.gradients.split_at_mut(index);
            let upstream = later.first().unwrap_or(&pass.output_gradient);
            let input = &pass.inputs[index];
            upstream.add_outer_products(input, &mut gradient[shape.parameters.clone()]);
            if let Some(earlier) = earlier.last_mut() {
                earlier.set_transposed_product(&parameters[shape.parameters.clone()], upstream);
                through_tanh(earlier, input);
            }
        }
    }
}

/// tanh′ = 1 − tanh²
fn through_tanh(gradients: &mut Batch, activations: &Batch) {
    vectorised(
        #[inline(always)]
        || {
            for (gradients, activations) in gradients.tiles_mut().zip(activations.tiles()) {
                for (gradient, &activation) in gradients.iter_mut().zip(activations) {
                    *gradient = *gradient * (Lanes::splat(1.0) - activation * activation);
                }
            }
        },
    );
}
