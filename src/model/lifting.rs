//! The lifting map φ(x) = [1, x, ψ(x)], where ψ is a tanh network.

use nalgebra::DMatrix;
use serde::{Deserialize, Serialize};

use super::{Column, rows};
use crate::math::{add_product, tanh, vectorised};

/// One input of the network. The numbers are indices of states.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Feature {
    /// The standardised state.
    State(usize),
    /// The sine of an angle in radians.
    Sin(usize),
    /// The cosine of an angle in radians.
    Cos(usize),
    /// The first standardised state minus the second.
    Difference(usize, usize),
}

impl Feature {
    /// The feature's value at a physical state.
    #[inline(always)]
    pub(crate) fn value(self, columns: &[Column], state: &[f64]) -> f64 {
        let standardised = |index: usize| columns[index].standardise(state[index]);
        match self {
            Self::State(index) => standardised(index),
            Self::Sin(index) => libm::sin(state[index]),
            Self::Cos(index) => libm::cos(state[index]),
            Self::Difference(first, second) => standardised(first) - standardised(second),
        }
    }

    /// The highest state index that the feature reads.
    pub(crate) fn last_state(self) -> usize {
        match self {
            Self::State(index) | Self::Sin(index) | Self::Cos(index) => index,
            Self::Difference(first, second) => first.max(second),
        }
    }
}

/// An affine layer: `weights`·input + `bias`.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Layer {
    #[serde(with = "rows")]
    pub(crate) weights: DMatrix<f64>,
    pub(crate) bias: Vec<f64>,
}

/// ψ: features, then layers with tanh after all but the last. With no layers, z = [1, x].
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Lifting {
    pub(crate) features: Vec<Feature>,
    pub(crate) layers: Vec<Layer>,
}

impl Lifting {
    /// The length of ψ(x).
    pub(crate) fn outputs(&self) -> usize {
        self.layers.last().map_or(0, |layer| layer.bias.len())
    }
}

/// Evaluates a model's lifting map. Made by [`Model::lifter`](super::Model::lifter).
#[derive(Clone, Debug)]
pub struct Lifter {
    lifting: Lifting,
    columns: Vec<Column>,
    input: Vec<f64>,
    output: Vec<f64>,
    z: Vec<f64>,
}

impl Lifter {
    pub(crate) fn new(lifting: Lifting, columns: Vec<Column>) -> Self {
        let widths = lifting.layers.iter().map(|layer| layer.bias.len());
        let widest = widths.fold(lifting.features.len(), usize::max);
        Self {
            input: Vec::with_capacity(widest),
            output: Vec::with_capacity(widest),
            z: vec![1.0; 1 + columns.len() + lifting.outputs()],
            lifting,
            columns,
        }
    }

    /// z = φ(x) for a physical state.
    ///
    /// # Panics
    /// If `state` is shorter than the model's list of states.
    pub fn lift(&mut self, state: &[f64]) -> &[f64] {
        let (x, psi) = self.z[1..].split_at_mut(self.columns.len());
        for (index, (x, column)) in x.iter_mut().zip(&self.columns).enumerate() {
            *x = column.standardise(state[index]);
        }
        let Some((last, hidden)) = self.lifting.layers.split_last() else {
            return &self.z;
        };
        let (input, output) = (&mut self.input, &mut self.output);
        input.clear();
        input.extend(self.lifting.features.iter().map(|feature| feature.value(&self.columns, state)));
        vectorised(
            #[inline(always)]
            || {
                for layer in hidden {
                    output.clone_from(&layer.bias);
                    add_product(output, layer.weights.as_slice(), input);
                    for value in output.iter_mut() {
                        *value = tanh(*value);
                    }
                    std::mem::swap(input, output);
                }
                psi.copy_from_slice(&last.bias);
                add_product(psi, last.weights.as_slice(), input);
            },
        );
        &self.z
    }
}
