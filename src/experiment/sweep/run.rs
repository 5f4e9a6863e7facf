//! Scoring one run as the paper does.

use serde::{Deserialize, Serialize};

use crate::error::Result;
use crate::scenario::Scenario;
use crate::sim::{Outcome, Sample, Simulation};

/// The chain's reference starts at zero, so relative errors start here.
const RELATIVE_FROM: f64 = 0.1;

/// The measures of tracking error. Each is an RMS over time.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Errors {
    /// Of position, in rad or m.
    pub error: f64,
    /// Of velocity.
    pub speed_error: f64,
    /// The 2-norm over all states, by which the paper's authors score the arm.
    #[serde(default)]
    pub state_error: f64,
    /// The paper's e_θ, the mean over the pendulums of |θ_ref − θ| / |θ_ref|, from t = 0.1 s.
    /// Only the chain has one: the other plants' references pass through zero.
    pub relative_error: Option<f64>,
    /// The same for θ̇.
    pub relative_speed_error: Option<f64>,
}

/// The results of one scenario.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Run {
    /// Whether it diverged.
    pub diverged: bool,
    /// Over the scenario's whole length. The steps that a diverged run did not take count as
    /// free of error, which makes these lower bounds.
    pub errors: Errors,
    /// The error that no controller can get below.
    pub floor: Option<f64>,
    /// The RMS change of the inputs from one step to the next.
    pub input_change: f64,
    /// The share of steps with an input at a limit.
    pub saturated_share: f64,
    /// The RMS of [`Sample::prediction_error`], over the steps that it took.
    #[serde(default)]
    pub prediction_error: f64,
    /// SQP iterations per step.
    pub iterations: f64,
    /// The median step time in microseconds: the only result that the scenario does not fix.
    pub step_us: f64,
}

impl Run {
    /// Runs a scenario on its built-in plant and model.
    pub fn of(scenario: &Scenario) -> Result<Self> {
        Ok(Trial::new(scenario)?.finish())
    }
}

/// A [`Run`] in progress.
#[derive(Debug)]
pub(crate) struct Trial {
    simulation: Simulation,
    /// Sums of e_θ² and e_θ̇².
    relative: Option<[f64; 2]>,
    prediction_squares: f64,
}

impl Trial {
    pub fn new(scenario: &Scenario) -> Result<Self> {
        Simulation::new(scenario).map(Self::of)
    }

    pub fn of(simulation: Simulation) -> Self {
        Self {
            relative: simulation.plant().has_relative_error().then_some([0.0; 2]),
            prediction_squares: 0.0,
            simulation,
        }
    }

    pub fn finish(mut self) -> Run {
        while self.step().is_some() {}
        self.result()
    }

    /// Takes a step, unless the run is over.
    pub fn step(&mut self) -> Option<Sample<'_>> {
        if self.simulation.is_finished() {
            return None;
        }
        let (from, timebase) = (self.relative_from(), self.simulation.timebase());
        let sample = self.simulation.step()?;
        self.prediction_squares += sample.prediction_error * sample.prediction_error;
        if let Some(sums) = self.relative.as_mut().filter(|_| timebase.step_at(sample.time) >= from) {
            let count = sample.state.len() / 2;
            let halves = sample.state.chunks_exact(count).zip(sample.reference.chunks_exact(count));
            for (sum, (actual, wanted)) in sums.iter_mut().zip(halves) {
                let shares = actual.iter().zip(wanted).map(|(actual, wanted)| (1.0 - actual / wanted).abs());
                let mean = shares.sum::<f64>() / count as f64;
                *sum += mean * mean;
            }
        }
        Some(sample)
    }

    pub fn result(&self) -> Run {
        let (summary, scenario) = (self.simulation.summary(), self.simulation.scenario());
        let planned = self.simulation.timebase().step_at(scenario.seconds.unwrap_or_default());
        let from = self.simulation.timebase().step_at(scenario.score_from);
        let taken = (summary.steps.saturating_sub(from) as f64 / (planned - from) as f64).sqrt();
        let relative_steps = planned.saturating_sub(self.relative_from()).max(1) as f64;
        let relative = |index: usize| {
            self.relative.map(|sums| (sums[index] / relative_steps).sqrt()).filter(|error| error.is_finite())
        };
        Run {
            diverged: summary.status == Outcome::Diverged,
            errors: Errors {
                error: taken * summary.rms_error,
                speed_error: taken * summary.rms_speed_error,
                state_error: taken * summary.rms_state_error,
                relative_error: relative(0),
                relative_speed_error: relative(1),
            },
            floor: summary.floor,
            input_change: summary.rms_input_change,
            saturated_share: summary.saturated_share,
            prediction_error: (self.prediction_squares / summary.steps.max(1) as f64).sqrt(),
            iterations: summary.mean_iterations,
            step_us: summary.step_us,
        }
    }

    #[cfg(feature = "cli")]
    pub fn simulation(&self) -> &Simulation {
        &self.simulation
    }

    fn relative_from(&self) -> u64 {
        self.simulation.timebase().step_at(self.simulation.scenario().score_from.max(RELATIVE_FROM))
    }
}
