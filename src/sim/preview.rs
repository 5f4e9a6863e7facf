//! The reference states from now to the end of the horizon.

use crate::plant::{Motion, Plant, Reference};

/// A sliding window, so that each step computes one new reference state.
#[derive(Clone, Debug)]
pub(super) struct ReferenceWindow {
    reference: Reference,
    states: Vec<f64>,
    size: usize,
    motion: Vec<Motion>,
}

impl ReferenceWindow {
    pub(super) fn new(plant: &dyn Plant, reference: Reference, step: u64, horizon: usize) -> Self {
        let description = plant.description();
        let size = description.states.len();
        let motion = vec![Motion::default(); description.tracked];
        let mut preview = Self { reference, states: vec![0.0; (horizon + 1) * size], size, motion };
        for ahead in 0..=horizon {
            preview.fill(plant, step, ahead);
        }
        preview
    }

    /// Moves the window on by one, to start at `step`.
    pub(super) fn slide(&mut self, plant: &dyn Plant, step: u64) {
        self.states.copy_within(self.size.., 0);
        self.fill(plant, step, self.horizon());
    }

    pub(super) fn reference(&self) -> &Reference {
        &self.reference
    }

    pub(super) fn horizon(&self) -> usize {
        self.states.len() / self.size - 1
    }

    pub(super) fn now(&self) -> &[f64] {
        &self.states[..self.size]
    }

    pub(super) fn ahead(&self) -> &[f64] {
        &self.states[self.size..]
    }

    fn fill(&mut self, plant: &dyn Plant, step: u64, ahead: usize) {
        let time = (step + ahead as u64) as f64 * plant.control_step();
        for (coordinate, motion) in self.motion.iter_mut().enumerate() {
            *motion = self.reference.motion(coordinate, time);
        }
        plant.state_on_path(&self.motion, &mut self.states[ahead * self.size..][..self.size]);
    }
}
