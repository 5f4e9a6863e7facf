//! The errors by which the paper scores a run.

// The page uses only some of this, and the library alone none.
#![cfg_attr(not(feature = "cli"), allow(dead_code))]

use serde::Serialize;

use super::cell::{Cell, Comparison};
use crate::io::number::{fixed, short};

/// One of a run's RMS errors.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Metric {
    Position,
    Speed,
    /// The norm over all states.
    State,
}

impl Metric {
    /// A cell's mean error; infinite if a run diverged.
    pub fn error(self, cell: &Cell) -> f64 {
        cell.errors.map_or(f64::INFINITY, |errors| match self {
            Self::Position => errors.error,
            Self::Speed => errors.speed_error,
            Self::State => errors.state_error,
        })
    }

    /// How far adapting lowers the error, in per cent; minus infinity if an adaptive run diverged.
    pub fn fall(self, cell: &Comparison) -> f64 {
        cell.reduction.map_or(f64::NEG_INFINITY, |reduction| match self {
            Self::Position => reduction.error,
            Self::Speed => reduction.speed_error,
            Self::State => reduction.state_error,
        })
    }

    /// The frozen error, then the adaptive: "1.27 → 0.189".
    pub fn before_and_after(self, cell: &Comparison) -> String {
        let [frozen, adaptive] = [cell.frozen, cell.adaptive]
            .map(|cell| if cell.diverged > 0 { "diverged".into() } else { short(self.error(&cell), 3) });
        format!("{frozen} → {adaptive}")
    }

    /// The range of the falls in some cells, and how many are missing from it or are lower bounds.
    pub fn falls(self, cells: &[Comparison]) -> String {
        let falls: Vec<f64> = cells.iter().map(|cell| self.fall(cell)).collect();
        let bounds = cells.iter().filter_map(|cell| cell.reduction).filter(|fall| fall.at_least).count();
        let text = span(&falls, |fall| fixed(fall, 0), " %", "diverged");
        if bounds == 0 { text } else { format!("{text}; a lower bound in {bounds}") }
    }
}

/// The range of the finite `values`, then how many are not finite, which are of the given `kind`.
pub(crate) fn span(values: &[f64], show: fn(f64) -> String, unit: &str, kind: &str) -> String {
    let finite = || values.iter().copied().filter(|value| value.is_finite());
    let ends = finite().reduce(f64::min).map(show).zip(finite().reduce(f64::max).map(show));
    let range = ends.map(
        |(low, high)| if low == high { format!("{low}{unit}") } else { format!("{low} to {high}{unit}") },
    );
    match (range, values.len() - finite().count()) {
        (Some(range), 0) => range,
        (Some(range), missing) => format!("{range}; {kind} in {missing}"),
        (None, _) => kind.into(),
    }
}
