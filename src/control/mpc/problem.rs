//! The optimal control problem in standardised units.

use super::MpcSettings;
use crate::model::Column;

/// How much more an excess over a state limit costs than the dearest tracking error of its size.
const LIMIT_PENALTY: f64 = 1e3;
/// The same for leaving the training region, whose edge is not sharp.
const REGION_PENALTY: f64 = 0.5;
/// The room that a reference near or beyond that edge is given, as a share of the region's width.
const REFERENCE_ROOM: f64 = 0.1;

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

    /// The outputs during a whole move.
    pub fn outputs_per_move(self) -> usize {
        self.block * self.states
    }

    /// The steps for which a move is held.
    #[inline(always)]
    pub fn steps_of(self, index: usize) -> std::ops::Range<usize> {
        index * self.block..self.horizon.min((index + 1) * self.block)
    }
}

/// The costs and limits of one input during one move.
#[derive(Clone, Copy, Debug)]
pub(super) struct Variable {
    /// R times the steps of the move.
    pub effort_weight: f64,
    pub rate_weight: f64,
    pub lower: f64,
    pub upper: f64,
}

/// The soft limits on one entry of a prediction.
#[derive(Clone, Copy, Debug)]
pub(super) struct EnforcedLimit {
    pub output: usize,
    pub range: [f64; 2],
    /// The weight of the squared excess.
    pub weight: f64,
    /// The model's training region, if that is what the range comes from.
    region: Option<[f64; 2]>,
}

/// The limits on one state, whose excess is reported for every step.
#[derive(Clone, Copy, Debug)]
pub(super) struct WatchedLimit {
    pub state: usize,
    pub range: [f64; 2],
    /// The state's physical change that standardises to 1.
    pub scale: f64,
}

/// How far `value` is above a range or, negative, below it.
pub(super) fn excess(value: f64, [lower, upper]: [f64; 2]) -> f64 {
    value - value.max(lower).min(upper)
}

/// The units and sizes of what a controller predicts with.
#[derive(Clone, Debug)]
pub(super) struct Scales {
    pub states: Vec<Column>,
    pub inputs: Vec<Column>,
    /// The length of the model's own state.
    pub lifted: usize,
}

/// Weights and limits, and the data of the current step.
#[derive(Clone, Debug)]
pub(super) struct Problem {
    pub shape: Shape,
    /// Q for every step, with the terminal weight on the last.
    pub output_weights: Vec<f64>,
    /// Q for every step of one move.
    pub move_weights: Vec<f64>,
    /// What the terminal weight adds to Q.
    pub terminal_extra: Vec<f64>,
    pub variables: Vec<Variable>,
    pub enforced_limits: Vec<EnforcedLimit>,
    pub watched_limits: Vec<WatchedLimit>,
    /// The training mean, within the limits.
    pub resting_input: Vec<f64>,
    pub reference: Vec<f64>,
    pub last_input: Vec<f64>,
    output_means: Vec<f64>,
    output_inverse_scales: Vec<f64>,
}

impl Problem {
    /// `region` has a range for each state, or is empty.
    pub fn new(
        Scales { states, inputs, lifted }: &Scales,
        settings: &MpcSettings,
        region: &[[f64; 2]],
    ) -> Self {
        let shape = Shape {
            lifted: *lifted,
            states: states.len(),
            inputs: inputs.len(),
            horizon: settings.horizon,
            block: settings.block.min(settings.horizon),
        };
        let weights: Vec<f64> = scaled_weights(&settings.state_weights, states).collect();
        let terminal = |factor: f64| weights.iter().map(move |weight| factor * weight);
        let variables = variables(shape, settings, inputs);
        let input_weights =
            variables.iter().flat_map(|variable| [variable.effort_weight, variable.rate_weight]);
        let dearest = weights.iter().copied().chain(input_weights).fold(0.0, f64::max);
        let dearest = if dearest > 0.0 { dearest } else { 1.0 };
        let watched_limits = finite_limits(&settings.state_limits, states);
        let limits = at_move_ends(shape, watched_limits.clone(), LIMIT_PENALTY * dearest, false);
        let region = at_move_ends(shape, finite_limits(region, states), REGION_PENALTY * dearest, true);
        let outputs = states.iter().cycle().take(shape.outputs());
        Self {
            shape,
            output_weights: weights
                .repeat(shape.horizon - 1)
                .into_iter()
                .chain(terminal(settings.terminal_weight))
                .collect(),
            move_weights: weights.repeat(shape.block),
            terminal_extra: terminal(settings.terminal_weight - 1.0).collect(),
            enforced_limits: limits.chain(region).collect(),
            watched_limits,
            resting_input: variables[..shape.inputs]
                .iter()
                .map(|input| 0f64.clamp(input.lower, input.upper))
                .collect(),
            variables,
            reference: vec![0.0; shape.outputs()],
            last_input: vec![0.0; shape.inputs],
            output_means: outputs.clone().map(|state| state.mean).collect(),
            output_inverse_scales: outputs.map(|state| 1.0 / state.scale).collect(),
        }
    }

    /// Takes the physical reference of this step.
    #[inline(always)]
    pub fn set_reference(&mut self, reference: &[f64]) {
        let scales = self.output_means.iter().zip(&self.output_inverse_scales);
        for ((out, value), (mean, inverse_scale)) in self.reference.iter_mut().zip(reference).zip(scales) {
            *out = (value - mean) * inverse_scale;
        }
        // The region never stands between a plan and its reference.
        for limit in &mut self.enforced_limits {
            if let Some([lower, upper]) = limit.region {
                let (wanted, room) = (self.reference[limit.output], REFERENCE_ROOM * (upper - lower));
                limit.range = [lower.min(wanted - room), upper.max(wanted + room)];
            }
        }
    }

    pub fn passes_a_limit(&self, outputs: &[f64]) -> bool {
        self.enforced_limits.iter().any(|limit| excess(outputs[limit.output], limit.range) != 0.0)
    }

    /// How much a variable differs from the same input one move earlier.
    #[inline(always)]
    pub fn change_at(&self, plan: &[f64], variable: usize) -> f64 {
        let before = variable.checked_sub(self.shape.inputs);
        plan[variable] - before.map_or_else(|| self.last_input[variable], |before| plan[before])
    }

    /// The cost of a plan whose prediction is `outputs`.
    pub fn cost(&self, plan: &[f64], outputs: &[f64]) -> f64 {
        let square = |value: f64| value * value;
        let errors = outputs.iter().zip(&self.reference).map(|(output, reference)| output - reference);
        let tracking = errors.zip(&self.output_weights).map(|(error, weight)| weight * square(error));
        let inputs = self.variables.iter().enumerate().map(|(index, variable)| {
            variable.effort_weight * square(plan[index])
                + variable.rate_weight * square(self.change_at(plan, index))
        });
        let limits = self
            .enforced_limits
            .iter()
            .map(|limit| limit.weight * square(excess(outputs[limit.output], limit.range)));
        tracking.chain(inputs).chain(limits).sum()
    }
}

fn variables(shape: Shape, settings: &MpcSettings, inputs: &[Column]) -> Vec<Variable> {
    let of_move = |index| {
        let steps = shape.steps_of(index).len() as f64;
        let weights = scaled_weights(&settings.input_weights, inputs)
            .zip(scaled_weights(&settings.rate_weights, inputs));
        weights.zip(scaled_limits(&settings.input_limits, inputs)).map(
            move |((effort, rate_weight), [lower, upper])| Variable {
                effort_weight: steps * effort,
                rate_weight,
                lower,
                upper,
            },
        )
    };
    (0..shape.moves()).flat_map(of_move).collect()
}

/// A plan can only steer the states once per move, so limits are enforced where each move ends.
fn at_move_ends(
    shape: Shape,
    limits: Vec<WatchedLimit>,
    weight: f64,
    is_region: bool,
) -> impl Iterator<Item = EnforcedLimit> {
    (0..shape.moves()).map(move |index| shape.steps_of(index)).flat_map(move |steps| {
        limits.clone().into_iter().map(move |WatchedLimit { state, range, .. }| EnforcedLimit {
            output: (steps.end - 1) * shape.states + state,
            range,
            weight: weight * steps.len() as f64,
            region: is_region.then_some(range),
        })
    })
}

fn finite_limits(limits: &[[f64; 2]], states: &[Column]) -> Vec<WatchedLimit> {
    let ranges = scaled_limits(limits, states).enumerate();
    let finite = ranges.filter(|(_, range)| range.iter().any(|end| end.is_finite()));
    finite.map(|(state, range)| WatchedLimit { state, range, scale: states[state].scale }).collect()
}

fn scaled_weights(weights: &[f64], columns: &[Column]) -> impl Iterator<Item = f64> {
    weights.iter().zip(columns).map(|(weight, column)| weight * column.scale * column.scale)
}

fn scaled_limits(limits: &[[f64; 2]], columns: &[Column]) -> impl Iterator<Item = [f64; 2]> {
    limits.iter().zip(columns).map(|(limits, column)| limits.map(|limit| column.standardise(limit)))
}
