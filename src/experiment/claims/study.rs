//! All the runs behind the figures and claims of one model.

use std::ops::RangeInclusive;

use super::case::{ARM, CHAIN, Findings, QUADROTOR};
use crate::adapt::AdapterKind;
use crate::error::Result;
use crate::experiment::sweep::{Comparison, Contender, Grid, Results, Run, Sweep};
use crate::model::Form;
use crate::scenario::Scenario;
use crate::train::Recipe;

/// Runs a named batch of scenarios, in parallel if it can, and returns their runs in order.
pub type Runner<'a> = dyn Fn(&str, &[Scenario]) -> Result<Vec<Run>> + 'a;

/// Runs every grid. As in the paper, only the first has bilinear models.
pub(crate) fn sweep(
    models: &[Recipe],
    adapter: AdapterKind,
    coarse: bool,
    seeds: &RangeInclusive<u64>,
    runner: &Runner<'_>,
) -> Result<Vec<Results>> {
    let run = |grid: Grid| {
        let name = grid.name;
        let forms: &[Form] =
            if name == "parameters" { &[Form::Linear, Form::Bilinear] } else { &[Form::Linear] };
        let of_model = |&model| forms.iter().map(move |&form| Contender::new(model, form, adapter));
        let controllers: Vec<Contender> = models.iter().flat_map(of_model).collect();
        let sweep = Sweep::new(if coarse { grid.coarse() } else { grid }, &controllers, seeds.clone())?;
        let runs = runner(name, &sweep.scenarios().collect::<Vec<_>>())?;
        sweep.finish(runs)
    };
    Grid::all().into_iter().map(run).collect()
}

pub(crate) struct Study<'a> {
    pub linear: Contender,
    pub bilinear: Contender,
    pub seeds: RangeInclusive<u64>,
    /// Of the chain, the arm and the quadrotor.
    pub cases: [Findings; 3],
    /// The chain's case over two minutes. The paper does not say how long its runs are.
    pub long_run: Comparison,
    sweeps: &'a [Results],
}

impl<'a> Study<'a> {
    pub fn new(
        sweeps: &'a [Results],
        model: Recipe,
        adapter: AdapterKind,
        seeds: RangeInclusive<u64>,
    ) -> Result<Self> {
        let [linear, bilinear] =
            [Form::Linear, Form::Bilinear].map(|form| Contender::new(model, form, adapter));
        let [chain, arm, quadrotor] =
            [CHAIN, ARM, QUADROTOR].map(|case| Findings::of(case, linear, seeds.clone()));
        let long_run = CHAIN.lasting(120.0, linear, &seeds)?;
        Ok(Self { linear, bilinear, seeds, cases: [chain?, arm?, quadrotor?], long_run, sweeps })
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

    /// The step time in each cell of the `parameters` grid, in µs: the mean of its runs' medians.
    pub fn step_times(&self, controller: Contender) -> Vec<f64> {
        let cells = self.results("parameters").runs(controller).chunks_exact(self.seed_count());
        cells.map(|runs| runs.iter().map(|run| run.step_us).sum::<f64>() / runs.len() as f64).collect()
    }

    pub fn seed_count(&self) -> usize {
        self.seeds.clone().count()
    }

    /// Names the model and the adapter.
    pub fn byline(&self) -> String {
        format!("Model “{}”, adapter “{}”", self.linear.model.name(), self.linear.adapter.name())
    }
}
