//! All the runs behind one column of the claims, and behind its figures.

use std::ops::RangeInclusive;

use super::findings::Findings;
use super::grids::{Bench, Grids, SHIPPED};
use crate::error::Result;
use crate::experiment::sweep::{Case, Contender, Run};
use crate::scenario::Preset;
use crate::train::Recipe;

pub(crate) struct Study {
    /// On the shipped models.
    pub grids: Grids,
    /// On the models of the other training seeds.
    pub retrained: Vec<Grids>,
    pub seeds: RangeInclusive<u64>,
    /// Of the chain, the arm and the quadrotor.
    pub cases: [Findings; 3],
}

impl Study {
    pub fn run(linear: Contender, training_seeds: u64, bench: &Bench<'_>) -> Result<Self> {
        let grids = Grids::run(linear, SHIPPED, bench)?;
        let retrained = (1..training_seeds).map(|later| Grids::run(linear, SHIPPED + later, bench));
        let cases = [
            ("chain", Case::CHAIN),
            ("arm", Case::ARM),
            ("quadrotor", Case::quadrotor("lemniscate", 20, true)),
        ];
        let [chain, arm, quadrotor] = cases.map(|case| Findings::of(case, linear, bench.seeds.clone()));
        Ok(Self {
            grids,
            retrained: retrained.collect::<Result<_>>()?,
            seeds: bench.seeds.clone(),
            cases: [chain?, arm?, quadrotor?],
        })
    }

    /// A value's mean over the seeds, in each cell of the `parameters` grid.
    pub fn means(&self, controller: Contender, value: fn(&Run) -> f64) -> Vec<f64> {
        let cells = self.grids.results("parameters").runs(controller).chunks_exact(self.seed_count());
        cells.map(|runs| runs.iter().map(value).sum::<f64>() / runs.len() as f64).collect()
    }

    pub fn seed_count(&self) -> usize {
        self.seeds.clone().count()
    }

    /// Its name in file names and in the terminal.
    pub fn name(&self) -> &'static str {
        match self.grids.linear {
            Contender { preset: Some(preset), .. } => preset.name(),
            Contender { model: Recipe::Authors, .. } => "authors-model",
            Contender { model, .. } => model.name(),
        }
    }

    /// The heading of its column.
    pub fn heading(&self) -> String {
        match self.grids.linear.preset {
            Some(Preset::Authors) => "the authors' settings".into(),
            None => format!("our defaults, `{}` model", self.grids.linear.model.name()),
        }
    }

    /// Names the settings, the model and the adapter.
    pub fn byline(&self) -> String {
        let Contender { model, adapter, preset, .. } = self.grids.linear;
        let settings = preset.map_or("Our defaults", |Preset::Authors| "The authors’ settings");
        format!("{settings}, model “{}”, adapter “{}”", model.name(), adapter.name())
    }
}
