//! The heat map of a sweep.

use serde::{Deserialize, Serialize};

use crate::chart::{Axis, Colours, HeatMap, Tile};
use crate::experiment::sweep::{Cell, Comparison, Errors, Grid, Reduction};

/// What the cells of a sweep's map show.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "snake_case")]
pub(crate) enum Measure {
    #[default]
    Reduction,
    SpeedReduction,
    StateReduction,
    Error,
    SpeedError,
    StateError,
    FrozenError,
}

impl Measure {
    pub fn tile(self, cell: &Comparison) -> Tile {
        let diverged = |cell: &Cell| Tile::Diverged { runs: cell.diverged, of: cell.runs };
        let reduction = |value: fn(Reduction) -> f64| match cell.reduction {
            Some(reduction) if reduction.at_least => Tile::Above(value(reduction).floor()),
            Some(reduction) => Tile::Value(value(reduction)),
            None => diverged(&cell.adaptive),
        };
        let error = |cell: &Cell, value: fn(Errors) -> f64| {
            cell.errors.map_or(diverged(cell), |errors| Tile::Value(value(errors)))
        };
        match self {
            Self::Reduction => reduction(|reduction| reduction.error),
            Self::SpeedReduction => reduction(|reduction| reduction.speed_error),
            Self::StateReduction => reduction(|reduction| reduction.state_error),
            Self::Error => error(&cell.adaptive, |errors| errors.error),
            Self::SpeedError => error(&cell.adaptive, |errors| errors.speed_error),
            Self::StateError => error(&cell.adaptive, |errors| errors.state_error),
            Self::FrozenError => error(&cell.frozen, |errors| errors.error),
        }
    }
}

impl HeatMap {
    /// `cells` are in the grid's order, with `None` for those still to come.
    pub fn of_sweep(grid: &Grid, cells: &[Option<Comparison>], measure: Measure) -> Self {
        let unit = crate::plant::named(grid.plant, None).map_or("", |plant| plant.description().error_unit());
        let percent = Axis::new("%").range(-100.0, 100.0);
        let (title, bar) = match measure {
            Measure::Reduction => ("Error removed by adapting", percent),
            Measure::SpeedReduction => ("Speed error removed by adapting", percent),
            Measure::StateReduction => ("Error removed, over all states", percent),
            Measure::Error => ("RMS error, adaptive", Axis::new(unit).log()),
            Measure::SpeedError => ("RMS speed error, adaptive", Axis::new(format!("{unit}/s")).log()),
            Measure::StateError => ("RMS error over all states, adaptive", Axis::new("").log()),
            Measure::FrozenError => ("RMS error, frozen", Axis::new(unit).log()),
        };
        let is_reduction =
            matches!(measure, Measure::Reduction | Measure::SpeedReduction | Measure::StateReduction);
        let readable = |value: &String| value.replace('-', "−").replace("s_shape", "S-shape");
        Self {
            title: title.into(),
            x_label: grid.columns.label.into(),
            y_label: grid.rows.label.into(),
            columns: grid.columns.values.iter().map(readable).collect(),
            rows: grid.rows.values.iter().map(readable).collect(),
            tiles: cells
                .iter()
                .map(|cell| cell.as_ref().map_or(Tile::Pending, |cell| measure.tile(cell)))
                .collect(),
            bar,
            colours: if is_reduction { Colours::Diverging } else { Colours::Sequential },
            decimals: is_reduction.then_some(0),
            selected: None,
        }
    }
}
