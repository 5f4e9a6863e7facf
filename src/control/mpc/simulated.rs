//! Prediction with a plant's own equations.

use super::condense::{Condenser, add_dense_hessian, add_input_gradient_and_bounds, add_input_hessian};
use super::prediction::{Hessian, Prediction, Responses};
use super::problem::{Problem, Scales, Shape};
use super::qp::Qp;
use crate::control::equations::Equations;
use crate::math::{LANES, add_scaled, vectorised, write_products};

#[derive(Debug)]
pub(super) struct SimulatedPrediction {
    pub equations: Equations,
    /// What is added to the state after each step.
    pub disturbance: Vec<f64>,
    shape: Shape,
    scales: Scales,
    time: f64,
    /// The physical states at steps 0 to the horizon.
    trajectory: Vec<f64>,
    outputs: Vec<f64>,
    /// The physical input of the move in hand.
    input: Vec<f64>,
    midpoint: Vec<f64>,
    /// The columns of S = ∂(physical state)/∂plan at one step, and at the next.
    sensitivities: [Vec<f64>; 2],
    /// The rows of J, each padded with zeros to whole vectors.
    responses: Vec<f64>,
    condenser: Condenser,
}

impl SimulatedPrediction {
    pub fn new(equations: Equations, shape: Shape, scales: Scales) -> Self {
        let columns = vec![0.0; shape.states * shape.variables()];
        Self {
            disturbance: vec![0.0; shape.states],
            time: 0.0,
            trajectory: vec![0.0; shape.states + shape.outputs()],
            outputs: vec![0.0; shape.outputs()],
            input: vec![0.0; shape.inputs],
            midpoint: vec![0.0; shape.states],
            sensitivities: [columns.clone(), columns],
            responses: vec![0.0; shape.outputs() * shape.variables().next_multiple_of(LANES)],
            condenser: Condenser::new(shape),
            equations,
            shape,
            scales,
        }
    }

    /// Takes the physical state that this step starts from.
    pub fn load(&mut self, state: &[f64], time: f64) {
        self.trajectory[..state.len()].copy_from_slice(state);
        self.time = time;
    }

    /// The physical states of the plan last rolled out, step by step.
    pub fn states(&self) -> &[f64] {
        &self.trajectory[self.shape.states..]
    }

    fn hold(&mut self, held: &[f64]) {
        for ((input, column), &value) in self.input.iter_mut().zip(&self.scales.inputs).zip(held) {
            *input = column.restore(value);
        }
    }

    #[inline(always)]
    fn linearise(&mut self, plan: &[f64]) {
        let Shape { states, inputs, .. } = self.shape;
        let stride = plan.len().next_multiple_of(LANES);
        self.sensitivities.iter_mut().for_each(|columns| columns.fill(0.0));
        for (index, held) in plan.chunks_exact(inputs).enumerate() {
            self.hold(held);
            let columns = (index + 1) * inputs;
            for step in self.shape.steps_of(index) {
                // Aₖ and Bₖ, from the middle of the step.
                let (from, to) = self.trajectory[step * states..].split_at(states);
                for ((middle, from), to) in self.midpoint.iter_mut().zip(from).zip(to) {
                    *middle = 0.5 * (from + to);
                }
                let time = self.time + (step as f64 + 0.5) * self.equations.step();
                let (a, b) = self.equations.linearise(&self.midpoint, &self.input, time);

                // S′ = AₖS, plus Bₖ in the columns of the move in hand.
                let [current, next] = &mut self.sensitivities;
                write_products(next, a, states, &current[..columns * states]);
                let own = next[index * inputs * states..].chunks_exact_mut(states);
                for ((column, b), input) in own.zip(b.chunks_exact(states)).zip(&self.scales.inputs) {
                    add_scaled(column, input.scale, b);
                }

                // This step's rows of J are S′, standardised.
                for (state, unit) in self.scales.states.iter().enumerate() {
                    let (row, per_unit) =
                        (&mut self.responses[(step * states + state) * stride..], 1.0 / unit.scale);
                    for (entry, column) in row[..columns].iter_mut().zip(next.chunks_exact(states)) {
                        *entry = column[state] * per_unit;
                    }
                }
                std::mem::swap(current, next);
            }
        }
    }
}

fn responses_of(shape: Shape, all: &[f64], index: usize) -> Responses<'_> {
    let stride = shape.variables().next_multiple_of(LANES);
    Responses {
        values: &all[index * shape.outputs_per_move() * stride..],
        stride,
        length: (index + 1) * shape.inputs,
    }
}

impl Prediction for SimulatedPrediction {
    fn is_linear(&self) -> bool {
        false
    }

    fn roll_out(&mut self, plan: &[f64]) {
        let Shape { states, inputs, .. } = self.shape;
        for (index, held) in plan.chunks_exact(inputs).enumerate() {
            self.hold(held);
            for step in self.shape.steps_of(index) {
                let (state, next) = self.trajectory[step * states..][..2 * states].split_at_mut(states);
                next.copy_from_slice(state);
                self.equations.advance(next, &self.input, self.time + step as f64 * self.equations.step());
                add_scaled(next, 1.0, &self.disturbance);
            }
        }
        let predicted = self.trajectory[states..].iter().zip(self.scales.states.iter().cycle());
        for (output, (&value, column)) in self.outputs.iter_mut().zip(predicted) {
            *output = column.standardise(value);
        }
    }

    fn outputs(&self) -> &[f64] {
        &self.outputs
    }

    /// Always Gauss–Newton: H = JᵀQJ + R + DᵀSD.
    fn condense(&mut self, problem: &Problem, _hessian: Hessian, plan: &[f64], qp: &mut Qp) {
        vectorised(
            #[inline(always)]
            || {
                self.linearise(plan);
                let responses = |index| responses_of(self.shape, &self.responses, index);
                qp.hessian.clear();
                add_dense_hessian(problem, responses, &mut qp.hessian);
                add_input_hessian(problem, &mut qp.hessian);
                self.condenser.weigh_errors(problem, &self.outputs);
                self.condenser.write_tracking_gradient(self.shape, responses, &mut qp.gradient);
                add_input_gradient_and_bounds(problem, plan, qp);
            },
        );
    }

    fn responses(&self, index: usize) -> Responses<'_> {
        responses_of(self.shape, &self.responses, index)
    }
}
