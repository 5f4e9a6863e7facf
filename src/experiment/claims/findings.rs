//! What one of the paper's cases shows about the adapter itself.

use super::trace::Trace;
use crate::error::Result;
use crate::experiment::sweep::{Case, Comparison, Contender, Metric, Run};

/// What a case shows over all seeds.
pub(crate) struct Findings {
    pub name: &'static str,
    pub metric: Metric,
    /// The "frozen" side is the same adapter with a window of one step.
    pub against_single_step: Comparison,
    /// For each seed; infinite if it never converges.
    pub convergence_seconds: Vec<f64>,
    /// For each seed; NaN if it diverges.
    pub sparsity: Vec<f64>,
}

impl Findings {
    pub fn of(
        (name, case): (&'static str, Case),
        controller: Contender,
        seeds: impl Iterator<Item = u64>,
    ) -> Result<Self> {
        let (mut adaptive, mut single_step) = (Vec::new(), Vec::new());
        let (mut convergence_seconds, mut sparsity) = (Vec::new(), Vec::new());
        for seed in seeds {
            let mut scenario = case.scenario(controller, seed);
            let trace = Trace::of(&scenario)?;
            convergence_seconds.push(trace.stops_drifting());
            sparsity.push(trace.sparsity);
            adaptive.push(trace.run);
            scenario.adaptation.window = Some(1);
            single_step.push(Run::of(&scenario)?);
        }
        let against_single_step = Comparison::of(&adaptive, &single_step);
        Ok(Self { name, metric: case.metric, against_single_step, convergence_seconds, sparsity })
    }
}
