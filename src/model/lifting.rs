//! The lifting map φ(x) = [1, x, ψ(x), past samples], where ψ is a tanh network.

use nalgebra::DMatrix;
use serde::{Deserialize, Serialize};

use super::lags::{Lags, push_sample};
use super::{Column, rows};
use crate::error::{Error, Result, check_range};
use crate::math::{add_product, all_finite, apply_tanh, vectorised};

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
    /// One of the past samples that end z, counted from the first of them.
    Past(usize),
}

impl Feature {
    /// The feature's value at a physical state.
    #[inline(always)]
    pub(crate) fn value(self, columns: &[Column], state: &[f64], past: &[f64]) -> f64 {
        let standardised = |index: usize| columns[index].standardise(state[index]);
        match self {
            Self::State(index) => standardised(index),
            Self::Sin(index) => libm::sin(state[index]),
            Self::Cos(index) => libm::cos(state[index]),
            Self::Difference(first, second) => standardised(first) - standardised(second),
            Self::Past(index) => past[index],
        }
    }

    /// Refuses a feature that reads beyond so many states and past samples.
    pub(crate) fn check(self, states: usize, past: usize) -> Result<()> {
        let (index, count) = match self {
            Self::State(index) | Self::Sin(index) | Self::Cos(index) => (index, states),
            Self::Difference(first, second) => (first.max(second), states),
            Self::Past(_) if past == 0 => return Err(Error::invalid("features", "`past` needs lags")),
            Self::Past(index) => (index, past),
        };
        check_range("features", index, 0, count - 1)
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
    lags: Lags,
    /// How many more steps it takes until every past sample is a measured one.
    guessed: usize,
}

impl Lifter {
    pub(crate) fn new(lifting: Lifting, columns: Vec<Column>, inputs: usize, lags: Lags) -> Self {
        let widths = lifting.layers.iter().map(|layer| layer.bias.len());
        let widest = widths.fold(lifting.features.len(), usize::max);
        Self {
            input: Vec::with_capacity(widest),
            output: Vec::with_capacity(widest),
            z: vec![1.0; 1 + columns.len() + lifting.outputs() + lags.past_size(columns.len(), inputs)],
            guessed: lags.reach(),
            lifting,
            columns,
            lags,
        }
    }

    /// z = φ(x) for a physical state.
    ///
    /// A model with lags takes it that the state has been resting there, under the mean input of its
    /// training data. Lift the measurements that follow with [`lift_next`](Self::lift_next).
    ///
    /// # Panics
    /// If `state` is shorter than the model's list of states.
    pub fn lift(&mut self, state: &[f64]) -> &[f64] {
        let n = self.columns.len();
        let past = &mut self.z[1 + n + self.lifting.outputs()..];
        let (past_states, past_inputs) = past.split_at_mut((self.lags.states - 1) * n);
        for (index, past) in past_states.iter_mut().enumerate() {
            *past = self.columns[index % n].standardise(state[index % n]);
        }
        past_inputs.fill(0.0);
        self.guessed = self.lags.reach();
        self.observe(state)
    }

    /// z for the physical state that followed the last one lifted, under the standardised input `u`.
    /// For a model without lags this is [`lift`](Self::lift).
    ///
    /// # Panics
    /// Unless `state` and `u` have an entry for each of the model's states and inputs.
    pub fn lift_next(&mut self, u: &[f64], state: &[f64]) -> &[f64] {
        self.remember(u);
        // A lost reading would otherwise spoil z until it had been shifted out.
        if !all_finite(&self.z[1 + self.columns.len() + self.lifting.outputs()..]) {
            return self.lift(state);
        }
        self.observe(state)
    }

    /// z for a physical state with this standardised past.
    pub(crate) fn lift_after(&mut self, past: impl Iterator<Item = f64>, state: &[f64]) -> &[f64] {
        let first = 1 + self.columns.len() + self.lifting.outputs();
        self.z[first..].iter_mut().zip(past).for_each(|(entry, value)| *entry = value);
        self.guessed = 0;
        self.observe(state)
    }

    /// Whether every past sample in the latest z was measured. Until then an adapter should not learn from it.
    pub fn knows_past(&self) -> bool {
        self.guessed == 0
    }

    /// Moves the present state, and the input that followed it, into the past.
    fn remember(&mut self, u: &[f64]) {
        let n = self.columns.len();
        let (present, past) = self.z.split_at_mut(1 + n + self.lifting.outputs());
        let (past_states, past_inputs) = past.split_at_mut((self.lags.states - 1) * n);
        push_sample(past_states, &present[1..=n]);
        push_sample(past_inputs, u);
        self.guessed = self.guessed.saturating_sub(1);
    }

    /// Writes x and ψ, given the past.
    fn observe(&mut self, state: &[f64]) -> &[f64] {
        let (x, rest) = self.z[1..].split_at_mut(self.columns.len());
        let (psi, past) = rest.split_at_mut(self.lifting.outputs());
        for (index, (x, column)) in x.iter_mut().zip(&self.columns).enumerate() {
            *x = column.standardise(state[index]);
        }
        let Some((last, hidden)) = self.lifting.layers.split_last() else {
            return &self.z;
        };
        let (input, output) = (&mut self.input, &mut self.output);
        input.clear();
        input.extend(self.lifting.features.iter().map(|feature| feature.value(&self.columns, state, past)));
        vectorised(
            #[inline(always)]
            || {
                for layer in hidden {
                    output.clone_from(&layer.bias);
                    add_product(output, layer.weights.as_slice(), input);
                    apply_tanh(output);
                    std::mem::swap(input, output);
                }
                psi.copy_from_slice(&last.bias);
                add_product(psi, last.weights.as_slice(), input);
            },
        );
        &self.z
    }
}
