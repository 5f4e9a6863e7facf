//! The paper's figures, drawn from our runs.

mod maps;
mod paths;

use std::ops::RangeInclusive;

use crate::adapt::AdapterKind;
use crate::chart::{Chart, Sheet, Theme};
use crate::error::{Result, check_range};
use crate::experiment::claims::{self, ClaimTable, Runner, Study};
use crate::experiment::sweep::Results;
use crate::train::Recipe;

/// What `koopman figures` prints and writes.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Reproduction {
    /// The claims, as text for a terminal.
    pub claims: String,
    /// File names with their contents: SVG figures, `claims.md` and `sweeps.csv`.
    pub files: Vec<(String, String)>,
}

impl Reproduction {
    /// Runs every experiment of the paper with each of `models`. A `coarse` run thins the grids.
    pub fn run(
        models: &[Recipe],
        adapter: AdapterKind,
        coarse: bool,
        seeds: RangeInclusive<u64>,
        runner: &Runner<'_>,
    ) -> Result<Self> {
        let models: Vec<Recipe> = models.iter().copied().fold(Vec::new(), |mut seen, model| {
            seen.extend((!seen.contains(&model)).then_some(model));
            seen
        });
        check_range("models (count)", models.len(), 1, Recipe::ALL.len())?;
        let sweeps = claims::sweep(&models, adapter, coarse, &seeds, runner)?;
        let studies: Vec<Study<'_>> = models
            .iter()
            .map(|&model| Study::new(&sweeps, model, adapter, seeds.clone()))
            .collect::<Result<_>>()?;

        let mut files = Vec::new();
        for study in &studies {
            let figures = [
                ("chain-run", paths::chain(study)?, [960, 210]),
                ("chain-parameters", maps::parameters(study), [960, 215]),
                ("step-time", maps::step_time(study), [680, 320]),
                ("chain-torque", maps::torques(study), [960, 215]),
                ("arm", paths::arm(study)?, [960, 240]),
                ("quadrotor-20", paths::quadrotor(study, 20)?, [960, 225]),
                ("quadrotor-40", paths::quadrotor(study, 40)?, [960, 225]),
            ];
            files.extend(figures.map(|(name, sheet, size)| {
                (format!("{name}-{}.svg", study.linear.model.name()), draw(&sheet, size))
            }));
        }
        let table = ClaimTable::new(&studies, coarse);
        let mut csv = Vec::new();
        Results::write_csv(&sweeps, &mut csv).expect("writing to memory cannot fail");
        files.push(("sweeps.csv".into(), String::from_utf8_lossy(&csv).into()));
        files.push(("claims.md".into(), table.markdown()));
        Ok(Self { claims: table.text(), files })
    }
}

fn draw(sheet: &Sheet, [width, row_height]: [u32; 2]) -> String {
    sheet.svg([width, sheet.height(row_height)], &Theme::LIGHT)
}
