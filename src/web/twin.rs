//! One closed loop and its recent past.

use std::collections::VecDeque;

use crate::control::ControllerKind;
use crate::sim::Simulation;

/// The steps that charts and trails can look back over.
pub(super) const HISTORY_STEPS: usize = 1500;

/// One step of the past.
#[derive(Debug, Default)]
pub(super) struct Record {
    pub(super) step: u64,
    pub(super) state: Vec<f64>,
    pub(super) reference: Vec<f64>,
    pub(super) input: Vec<f64>,
    pub(super) error: f64,
    pub(super) prediction_error: f64,
    pub(super) step_us: f64,
    pub(super) solve_failed: bool,
    outside_region: Option<usize>,
}

#[derive(Debug)]
pub(super) struct Twin {
    pub(super) simulation: Simulation,
    pub(super) history: VecDeque<Record>,
    /// The states that the controller planned at the last frame, one after another.
    pub(super) plan: Vec<f64>,
}

impl Twin {
    pub(super) fn new(simulation: Simulation) -> Self {
        Self { simulation, history: VecDeque::with_capacity(HISTORY_STEPS), plan: Vec::new() }
    }

    pub(super) fn step(&mut self) {
        let timebase = self.simulation.timebase();
        let Some(sample) = self.simulation.step() else { return };
        let oldest = if self.history.len() == HISTORY_STEPS { self.history.pop_front() } else { None };
        let mut record = oldest.unwrap_or_default();
        record.step = timebase.step_at(sample.time);
        sample.state.clone_into(&mut record.state);
        sample.reference.clone_into(&mut record.reference);
        sample.input.clone_into(&mut record.input);
        record.error = sample.error;
        record.prediction_error = sample.prediction_error;
        record.step_us = sample.step_us;
        record.solve_failed = sample.report.status.is_failure();
        record.outside_region = self.simulation.outside_region();
        self.history.push_back(record);
    }

    pub(super) fn refresh_plan(&mut self) {
        self.plan = if self.is_running() { self.simulation.planned_states() } else { Vec::new() };
    }

    pub(super) fn controller(&self) -> ControllerKind {
        self.simulation.scenario().controller.unwrap_or_default()
    }

    /// The label of a state that has been outside the model's training region within so many steps.
    pub(super) fn lately_outside(&self, steps: usize) -> Option<&str> {
        let state = self.history.iter().rev().take(steps).find_map(|record| record.outside_region)?;
        Some(&self.simulation.plant().description().states[state].label)
    }

    pub(super) fn is_running(&self) -> bool {
        self.simulation.divergence().is_none()
    }

    /// The factor on a named parameter, if the plant has it.
    pub(super) fn scale(&self, key: &str) -> Option<f64> {
        let index =
            self.simulation.plant().description().scales.iter().position(|slider| slider.key == key)?;
        Some(self.simulation.conditions().scale[index])
    }

    /// The RMS tracking error over the last steps.
    pub(super) fn recent_error(&self, steps: usize) -> f64 {
        let recent = self.history.iter().rev().take(steps);
        let count = recent.len().max(1) as f64;
        (recent.fold(0.0, |sum, record| sum + record.error * record.error) / count).sqrt()
    }

    /// The records from step `first` on whose steps are multiples of `stride`, oldest first.
    pub(super) fn sampled(&self, first: u64, stride: u64) -> impl DoubleEndedIterator<Item = &Record> {
        let oldest = self.history.front().map_or(0, |record| record.step);
        let skipped = (first.max(oldest).next_multiple_of(stride) - oldest) as usize;
        self.history.range(skipped.min(self.history.len())..).step_by(stride as usize)
    }

    /// The unit of the first state that has a limit.
    pub(super) fn limited_unit(&self) -> &'static str {
        let plant = self.simulation.plant().description();
        let mut limited = plant.states.iter().zip(&self.simulation.settings().mpc.state_limits);
        let first = limited.find(|(_, limits)| limits.iter().any(|limit| limit.is_finite()));
        first.map_or(plant.error_unit(), |(state, _)| state.unit)
    }

    /// How far a past state lies beyond the present limits, at the most over the states in `unit`.
    pub(super) fn violation(&self, record: &Record, unit: &str) -> f64 {
        let limits = self.simulation.settings().mpc.state_limits.iter();
        let states = self.simulation.plant().description().states.iter().zip(limits).zip(&record.state);
        let alike = states.filter(|((state, _), _)| state.unit == unit);
        alike.fold(0.0, |most: f64, ((_, [low, high]), value)| most.max(low - value).max(value - high))
    }

    /// The state and the reference at a share of the way through the last step. A twin that has
    /// diverged stays at its last sound state.
    pub(super) fn between_steps(&self, share: f64) -> [Vec<f64>; 2] {
        let (state, reference) = (self.simulation.state(), self.simulation.reference());
        let Some(last) = self.history.back() else { return [state.into(), reference.into()] };
        if !self.is_running() {
            return [last.state.clone(), last.reference.clone()];
        }
        [(&last.state, state), (&last.reference, reference)]
            .map(|(from, to)| from.iter().zip(to).map(|(from, to)| from + share * (to - from)).collect())
    }
}
