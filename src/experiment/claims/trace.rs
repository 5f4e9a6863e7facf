//! A run with every step kept.

use crate::error::Result;
use crate::experiment::sweep::{Run, Trial};
use crate::plant::Timebase;
use crate::scenario::Scenario;
use crate::sim::Simulation;

/// An entry of ΔA or ΔB is negligible below this share of the largest.
pub(crate) const NEGLIGIBLE: f64 = 0.05;
/// The chain has converged once it gains or loses fewer radians a second than this, of the 40 that it turns.
pub(crate) const DRIFT: f64 = 1.0;

pub(crate) struct Moment {
    pub time: f64,
    pub error: f64,
    pub state: Vec<f64>,
    pub reference: Vec<f64>,
}

pub(crate) struct Trace {
    pub steps: Vec<Moment>,
    pub run: Run,
    /// The share of negligible entries in the final [ΔA ΔB]; NaN if the run diverged.
    pub sparsity: f64,
}

impl Trace {
    pub fn of(scenario: &Scenario) -> Result<Self> {
        let (mut trial, mut steps) = (Trial::new(scenario)?, Vec::new());
        while let Some(sample) = trial.step() {
            let (state, reference) = (sample.state.into(), sample.reference.into());
            steps.push(Moment { time: sample.time, error: sample.error, state, reference });
        }
        let run = trial.result();
        Ok(Self { steps, run, sparsity: if run.diverged { f64::NAN } else { sparsity(trial.simulation()) } })
    }

    /// The time after which the mean angle's lag changes by less than [`DRIFT`] in every second;
    /// infinite if there is none.
    pub fn stops_drifting(&self) -> f64 {
        let lag = |Moment { state, reference, .. }: &Moment| {
            let count = state.len() / 2;
            reference.iter().zip(&state[..count]).map(|(wanted, angle)| wanted - angle).sum::<f64>()
                / count as f64
        };
        let seconds = self.steps.iter().zip(self.steps.iter().skip(Timebase::STANDARD.step_at(1.0) as usize));
        let steady = seconds.rev().take_while(|(start, end)| (lag(end) - lag(start)).abs() < DRIFT);
        steady.last().filter(|_| !self.run.diverged).map_or(f64::INFINITY, |(start, _)| start.time)
    }

    pub fn points(&self, point: impl Fn(&Moment) -> [f64; 2]) -> Vec<[f64; 2]> {
        self.steps.iter().map(point).collect()
    }
}

fn sparsity(simulation: &Simulation) -> f64 {
    let (adapted, nominal) = (simulation.dynamics(), simulation.model().dynamics());
    let changes = [adapted.a() - nominal.a(), adapted.b() - nominal.b()];
    // The constant's row never changes, so it is not counted.
    let rows = changes.iter().flat_map(|change| change.row_iter().skip(1));
    let sizes: Vec<f64> = rows.flat_map(|row| row.into_iter().map(|entry| entry.abs())).collect();
    let bound = NEGLIGIBLE * sizes.iter().copied().fold(0.0, f64::max);
    sizes.iter().filter(|&&size| size <= bound).count() as f64 / sizes.len() as f64
}
