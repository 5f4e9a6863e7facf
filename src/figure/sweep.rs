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
    Error,
    FrozenError,
    RelativeError,
    RelativeSpeedError,
}

impl Measure {
    pub fn tile(self, cell: &Comparison) -> Tile {
        let diverged = |cell: &Cell| Tile::Diverged { runs: cell.diverged, of: cell.runs };
        let reduction = |value: fn(Reduction) -> f64| match cell.reduction {
            Some(reduction) if reduction.at_least => Tile::Above(value(reduction).floor()),
            Some(reduction) => Tile::Value(value(reduction)),
            None => diverged(&cell.adaptive),
        };
        let error = |cell: &Cell, value: fn(Errors) -> Option<f64>| {
            cell.errors.map_or(diverged(cell), |errors| Tile::Value(value(errors).unwrap_or(f64::NAN)))
        };
        match self {
            Self::Reduction => reduction(|reduction| reduction.error),
            Self::SpeedReduction => reduction(|reduction| reduction.speed_error),
            Self::Error => error(&cell.adaptive, |errors| Some(errors.error)),
            Self::FrozenError => error(&cell.frozen, |errors| Some(errors.error)),
            Self::RelativeError => error(&cell.adaptive, |errors| Some(100.0 * errors.relative_error?)),
            Self::RelativeSpeedError => {
                error(&cell.adaptive, |errors| Some(100.0 * errors.relative_speed_error?))
            }
        }
    }
}

impl HeatMap {
    /// `cells` are in the grid's order, with `None` for those still to come.
    pub fn of_sweep(grid: &Grid, cells: &[Option<Comparison>], measure: Measure) -> Self {
        let unit = crate::plant::named(grid.plant, None).map_or("", |plant| plant.description().error_unit());
        let (title, bar) = match measure {
            Measure::Reduction => ("Error removed by adapting", Axis::new("%").range(-100.0, 100.0)),
            Measure::SpeedReduction => {
                ("Speed error removed by adapting", Axis::new("%").range(-100.0, 100.0))
            }
            Measure::Error => ("RMS error, adaptive", Axis::new(unit).log()),
            Measure::FrozenError => ("RMS error, frozen", Axis::new(unit).log()),
            Measure::RelativeError => ("Relative error, adaptive", Axis::new("%")),
            Measure::RelativeSpeedError => ("Relative speed error, adaptive", Axis::new("%")),
        };
        let is_reduction = matches!(measure, Measure::Reduction | Measure::SpeedReduction);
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
