//! The classical Runge–Kutta method.

use super::{Conditions, Plant};
use crate::math::add_scaled;

/// Enough for the chain at the stiffest setting of its sliders.
const SUBSTEPS: usize = 4;
/// A torque at a multiple of 100 Hz is zero at every control step, so it has to be resolved between them.
const SUBSTEPS_PER_CYCLE: f64 = 8.0;
/// Each stage's offset and weight.
const STAGES: [(f64, f64); 4] = [(0.0, 1.0 / 6.0), (0.5, 1.0 / 3.0), (0.5, 1.0 / 3.0), (1.0, 1.0 / 6.0)];

/// Steps a plant forward with RK4.
#[derive(Clone, Debug)]
pub struct Integrator {
    /// The fewest parts that a span is split into.
    pub(crate) substeps: usize,
    start: Vec<f64>,
    probe: Vec<f64>,
    rate: Vec<f64>,
    applied: Vec<f64>,
}

impl Default for Integrator {
    fn default() -> Self {
        Self::with_substeps(SUBSTEPS)
    }
}

impl Integrator {
    pub(crate) fn with_substeps(substeps: usize) -> Self {
        Self { substeps, start: Vec::new(), probe: Vec::new(), rate: Vec::new(), applied: Vec::new() }
    }

    /// Moves `state` over the time `span`, holding `input`.
    pub fn advance(
        &mut self,
        plant: &dyn Plant,
        conditions: &Conditions,
        state: &mut [f64],
        input: &[f64],
        span: std::ops::Range<f64>,
    ) {
        let torque = conditions.torque;
        let duration = span.end - span.start;
        let cycles = if torque.amplitude == 0.0 { 0.0 } else { torque.hz * duration };
        let substeps = self.substeps.max((cycles * SUBSTEPS_PER_CYCLE).round() as usize);
        let h = duration / substeps as f64;
        self.rate.clear();
        self.rate.resize(state.len(), 0.0);
        for substep in 0..substeps {
            state[..].clone_into(&mut self.start);
            for (offset, weight) in STAGES {
                self.probe.clone_from(&self.start);
                add_scaled(&mut self.probe, offset * h, &self.rate);
                let extra = torque.at(span.start + (substep as f64 + offset) * h);
                self.applied.clear();
                self.applied.extend(input.iter().map(|input| input + extra));
                plant.derivative(&self.probe, &self.applied, conditions, &mut self.rate);
                add_scaled(state, weight * h, &self.rate);
            }
        }
    }
}
