//! The paper's grids, a cell at a time.

use std::ops::RangeInclusive;

use serde::Deserialize;
use wasm_bindgen::prelude::*;

use super::{read, write};
use crate::adapt::AdapterKind;
use crate::error::{self, check_len, check_range};
use crate::experiment::sweep::{Comparison, Contender, Grid, Results, Run, Sweep, Trial};
use crate::model::Form;
use crate::scenario::{Preset, Scenario};
use crate::train::Recipe;

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct Request {
    grid: String,
    #[serde(default)]
    coarse: bool,
    preset: Option<Preset>,
    model: Option<Recipe>,
    #[serde(default)]
    form: Form,
    adapter: Option<AdapterKind>,
    seeds: Option<u32>,
    first_seed: Option<u32>,
}

/// A sweep and the cells that it has so far.
#[wasm_bindgen]
pub struct SweepTable {
    pub(crate) grid: Grid,
    controller: Contender,
    seeds: RangeInclusive<u64>,
    sweep: Sweep,
    /// Each cell's runs with the adapter, then its frozen runs; empty until they are set.
    runs: Vec<Vec<Run>>,
}

#[wasm_bindgen]
impl SweepTable {
    /// Describes every grid.
    pub fn grids() -> String {
        write(&Grid::all())
    }

    /// Plans a sweep.
    #[wasm_bindgen(constructor)]
    pub fn new(request: &str) -> Result<Self, JsError> {
        let request: Request = read("sweep", request)?;
        let grid = Grid::named(&request.grid)?;
        let grid = if request.coarse { grid.coarse() } else { grid };
        let (model, adapter) = request.preset.map(Preset::method).unwrap_or_default();
        let controller =
            Contender::new(request.model.unwrap_or(model), request.form, request.adapter.unwrap_or(adapter))
                .under(request.preset);
        let (first, count) = (request.first_seed.unwrap_or(1), request.seeds.unwrap_or(5));
        check_range("seeds", count, 1, 1000)?;
        let seeds = u64::from(first)..=u64::from(first) + u64::from(count) - 1;
        let sweep = Sweep::new(grid.clone(), &[controller], seeds.clone())?;
        Ok(Self { runs: vec![Vec::new(); grid.cells()], grid, controller, seeds, sweep })
    }

    /// Describes its grid.
    pub fn grid(&self) -> String {
        write(&self.grid)
    }

    /// The scenario of a cell, on the first seed.
    pub fn scenario(&self, cell: usize) -> Result<String, JsError> {
        Ok(self.grid.scenario(cell, self.controller, *self.seeds.start())?.to_json())
    }

    /// Starts the runs of a cell.
    pub fn start(&self, cell: usize) -> Result<CellRuns, JsError> {
        let scenarios = [self.controller, self.controller.frozen()].into_iter().flat_map(|controller| {
            self.seeds.clone().map(move |seed| self.grid.scenario(cell, controller, seed))
        });
        Ok(CellRuns::of(scenarios.collect::<error::Result<_>>()?))
    }

    /// Stores what [`CellRuns::result`] gave, and returns the cell's comparison.
    pub fn set(&mut self, cell: usize, runs: &str) -> Result<String, JsError> {
        check_range("cell", cell, 0, self.runs.len() - 1)?;
        let runs: Vec<Run> = serde_json::from_str(runs)?;
        check_len("runs", runs.len(), 2 * self.seeds.clone().count())?;
        self.runs[cell] = runs;
        Ok(write(&self.comparison(cell)))
    }

    /// The table that `koopman sweep` writes. Every cell must be set.
    pub fn csv(&self) -> Result<String, JsError> {
        let half = |index: usize| {
            self.runs.iter().flat_map(move |runs| &runs[index * runs.len() / 2..][..runs.len() / 2])
        };
        // A controller with no adapter is its own frozen twin, and is listed once.
        let halves = if self.controller == self.controller.frozen() { 1 } else { 2 };
        let results = self.sweep.clone().finish((0..halves).flat_map(half).copied().collect())?;
        let mut text = Vec::new();
        Results::write_csv(&[results], &mut text)?;
        Ok(String::from_utf8(text)?)
    }
}

impl SweepTable {
    pub(crate) fn comparison(&self, cell: usize) -> Option<Comparison> {
        let runs = self.runs.get(cell).filter(|runs| !runs.is_empty())?;
        let (adaptive, frozen) = runs.split_at(runs.len() / 2);
        Some(Comparison::of(adaptive, frozen))
    }
}

/// The runs of one cell, in progress.
#[wasm_bindgen]
pub struct CellRuns {
    waiting: std::vec::IntoIter<Scenario>,
    current: Option<Trial>,
    finished: Vec<Run>,
}

impl CellRuns {
    pub(crate) fn of(scenarios: Vec<Scenario>) -> Self {
        Self { waiting: scenarios.into_iter(), current: None, finished: Vec::new() }
    }
}

#[wasm_bindgen]
impl CellRuns {
    /// Takes up to `steps` control steps. Returns whether every run is over.
    pub fn advance(&mut self, steps: u32) -> Result<bool, JsError> {
        for _ in 0..steps {
            let Some(trial) = &mut self.current else {
                let Some(scenario) = self.waiting.next() else { return Ok(true) };
                self.current = Some(Trial::new(&scenario)?);
                continue;
            };
            if trial.step().is_none() {
                self.finished.push(trial.result());
                self.current = None;
            }
        }
        Ok(false)
    }

    /// The runs that are over.
    pub fn result(&self) -> String {
        write(&self.finished)
    }
}
