//! A course for a plant of which only a model is known: the model stands in for it, and follows sinusoids.

use std::sync::Arc;

use super::course::{Course, NOISE, Process};
use super::targets::Targets;
use crate::math::all_finite;
use crate::model::{Column, Lifter, Model};

const STEPS: usize = 1200;
/// A state's range is this many standard deviations of its training data, as it is for an even spread.
const WIDTH: f64 = 3.464;
/// The model is a guide for inputs within this many, to each side.
const INPUT_REACH: f64 = 4.0;
/// The sinusoids have this many, and this share of the data's pace, within these radians a step.
const AMPLITUDE: f64 = 0.5;
const PACE: f64 = 0.5;
const PACES: [f64; 2] = [0.005, 0.04];

/// The part of an input's limits that is like its training data.
pub(super) fn familiar(input: &Column, [low, high]: [f64; 2]) -> [f64; 2] {
    let (usual, reach) = (input.mean.clamp(low, high), INPUT_REACH * input.scale);
    let (low, high) = (low.max(usual - reach), high.min(usual + reach));
    [low, high.max(low + 1e-6 * input.scale)]
}

pub(super) fn course(model: &Arc<Model>, targets: &Targets, input_limits: &[[f64; 2]]) -> Course {
    let (states, tracked) = (model.states(), targets.tracked());
    let limits = model.inputs().iter().zip(input_limits).map(|(input, &limits)| familiar(input, limits));
    // Lags that were fitted to a clean log magnify noise. That log had no more of it than the model's own error.
    let noise = states.iter().zip(&model.increment_scale[1..]).map(|(state, increment)| {
        let most =
            if model.past_size() > 0 { model.provenance().validation_error * increment } else { NOISE };
        NOISE.min(most) * state.scale
    });
    let process = Modelled {
        model: Arc::clone(model),
        targets: targets.clone(),
        lifter: model.lifter(),
        u: vec![0.0; model.inputs().len()],
        next: vec![0.0; model.lifted_size()],
    };
    let mut course = Course {
        process: Box::new(process),
        steps: STEPS,
        start: states.iter().map(|state| state.mean).collect(),
        widths: states.iter().map(|state| WIDTH * state.scale).collect(),
        noise: noise.collect(),
        tracked: tracked.into(),
        guided: (0..states.len()).filter(|state| !tracked.contains(state)).collect(),
        // A model agrees with itself too well, so it gets more than a plant's equations do.
        load: 0.2,
        input_limits: limits.collect(),
        reference: Vec::new(),
    };
    course.lay_out(STEPS, usize::MAX);
    course
}

struct Modelled {
    model: Arc<Model>,
    targets: Targets,
    lifter: Lifter,
    /// The last input, standardised.
    u: Vec<f64>,
    next: Vec<f64>,
}

impl Process for Modelled {
    fn advance(&mut self, state: &mut [f64], input: &[f64], step: usize) -> bool {
        let z = if step == 0 { self.lifter.lift(state) } else { self.lifter.lift_next(&self.u, state) };
        self.model.standardise_input(input, &mut self.u);
        self.model.dynamics().predict(z, &self.u, &mut self.next);
        self.model.project(&self.next, state);
        all_finite(state)
    }

    fn write_reference(&self, step: usize, state: &mut [f64]) {
        let target = |index: usize, step: f64| {
            let state = self.targets.tracked()[index];
            // A standardised sinusoid's RMS increment is its pace. No two targets keep in step.
            let pace = (PACE * self.model.increment_scale[1 + state]).clamp(PACES[0], PACES[1])
                / (1.0 + 0.2 * index as f64);
            self.model.states()[state].restore(AMPLITUDE * libm::sin(pace * step))
        };
        let now = step as f64;
        self.targets.write_state(|index| [now - 1.0, now, now + 1.0].map(|step| target(index, step)), state);
    }

    fn work(&self) -> f64 {
        self.next.len().pow(2) as f64
    }
}
