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
    pub fn steps_of(self, index: usize) -> std::ops::Range<usize> {
        index * self.block..self.horizon.min((index + 1) * self.block)
    }
}

/// Weights and limits, and the data of the current step.
#[derive(Clone, Debug)]
pub(super) struct Problem {
    pub shape: Shape,
    pub state_weights: Vec<f64>,
    pub terminal_weight: f64,
    /// The weight of each entry of a prediction.
    pub output_weights: Vec<f64>,
    pub input_weights: Vec<f64>,
    pub rate_weights: Vec<f64>,
    pub input_limits: Vec<[f64; 2]>,
    /// The states that have a limit, with their limits.
    pub state_limits: Vec<(usize, [f64; 2])>,
    /// The weight of a squared excess over a state limit.
    pub limit_weight: f64,
    pub reference: Vec<f64>,
    pub last_input: Vec<f64>,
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
        Self {
            shape,
            state_weights,
            terminal_weight: settings.terminal_weight,
            output_weights,
            input_weights,
            rate_weights,
            input_limits: scaled_limits(&settings.input_limits, inputs).collect(),
            state_limits: scaled_limits(&settings.state_limits, states)
                .enumerate()
                .filter(|(_, limits)| limits.iter().any(|limit| limit.is_finite()))
                .collect(),
            limit_weight: LIMIT_PENALTY * if dearest > 0.0 { dearest } else { 1.0 },
            reference: vec![0.0; shape.outputs()],
            last_input: vec![0.0; shape.inputs],
        }
    }

    /// Half the cost of a plan whose prediction is `outputs`.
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
        for (_, excess) in self.excesses(outputs) {
            cost += self.limit_weight * excess * excess;
        }
        0.5 * cost
    }

    /// The entries of a prediction that pass a limit, each with its signed distance from it.
    pub fn excesses(&self, outputs: &[f64]) -> impl Iterator<Item = (usize, f64)> {
        self.state_limits.iter().flat_map(move |&(state, [lower, upper])| {
            (state..outputs.len())
                .step_by(self.shape.states)
                .map(move |index| (index, outputs[index] - outputs[index].clamp(lower, upper)))
                .filter(|&(_, excess)| excess != 0.0)
        })
    }
}

fn scaled_weights(weights: &[f64], columns: &[Column]) -> Vec<f64> {
    weights.iter().zip(columns).map(|(weight, column)| weight * column.scale * column.scale).collect()
}

fn scaled_limits(limits: &[[f64; 2]], columns: &[Column]) -> impl Iterator<Item = [f64; 2]> {
    limits.iter().zip(columns).map(|(limits, column)| limits.map(|limit| column.standardise(limit)))
}
