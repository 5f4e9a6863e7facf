//! A typed plant's own run, as a course.

use super::course::{Course, NOISE, Process};
use crate::math::all_finite;
use crate::plant::{Conditions, Integrator, Plant, Reference, TypedPlant};

pub(super) fn course(plant: &TypedPlant, steps: usize) -> Course {
    let description = plant.description();
    let (path, target) = (description.paths[0].clone(), vec![0.0; description.tracked]);
    let process = Simulated {
        plant: plant.clone(),
        reference: Reference::new(path, 1.0, target, &[], 1.0),
        conditions: Conditions::nominal(description),
        integrator: Integrator::default(),
    };
    let mut start = vec![0.0; description.states.len()];
    process.write_reference(0, &mut start);
    plant.start(&mut start);
    Course {
        process: Box::new(process),
        steps,
        widths: description
            .states
            .iter()
            .filter_map(|state| state.range())
            .map(|[low, high]| high - low)
            .collect(),
        noise: description.states.iter().map(|state| NOISE * state.noise_scale).collect(),
        tracked: description.tracked_states().collect(),
        guided: (0..start.len())
            .filter(|&state| !description.is_tracked(state) && plant.is_read(state))
            .collect(),
        load: 0.05,
        input_limits: description.inputs.iter().map(|input| input.limits).collect(),
        reference: Vec::new(),
        start,
    }
}

struct Simulated {
    plant: TypedPlant,
    reference: Reference,
    conditions: Conditions,
    integrator: Integrator,
}

impl Process for Simulated {
    fn advance(&mut self, state: &mut [f64], input: &[f64], step: usize) -> bool {
        let time = |step: usize| step as f64 * self.plant.control_step();
        self.integrator.advance(&self.plant, &self.conditions, state, input, time(step)..time(step + 1));
        all_finite(state) && self.plant.description().runaway(state).is_none()
    }

    fn write_reference(&self, step: usize, state: &mut [f64]) {
        let time = step as f64 * self.plant.control_step();
        let motion =
            (0..self.plant.description().tracked).map(|coordinate| self.reference.motion(coordinate, time));
        self.plant.state_on_path(&motion.collect::<Vec<_>>(), state);
    }

    fn work(&self) -> f64 {
        20.0 * (self.integrator.taken * self.plant.length()) as f64
    }
}
