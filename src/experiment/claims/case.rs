//! The single cases that the paper draws and quotes.

use std::ops::RangeInclusive;

use super::trace::Trace;
use crate::error::Result;
use crate::experiment::sweep::{Comparison, Contender, Level, Run, scenario};
use crate::scenario::Scenario;

/// The chain has converged once its error stays this close to the floor, in rad.
pub(crate) const CONVERGED: f64 = 0.5;

#[derive(Clone, Copy)]
pub(crate) struct Case {
    pub name: &'static str,
    plant: &'static str,
    levels: [Level; 2],
}

pub(crate) const CHAIN: Case =
    Case { name: "chain", plant: "pendulum", levels: [Level::Delta(40), Level::Snr(Some(30))] };
pub(crate) const ARM: Case =
    Case { name: "arm", plant: "arm", levels: [Level::Mass(-50), Level::Snr(Some(25))] };
pub(crate) const QUADROTOR: Case = Case::quadrotor("lemniscate", 20, true);

impl Case {
    pub const fn quadrotor(path: &'static str, percent: i32, windy: bool) -> Self {
        Self {
            name: "quadrotor",
            plant: "quadrotor",
            levels: [Level::Path(path), Level::Load { percent, windy }],
        }
    }

    pub fn scenario(self, controller: Contender, seed: u64) -> Scenario {
        scenario(self.plant, &self.levels, controller, seed)
    }

    /// The case against its frozen twin, over runs of another length.
    pub fn lasting(
        self,
        seconds: f64,
        controller: Contender,
        seeds: &RangeInclusive<u64>,
    ) -> Result<Comparison> {
        let runs = |controller| -> Result<Vec<Run>> {
            let run = |seed| Run::of(&Scenario { seconds: Some(seconds), ..self.scenario(controller, seed) });
            seeds.clone().map(run).collect()
        };
        Ok(Comparison::of(&runs(controller)?, &runs(controller.frozen())?))
    }
}

/// What a case shows over all seeds.
pub(crate) struct Findings {
    pub name: &'static str,
    pub against_frozen: Comparison,
    /// The "frozen" side is the same adapter with a window of one step.
    pub against_single_step: Comparison,
    /// For each seed; infinite if it never converges.
    pub convergence_seconds: Vec<f64>,
    /// For each seed; NaN if it diverges.
    pub sparsity: Vec<f64>,
}

impl Findings {
    pub fn of(case: Case, controller: Contender, seeds: impl Iterator<Item = u64>) -> Result<Self> {
        let (mut adaptive, mut frozen, mut single_step) = (Vec::new(), Vec::new(), Vec::new());
        let (mut convergence_seconds, mut sparsity) = (Vec::new(), Vec::new());
        for seed in seeds {
            let mut scenario = case.scenario(controller, seed);
            let trace = Trace::of(&scenario)?;
            convergence_seconds.push(trace.settles_below(trace.run.floor.unwrap_or_default() + CONVERGED));
            sparsity.push(trace.sparsity);
            adaptive.push(trace.run);
            frozen.push(Run::of(&scenario.twin())?);
            scenario.adaptation.window = Some(1);
            single_step.push(Run::of(&scenario)?);
        }
        Ok(Self {
            name: case.name,
            against_frozen: Comparison::of(&adaptive, &frozen),
            against_single_step: Comparison::of(&adaptive, &single_step),
            convergence_seconds,
            sparsity,
        })
    }
}
