//! The classical Runge–Kutta method.

use std::ops::Range;

use super::{Conditions, Plant};
use crate::math::add_scaled;

/// Enough for the chain at the stiffest setting of its sliders.
const SUBSTEPS: usize = 4;
/// A torque at a multiple of 100 Hz is zero at every control step, so it has to be resolved between them.
const SUBSTEPS_PER_CYCLE: f64 = 8.0;
/// A typed plant may have fast modes anywhere, so its substeps are quartered until they resolve them.
pub(crate) const MOST_SUBSTEPS: usize = 256;
/// A substep resolves the motion if its two middle stages differ by less than this share of each state's range.
const TOLERANCE: f64 = 1e-5;
/// Each stage's offset and weight.
const STAGES: [(f64, f64); 4] = [(0.0, 1.0 / 6.0), (0.5, 1.0 / 3.0), (0.5, 1.0 / 3.0), (1.0, 1.0 / 6.0)];

/// Steps a plant forward with RK4.
#[derive(Clone, Debug)]
pub struct Integrator {
    /// The fewest parts that a span is split into.
    pub(crate) substeps: usize,
    /// The substeps that the last span took, with those that were taken again.
    pub(crate) taken: usize,
    /// The state before the span, and before the substep.
    origin: Vec<f64>,
    start: Vec<f64>,
    /// The rate at the second stage.
    middle: Vec<f64>,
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
        let [origin, start, middle, probe, rate, applied] = Default::default();
        Self { substeps, taken: 0, origin, start, middle, probe, rate, applied }
    }

    /// Moves `state` over the time `span`, holding `input`.
    pub fn advance(
        &mut self,
        plant: &dyn Plant,
        conditions: &Conditions,
        state: &mut [f64],
        input: &[f64],
        span: Range<f64>,
    ) {
        let torque = conditions.torque;
        let duration = span.end - span.start;
        let cycles = if torque.amplitude == 0.0 { 0.0 } else { torque.hz * duration };
        let mut substeps = self.substeps.max((cycles * SUBSTEPS_PER_CYCLE).round() as usize);
        state[..].clone_into(&mut self.origin);
        self.rate.resize(state.len(), 0.0);
        self.taken = 0;
        loop {
            let (h, can_refine) = (duration / substeps as f64, substeps < MOST_SUBSTEPS);
            self.rate.fill(0.0);
            let mut resolved = (0..substeps).map(|substep| {
                let time = |offset: f64| span.start + (substep as f64 + offset) * h;
                self.substep(plant, conditions, state, input, h, time)
            });
            if resolved.all(|resolved| resolved || !can_refine) {
                return;
            }
            state.copy_from_slice(&self.origin);
            substeps *= 4;
        }
    }

    /// Takes one step of length `h`, and returns whether that was short enough.
    fn substep(
        &mut self,
        plant: &dyn Plant,
        conditions: &Conditions,
        state: &mut [f64],
        input: &[f64],
        h: f64,
        time: impl Fn(f64) -> f64,
    ) -> bool {
        let (description, mut is_resolved) = (plant.description(), true);
        self.taken += 1;
        state[..].clone_into(&mut self.start);
        for (stage, (offset, weight)) in STAGES.into_iter().enumerate() {
            self.probe.clone_from(&self.start);
            add_scaled(&mut self.probe, offset * h, &self.rate);
            let extra = conditions.torque.at(time(offset));
            self.applied.clear();
            self.applied.extend(input.iter().map(|input| input + extra));
            let is_judged = stage == 2 && description.is_typed();
            if is_judged {
                self.middle.clone_from(&self.rate);
            }
            plant.derivative_at(time(offset), &self.probe, &self.applied, conditions, &mut self.rate);
            add_scaled(state, weight * h, &self.rate);
            if is_judged {
                let gaps =
                    self.rate.iter().zip(&self.middle).map(|(third, second)| h * (third - second).abs());
                is_resolved = gaps.zip(&description.states).all(|(gap, state)| {
                    state.range().is_none_or(|[low, high]| gap <= TOLERANCE * (high - low))
                });
            }
        }
        is_resolved
    }
}
