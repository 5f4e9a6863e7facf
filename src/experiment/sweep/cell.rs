//! Summing up the runs of one cell.

use serde::{Deserialize, Serialize};

use super::run::{Errors, Run};

/// The means over a cell's seeds.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Cell {
    /// The number of runs.
    pub runs: usize,
    /// How many of them diverged.
    pub diverged: usize,
    /// The mean errors. A cell with a diverged run has none: a mean of the rest would flatter it.
    pub errors: Option<Errors>,
    /// The error that no controller can get below.
    pub floor: Option<f64>,
    /// The RMS change of the inputs from one step to the next.
    pub input_change: f64,
    /// The share of steps with an input at a limit.
    pub saturated_share: f64,
}

/// How far below the frozen twin's each mean error is, in per cent.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Reduction {
    /// Of the position error.
    pub error: f64,
    /// Of the velocity error.
    pub speed_error: f64,
    /// Of the error over all states.
    #[serde(default)]
    pub state_error: f64,
    /// Of e_θ.
    pub relative_error: Option<f64>,
    /// Of e_θ̇.
    pub relative_speed_error: Option<f64>,
    /// A frozen run diverged, so the true reductions are at least these.
    pub at_least: bool,
}

/// A cell with the adapter and without.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct Comparison {
    /// With the adapter.
    pub adaptive: Cell,
    /// Without it.
    pub frozen: Cell,
    /// None if a run with the adapter diverged.
    pub reduction: Option<Reduction>,
}

impl Comparison {
    /// Compares runs with the adapter to runs without it, on the same seeds.
    pub fn of(adaptive: &[Run], frozen: &[Run]) -> Self {
        let baseline = mean_errors(frozen);
        let (adaptive, frozen) = (Cell::of(adaptive), Cell::of(frozen));
        let percent = |error: f64, baseline: f64| 100.0 * (1.0 - error / baseline);
        let optional = |error: Option<f64>, baseline: Option<f64>| Some(percent(error?, baseline?));
        let reduction = adaptive.errors.filter(|_| baseline.error > 0.0).map(|errors| Reduction {
            error: percent(errors.error, baseline.error),
            speed_error: percent(errors.speed_error, baseline.speed_error),
            state_error: percent(errors.state_error, baseline.state_error),
            relative_error: optional(errors.relative_error, baseline.relative_error),
            relative_speed_error: optional(errors.relative_speed_error, baseline.relative_speed_error),
            at_least: frozen.diverged > 0,
        });
        Self { adaptive, frozen, reduction }
    }
}

impl Cell {
    fn of(runs: &[Run]) -> Self {
        let diverged = runs.iter().filter(|run| run.diverged).count();
        Self {
            runs: runs.len(),
            diverged,
            errors: (diverged == 0 && !runs.is_empty()).then(|| mean_errors(runs)),
            floor: mean(runs, |run| run.floor),
            input_change: mean(runs, |run| Some(run.input_change)).unwrap_or_default(),
            saturated_share: mean(runs, |run| Some(run.saturated_share)).unwrap_or_default(),
        }
    }
}

fn mean_errors(runs: &[Run]) -> Errors {
    Errors {
        error: mean(runs, |run| Some(run.errors.error)).unwrap_or_default(),
        speed_error: mean(runs, |run| Some(run.errors.speed_error)).unwrap_or_default(),
        state_error: mean(runs, |run| Some(run.errors.state_error)).unwrap_or_default(),
        relative_error: mean(runs, |run| run.errors.relative_error),
        relative_speed_error: mean(runs, |run| run.errors.relative_speed_error),
    }
}

/// None unless every run has the value.
fn mean(runs: &[Run], value: fn(&Run) -> Option<f64>) -> Option<f64> {
    runs.iter()
        .map(value)
        .sum::<Option<f64>>()
        .filter(|_| !runs.is_empty())
        .map(|sum| sum / runs.len() as f64)
}
