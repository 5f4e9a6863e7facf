//! Whole grids: the list of their runs, and their results as a table.

use std::io::{self, Write};
use std::ops::RangeInclusive;

use super::grid::check_seeds;
use super::{Comparison, Contender, Grid, Run};
use crate::catalog::parts;
use crate::error::{Result, check_len};
use crate::scenario::{Preset, Scenario};

/// Every run of one grid, for some controllers and their frozen twins.
#[derive(Clone, Debug)]
pub struct Sweep {
    grid: Grid,
    /// Those asked for come first, then the frozen twins that were not.
    controllers: Vec<Contender>,
    asked: usize,
    seeds: Vec<u64>,
}

impl Sweep {
    /// Plans the runs. Controllers that share a model share its frozen twin.
    pub fn new(grid: Grid, controllers: &[Contender], seeds: RangeInclusive<u64>) -> Result<Self> {
        check_seeds(&seeds)?;
        for &controller in controllers {
            parts(&grid.scenario(0, controller, *seeds.start())?, None)?;
        }
        let twins = controllers.iter().map(|controller| controller.frozen());
        Ok(Self {
            grid,
            asked: distinct(controllers.iter().copied()).len(),
            controllers: distinct(controllers.iter().copied().chain(twins)),
            seeds: seeds.collect(),
        })
    }

    /// The scenarios to run.
    pub fn scenarios(&self) -> impl Iterator<Item = Scenario> {
        self.controllers.iter().flat_map(move |&controller| {
            (0..self.grid.cells()).flat_map(move |cell| {
                self.seeds.iter().filter_map(move |&seed| self.grid.scenario(cell, controller, seed).ok())
            })
        })
    }

    /// Takes the runs of [`scenarios`](Self::scenarios), in the same order.
    pub fn finish(self, runs: Vec<Run>) -> Result<Results> {
        check_len("runs", runs.len(), self.controllers.len() * self.grid.cells() * self.seeds.len())?;
        Ok(Results { sweep: self, runs })
    }
}

fn distinct(controllers: impl Iterator<Item = Contender>) -> Vec<Contender> {
    controllers.fold(Vec::new(), |mut seen, controller| {
        if !seen.contains(&controller) {
            seen.push(controller);
        }
        seen
    })
}

/// A finished [`Sweep`].
#[derive(Clone, Debug)]
pub struct Results {
    sweep: Sweep,
    runs: Vec<Run>,
}

impl Results {
    /// The grid.
    pub fn grid(&self) -> &Grid {
        &self.sweep.grid
    }

    /// The controllers that were asked for.
    pub fn controllers(&self) -> &[Contender] {
        &self.sweep.controllers[..self.sweep.asked]
    }

    /// Each cell of a controller against its frozen twin; none if it was not part of the sweep.
    pub fn cells(&self, controller: Contender) -> Vec<Comparison> {
        let by_cell = |controller| self.runs(controller).chunks_exact(self.sweep.seeds.len());
        let pairs = by_cell(controller).zip(by_cell(controller.frozen()));
        pairs.map(|(adaptive, frozen)| Comparison::of(adaptive, frozen)).collect()
    }

    /// A controller's runs, cell by cell.
    pub(crate) fn runs(&self, controller: Contender) -> &[Run] {
        let each = self.sweep.grid.cells() * self.sweep.seeds.len();
        let index = self.sweep.controllers.iter().position(|&known| known == controller);
        index.map_or(&[], |index| &self.runs[index * each..][..each])
    }

    /// Writes a row for each grid, controller and cell. A value that does not exist is left empty.
    pub fn write_csv(results: &[Self], out: impl Write) -> io::Result<()> {
        let mut writer = csv::Writer::from_writer(out);
        let conditions = "grid model form adapter column_factor column row_factor row".split(' ');
        writer.write_record(conditions.chain(COLUMNS.iter().map(|(name, _)| *name)).chain(["preset"]))?;
        for results in results {
            let grid @ Grid { columns, rows, .. } = results.grid();
            for &controller @ Contender { model, form, adapter, preset } in results.controllers() {
                for (index, cell) in results.cells(controller).iter().enumerate() {
                    let (row, column) = grid.place(index);
                    let who = [grid.name, model.name(), form.name(), adapter.name()];
                    let place = [columns.name, &columns.values[column], rows.name, &rows.values[row]];
                    let values = COLUMNS.iter().map(|(_, value)| value(cell).map(|value| value.to_string()));
                    let texts = who.into_iter().chain(place).map(String::from);
                    let preset = preset.map_or("", Preset::name).into();
                    writer
                        .write_record(texts.chain(values.map(Option::unwrap_or_default)).chain([preset]))?;
                }
            }
        }
        writer.flush()
    }
}

type Column = (&'static str, fn(&Comparison) -> Option<f64>);

const COLUMNS: [Column; 20] = [
    ("runs", |cell| Some(cell.adaptive.runs as f64)),
    ("diverged", |cell| Some(cell.adaptive.diverged as f64)),
    ("rms_error", |cell| Some(cell.adaptive.errors?.error)),
    ("rms_speed_error", |cell| Some(cell.adaptive.errors?.speed_error)),
    ("relative_error", |cell| cell.adaptive.errors?.relative_error),
    ("relative_speed_error", |cell| cell.adaptive.errors?.relative_speed_error),
    ("floor", |cell| cell.adaptive.floor),
    ("rms_input_change", |cell| Some(cell.adaptive.input_change)),
    ("saturated_share", |cell| Some(cell.adaptive.saturated_share)),
    ("frozen_diverged", |cell| Some(cell.frozen.diverged as f64)),
    ("frozen_rms_error", |cell| Some(cell.frozen.errors?.error)),
    ("frozen_rms_speed_error", |cell| Some(cell.frozen.errors?.speed_error)),
    ("reduction_percent", |cell| Some(cell.reduction?.error)),
    ("speed_reduction_percent", |cell| Some(cell.reduction?.speed_error)),
    ("relative_reduction_percent", |cell| cell.reduction?.relative_error),
    ("relative_speed_reduction_percent", |cell| cell.reduction?.relative_speed_error),
    ("reduction_is_lower_bound", |cell| Some(f64::from(u8::from(cell.reduction?.at_least)))),
    ("rms_state_error", |cell| Some(cell.adaptive.errors?.state_error)),
    ("frozen_rms_state_error", |cell| Some(cell.frozen.errors?.state_error)),
    ("state_reduction_percent", |cell| Some(cell.reduction?.state_error)),
];
