//! The paper's grids, on the models of one training seed.

use std::collections::BTreeMap;
use std::ops::RangeInclusive;
use std::sync::Arc;

use super::job::{Job, JobRunner};
use crate::catalog::parts;
use crate::error::Result;
use crate::experiment::sweep::{Case, Comparison, Contender, Grid, Results, Sweep};
use crate::model::{Form, Model};
use crate::scenario::Scenario;
use crate::train::{Recipe, train};

/// The seed that the shipped models were trained with.
pub(crate) const SHIPPED: u64 = 1;

/// How much to run, and where.
pub(crate) struct Bench<'a> {
    pub coarse: bool,
    /// Of the noise, and of the signs of δ.
    pub seeds: RangeInclusive<u64>,
    pub runner: &'a JobRunner<'a>,
}

impl Bench<'_> {
    /// Each case against its frozen twin, once `prepare` has made jobs of their scenarios.
    pub fn compare(
        &self,
        cases: &[Case],
        controller: Contender,
        mut prepare: impl FnMut(Scenario) -> Result<Job>,
    ) -> Result<Vec<Comparison>> {
        let mut jobs = Vec::new();
        for case in cases {
            for controller in [controller, controller.frozen()] {
                for seed in self.seeds.clone() {
                    jobs.push(prepare(case.scenario(controller, seed))?);
                }
            }
        }
        let (runs, seeds) = ((self.runner)("single cases", &jobs)?, self.seeds.clone().count());
        Ok(runs.chunks_exact(2 * seeds).map(|runs| Comparison::of(&runs[..seeds], &runs[seeds..])).collect())
    }
}

pub(crate) struct Grids {
    pub linear: Contender,
    pub bilinear: Contender,
    pub sweeps: Vec<Results>,
    /// The arm at half mass, which falls between two columns of its grid.
    pub light_arm: Comparison,
}

impl Grids {
    /// Runs every grid. As in the paper, only the first has bilinear models.
    pub fn run(linear: Contender, training_seed: u64, bench: &Bench<'_>) -> Result<Self> {
        let bilinear = Contender { form: Form::Bilinear, ..linear };
        let mut models = Models { training_seed, trained: BTreeMap::new() };
        let mut sweeps = Vec::new();
        for grid in Grid::all() {
            let name = grid.name;
            let controllers: &[Contender] =
                if name == "parameters" { &[linear, bilinear] } else { &[linear] };
            let grid = if bench.coarse { grid.coarse() } else { grid };
            let sweep = Sweep::new(grid, controllers, bench.seeds.clone())?;
            let jobs: Vec<Job> =
                sweep.scenarios().map(|scenario| models.job(scenario)).collect::<Result<_>>()?;
            sweeps.push(sweep.finish((bench.runner)(name, &jobs)?)?);
        }
        let light_arm = bench.compare(&[Case::ARM], linear, |scenario| models.job(scenario))?[0];
        Ok(Self { linear, bilinear, sweeps, light_arm })
    }

    pub fn results(&self, grid: &str) -> &Results {
        self.sweeps.iter().find(|results| results.grid().name == grid).expect("every grid is swept")
    }

    /// The cells of a grid, for the linear model.
    pub fn cells(&self, grid: &str) -> Vec<Comparison> {
        self.results(grid).cells(self.linear)
    }

    pub fn bilinear_cells(&self) -> Vec<Comparison> {
        self.results("parameters").cells(self.bilinear)
    }
}

/// Refuses a controller whose recipe does not ship in both forms.
pub(crate) fn check_models(linear: Contender) -> Result<()> {
    parts(&Case::CHAIN.scenario(Contender { form: Form::Bilinear, ..linear }, 1), None).map(drop)
}

/// Stands in for the shipped models with those of another training seed.
struct Models {
    training_seed: u64,
    /// By plant and form.
    trained: BTreeMap<(String, &'static str), Arc<Model>>,
}

impl Models {
    fn job(&mut self, scenario: Scenario) -> Result<Job> {
        if self.training_seed == SHIPPED {
            return Ok(scenario.into());
        }
        let (form, seed) = (scenario.form.unwrap_or_default(), self.training_seed);
        let key = (scenario.plant.clone(), form.name());
        if !self.trained.contains_key(&key) {
            let plant = parts(&scenario, None)?.plant;
            let recipe = Recipe::ALL.iter().find(|recipe| recipe.name() == scenario.recipe_name());
            let recipe = recipe.expect("a shipped model has a recipe");
            let model = train(
                recipe.dataset(&*plant, recipe.episodes(), seed),
                recipe.settings(&*plant, form, seed),
            )?;
            self.trained.insert(key.clone(), Arc::new(model.compact()));
        }
        Ok(Job { model: self.trained.get(&key).cloned(), scenario })
    }
}
