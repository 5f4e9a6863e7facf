//! The optimal control problem in standardised units.

use super::MpcSettings;
use crate::model::{Column, Model};

/// How much more an excess over a state limit costs than the dearest tracking error of its size.
const LIMIT_PENALTY: f64 = 1e3;

/// The sizes of a problem.
#[derive(Clone, Copy, Debug)]
pub(super) struct Shape {
    pub lifted: usize,
    pub states: usize,
    pub inputs: usize,
    pub horizon: usize,
    pub block: usize,
}

impl Shape {
    pub fn moves(self) -> usize {
        self.horizon.div_ceil(self.block)
    }

    /// The length of a plan, which lists the inputs move by move.
    pub fn variables(self) -> usize {
        self.moves() * self.inputs
    }

    /// The length of a prediction, which lists the states step by step.
    pub fn outputs(self) -> usize {
        self.horizon * self.states
    }

    /// The steps for which a move is held.
    #[inline(always)]
    pub fn steps_of(self, index: usize) -> std::ops::Range<usize> {
        index * self.block..self.horizon.min((index + 1) * self.block)
    }
}

/// Weights and limits, and the data of the current step.
#[derive(Clone, Debug)]
pub(super) struct Problem {
    pub shape: Shape,
    /// Q, repeated for each step of a move.
    pub state_weights: Vec<f64>,
    pub terminal_weight: f64,
    /// Q for every step, with the terminal weight on the last.
    pub output_weights: Vec<f64>,
    pub input_weights: Vec<f64>,
    pub rate_weights: Vec<f64>,
    pub input_limits: Vec<[f64; 2]>,
    /// The training mean, within the limits.
    pub resting_input: Vec<f64>,
    pub state_limits: Vec<StateLimit>,
    /// The weight of a squared excess over a state limit.
    pub limit_weight: f64,
    pub reference: Vec<f64>,
    pub last_input: Vec<f64>,
    output_means: Vec<f64>,
    output_inverse_scales: Vec<f64>,
}

impl Problem {
    pub fn new(model: &Model, settings: &MpcSettings) -> Self {
        let (states, inputs) = (model.states(), model.inputs());
        let shape = Shape {
            lifted: model.lifted_size(),
            states: states.len(),
            inputs: inputs.len(),
            horizon: settings.horizon,
            block: settings.block.min(settings.horizon),
        };
        let state_weights = scaled_weights(&settings.state_weights, states);
        let input_weights = scaled_weights(&settings.input_weights, inputs);
        let rate_weights = scaled_weights(&settings.rate_weights, inputs);
        let mut output_weights = state_weights.repeat(shape.horizon);
        for weight in &mut output_weights[shape.outputs() - shape.states..] {
            *weight *= settings.terminal_weight;
        }
        let weights = state_weights.iter().chain(&input_weights).chain(&rate_weights);
        let dearest = weights.copied().fold(0.0, f64::max);
        let input_limits: Vec<_> = scaled_limits(&settings.input_limits, inputs).collect();
        let outputs = states.iter().cycle().take(shape.outputs());
        Self {
            shape,
            state_weights: state_weights.repeat(shape.block),
            terminal_weight: settings.terminal_weight,
            output_weights,
            input_weights,
            rate_weights,
            resting_input: input_limits.iter().map(|&[lower, upper]| 0f64.clamp(lower, upper)).collect(),
            input_limits,
            state_limits: state_limits(settings, states),
            limit_weight: LIMIT_PENALTY * if dearest > 0.0 { dearest } else { 1.0 },
            reference: vec![0.0; shape.outputs()],
            last_input: vec![0.0; shape.inputs],
            output_means: outputs.clone().map(|state| state.mean).collect(),
            output_inverse_scales: outputs.map(|state| 1.0 / state.scale).collect(),
        }
    }

    /// Takes the physical reference of this step.
    #[inline(always)]
    pub fn set_reference(&mut self, reference: &[f64]) {
        let units = self.output_means.iter().zip(&self.output_inverse_scales);
        for ((out, value), (mean, inverse_scale)) in self.reference.iter_mut().zip(reference).zip(units) {
            *out = (value - mean) * inverse_scale;
        }
    }

    /// Half the cost of a plan whose prediction is `outputs`.
    #[inline(always)]
    pub fn cost(&self, plan: &[f64], outputs: &[f64]) -> f64 {
        let mut cost = 0.0;
        for ((output, reference), weight) in outputs.iter().zip(&self.reference).zip(&self.output_weights) {
            cost += weight * (output - reference) * (output - reference);
        }
        let mut previous = self.last_input.as_slice();
        for (index, inputs) in plan.chunks_exact(self.shape.inputs).enumerate() {
            let steps = self.shape.steps_of(index).len() as f64;
            for (input, u) in inputs.iter().enumerate() {
                let change = u - previous[input];
                cost +=
                    steps * self.input_weights[input] * u * u + self.rate_weights[input] * change * change;
            }
            previous = inputs;
        }
        for limit in &self.state_limits {
            let excess = limit.excess(outputs[limit.output]);
            cost += self.limit_weight * excess * excess;
        }
        0.5 * cost
    }
}

/// The limits on one entry of a prediction.
#[derive(Clone, Copy, Debug)]
pub(super) struct StateLimit {
    pub output: usize,
    pub lower: f64,
    pub upper: f64,
    /// The state's physical change that standardises to 1.
    pub scale: f64,
}

impl StateLimit {
    /// How far `value` is above the upper limit or, negative, below the lower.
    #[inline(always)]
    pub fn excess(&self, value: f64) -> f64 {
        value - value.clamp(self.lower, self.upper)
    }
}

fn state_limits(settings: &MpcSettings, states: &[Column]) -> Vec<StateLimit> {
    let limits: Vec<_> = scaled_limits(&settings.state_limits, states).zip(states).collect();
    let outputs = limits.iter().cycle().take(settings.horizon * states.len()).enumerate();
    outputs
        .filter(|(_, ([lower, upper], _))| lower.is_finite() || upper.is_finite())
        .map(|(output, &([lower, upper], state))| StateLimit { output, lower, upper, scale: state.scale })
        .collect()
}

fn scaled_weights(weights: &[f64], columns: &[Column]) -> Vec<f64> {
    weights.iter().zip(columns).map(|(weight, column)| weight * column.scale * column.scale).collect()
}

fn scaled_limits(limits: &[[f64; 2]], columns: &[Column]) -> impl Iterator<Item = [f64; 2]> {
    limits.iter().zip(columns).map(|(limits, column)| limits.map(|limit| column.standardise(limit)))
}
