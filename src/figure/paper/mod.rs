//! The paper's figures, drawn from our runs.

mod maps;
mod paths;

use std::ops::RangeInclusive;

use crate::adapt::AdapterKind;
use crate::chart::{Chart, Sheet, Theme};
use crate::error::{Error, Result, check_range};
use crate::experiment::claims::{self, Bench, Job, JobRunner, Runner, Study};
use crate::experiment::sweep::{Contender, Results};
use crate::model::Form;
use crate::scenario::Preset;
use crate::train::Recipe;

const MAX_TRAINING_SEEDS: u64 = 100;

/// What `koopman figures` runs.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Plan {
    /// A preset to run, with its own model. It comes first in each table.
    pub preset: Option<Preset>,
    /// Models to run under this project's defaults.
    pub models: Vec<Recipe>,
    /// The adapter that is compared with the frozen model.
    pub adapter: AdapterKind,
    /// Whether to thin the grids.
    pub coarse: bool,
    /// The seeds of the noise, and of the signs of δ.
    pub seeds: RangeInclusive<u64>,
    /// How many of the preset's models to run: the shipped one, and others trained on the next seeds.
    pub training_seeds: u64,
    /// Whether to add tables of how the results move with the learning rate and other settings.
    pub variations: bool,
}

impl Default for Plan {
    /// The paper's method under its authors' settings.
    fn default() -> Self {
        Self {
            preset: Some(Preset::Authors),
            models: Vec::new(),
            adapter: AdapterKind::Paper,
            coarse: false,
            seeds: 1..=5,
            training_seeds: 1,
            variations: false,
        }
    }
}

/// What `koopman figures` prints and writes.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Reproduction {
    /// The claims, as text for a terminal.
    pub claims: String,
    /// File names with their contents: SVG figures, Markdown tables and `sweeps.csv`.
    pub files: Vec<(String, String)>,
}

impl Reproduction {
    /// Runs every experiment of the paper with each of `models`, under this project's defaults.
    /// A `coarse` run thins the grids.
    pub fn run(
        models: &[Recipe],
        adapter: AdapterKind,
        coarse: bool,
        seeds: RangeInclusive<u64>,
        runner: &Runner<'_>,
    ) -> Result<Self> {
        let plan = Plan { preset: None, models: models.into(), adapter, coarse, seeds, ..Plan::default() };
        plan.run(&|name, jobs: &[Job]| {
            runner(name, &jobs.iter().map(|job| job.scenario.clone()).collect::<Vec<_>>())
        })
    }
}

impl Plan {
    /// Runs every experiment of the paper.
    pub fn run(&self, runner: &JobRunner<'_>) -> Result<Reproduction> {
        check_range("training_seeds", self.training_seeds, 1, MAX_TRAINING_SEEDS)?;
        if self.training_seeds > 1 && self.preset.is_none() {
            return Err(Error::invalid("training_seeds", "only a preset's models are trained again"));
        }
        let bench = Bench { coarse: self.coarse, seeds: self.seeds.clone(), runner };
        let study = |controller: Contender| {
            Study::run(controller, controller.preset.map_or(1, |_| self.training_seeds), &bench)
        };
        let studies: Vec<Study> = self.controllers()?.into_iter().map(study).collect::<Result<_>>()?;

        let mut files = Vec::new();
        for study in &studies {
            files.extend(figures(study)?);
        }
        let sweeps: Vec<Results> = studies.iter().flat_map(|study| study.grids.sweeps.clone()).collect();
        let mut csv = Vec::new();
        Results::write_csv(&sweeps, &mut csv).expect("writing to memory cannot fail");
        files.push(("sweeps.csv".into(), String::from_utf8_lossy(&csv).into()));

        let method = self.method();
        let mut tables = vec![("claims", claims::verdicts(&studies, &method))];
        if self.variations {
            tables.push(("rates", claims::learning_rates(&bench)?));
            tables.push(("variations", claims::variations(&bench)?));
        }
        tables.push(("headlines", claims::headlines(&studies, &method)));
        files.extend(tables.iter().map(|(name, table)| (format!("{name}.md"), table.markdown())));
        let texts: Vec<String> = tables.iter().map(|(_, table)| table.text()).collect();
        Ok(Reproduction { claims: texts.join("\n\n\n"), files })
    }

    /// The linear controller of each column, once each.
    fn controllers(&self) -> Result<Vec<Contender>> {
        let linear = |model| Contender::new(model, Form::Linear, self.adapter);
        let mut controllers =
            Vec::from_iter(self.preset.map(|preset| linear(preset.method().0).under(Some(preset))));
        for &model in &self.models {
            controllers.extend(Some(linear(model)).filter(|new| !controllers.contains(new)));
        }
        check_range("models (count)", controllers.len(), 1, 1 + Recipe::ALL.len())?;
        // A missing model is reported now, not after the columns before it have run.
        controllers.iter().try_for_each(|&controller| claims::check_models(controller))?;
        Ok(controllers)
    }

    fn method(&self) -> String {
        let (adapter, size) = (self.adapter.name(), if self.coarse { "coarse" } else { "full" });
        format!("Adapter `{adapter}`, {size} grids, seeds {} to {}", self.seeds.start(), self.seeds.end())
    }
}

fn figures(study: &Study) -> Result<[(String, String); 7]> {
    let figures = [
        ("chain-run", paths::chain(study)?, [960, 210]),
        ("chain-parameters", maps::parameters(study), [960, 215]),
        ("step-time", maps::step_time(study), [680, 320]),
        ("chain-torque", maps::torques(study), [960, 215]),
        ("arm", paths::arm(study)?, [960, 240]),
        ("quadrotor-20", paths::quadrotor(study, 20)?, [960, 225]),
        ("quadrotor-40", paths::quadrotor(study, 40)?, [960, 225]),
    ];
    Ok(figures.map(|(name, sheet, size)| (format!("{name}-{}.svg", study.name()), draw(&sheet, size))))
}

fn draw(sheet: &Sheet, [width, row_height]: [u32; 2]) -> String {
    sheet.svg([width, sheet.height(row_height)], &Theme::LIGHT)
}
