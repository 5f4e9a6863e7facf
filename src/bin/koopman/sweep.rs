//! `koopman sweep`

use std::path::PathBuf;

use adaptive_koopman::Result;
use adaptive_koopman::adapt::AdapterKind;
use adaptive_koopman::model::Form;
use adaptive_koopman::sim::sweep::{Controller, Grid, Results, Run, Sweep};
use adaptive_koopman::sim::{Preset, Recipe};
use clap::builder::PossibleValuesParser;

use crate::files::Files;
use crate::{batch, output};

#[derive(clap::Args)]
pub struct Arguments {
    /// The grids to run [default: all]
    #[arg(value_name = "GRID", value_parser = PossibleValuesParser::new(Grid::all().iter().map(|grid| grid.name)))]
    grids: Vec<String>,
    /// Take every other setting from a preset, instead of this project's defaults
    #[arg(long)]
    preset: Option<Preset>,
    /// Models, separated by commas
    #[arg(long, value_delimiter = ',', default_value = "paper")]
    model: Vec<Recipe>,
    /// Forms [default: linear; both for the `parameters` grid, as in the paper]
    #[arg(long, value_delimiter = ',')]
    form: Vec<Form>,
    /// Adapters; each is compared with the frozen model
    #[arg(long, value_delimiter = ',', default_value = "paper")]
    adapter: Vec<AdapterKind>,
    /// Write the CSV here and print a summary, instead of printing the CSV
    #[arg(long, visible_alias = "csv", value_name = "FILE")]
    out: Option<PathBuf>,
    #[command(flatten)]
    batch: batch::Options,
}

pub fn run(arguments: &Arguments, files: &mut Files) -> Result<()> {
    let wanted =
        |grid: &Grid| arguments.grids.is_empty() || arguments.grids.iter().any(|name| name == grid.name);
    let plan = |grid: Grid| {
        let controllers = arguments.controllers(&grid);
        let grid = if arguments.batch.coarse { grid.coarse() } else { grid };
        Ok((grid.name, Sweep::new(grid, &controllers, arguments.batch.seeds())?))
    };
    let sweeps: Vec<_> = Grid::all().into_iter().filter(wanted).map(plan).collect::<Result<_>>()?;
    let table = files.optional_output(arguments.out.as_deref())?;
    let finish = |(name, sweep): (&str, Sweep)| {
        let runs = arguments.batch.run(name, &sweep.scenarios().collect::<Vec<_>>(), Run::of)?;
        sweep.finish(runs)
    };
    let results: Vec<Results> = sweeps.into_iter().map(finish).collect::<Result<_>>()?;

    let Some(table) = table else {
        let mut csv = Vec::new();
        Results::write_csv(&results, &mut csv).expect("writing to memory cannot fail");
        return output::print(String::from_utf8_lossy(&csv).trim_end());
    };
    table.write(|out| Results::write_csv(&results, out))?;
    output::print(&summary(&results))
}

impl Arguments {
    fn controllers(&self, grid: &Grid) -> Vec<Controller> {
        let mut controllers = Vec::new();
        for &model in &self.model {
            let forms: &[Form] = match &self.form[..] {
                [] if grid.name == "parameters" && model != Recipe::Plain => &[Form::Linear, Form::Bilinear],
                [] => &[Form::Linear],
                forms => forms,
            };
            for &form in forms {
                let controller = |&adapter| Controller::new(model, form, adapter).under(self.preset);
                controllers.extend(self.adapter.iter().map(controller));
            }
        }
        controllers
    }
}

/// A line for each grid and controller.
fn summary(results: &[Results]) -> String {
    let line = |[grid, model, form, adapter, error, reduction, diverged]: [&str; 7]| {
        format!("{grid:<17}{model:<8}{form:<10}{adapter:<9}{error:<18}{reduction:<17}{diverged}")
    };
    let mut lines =
        vec![line(["grid", "model", "form", "adapter", "RMS error", "reduction (%)", "diverged"])];
    for results in results {
        for &controller in results.controllers() {
            let cells = results.cells(controller);
            let error = span(cells.iter().filter_map(|cell| Some(cell.adaptive.errors?.error)), 3);
            let reduction = span(cells.iter().filter_map(|cell| Some(cell.reduction?.error)), 0);
            let diverged = cells.iter().filter(|cell| cell.adaptive.diverged > 0).count();
            let diverged = format!("in {diverged} of {} cells", cells.len());
            let Controller { model, form, adapter, .. } = controller;
            let grid = results.grid().name;
            lines.push(line([
                grid,
                model.name(),
                form.name(),
                adapter.name(),
                &error,
                &reduction,
                &diverged,
            ]));
        }
    }
    lines.join("\n")
}

fn span(values: impl Iterator<Item = f64> + Clone, decimals: usize) -> String {
    let ends = values.clone().reduce(f64::min).zip(values.reduce(f64::max));
    ends.map_or("-".into(), |(low, high)| format!("{low:.decimals$} to {high:.decimals$}"))
}
