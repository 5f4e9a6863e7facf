//! `koopman figures`

use std::path::PathBuf;

use adaptive_koopman::adapt::AdapterKind;
use adaptive_koopman::reproduction::{Job, Plan};
use adaptive_koopman::sim::{Preset, Recipe};
use adaptive_koopman::{Error, Result};

use crate::files::Files;
use crate::{batch, output};

#[derive(clap::Args)]
pub struct Arguments {
    /// The folder for the SVG figures, the Markdown tables and sweeps.csv
    #[arg(long, value_name = "DIR")]
    out: PathBuf,
    /// Run this preset, with its own model [default: authors, unless --model is given]
    #[arg(long)]
    preset: Option<Preset>,
    /// Run these models under this project's defaults [default: paper,tuned,scarce, unless --preset is given]
    #[arg(long, value_delimiter = ',')]
    model: Vec<Recipe>,
    /// The adapter to compare with the frozen model
    #[arg(long, default_value = "paper")]
    adapter: AdapterKind,
    /// Give the preset's main results over this many models: the shipped one, and others trained now
    #[arg(long, value_name = "COUNT", default_value_t = 1, value_parser = clap::value_parser!(u64).range(1..=100))]
    training_seeds: u64,
    /// Also show how the results move with the learning rate and other settings
    #[arg(long)]
    variations: bool,
    #[command(flatten)]
    batch: batch::Options,
}

impl Arguments {
    fn plan(&self) -> Plan {
        let mut plan = Plan::default();
        (plan.preset, plan.models) = match (self.preset, &self.model[..]) {
            (None, []) => (Some(Preset::Authors), vec![Recipe::Paper, Recipe::Tuned, Recipe::Scarce]),
            (preset, models) => (preset, models.into()),
        };
        (plan.adapter, plan.coarse, plan.seeds) = (self.adapter, self.batch.coarse, self.batch.seeds());
        (plan.training_seeds, plan.variations) = (self.training_seeds, self.variations);
        plan
    }
}

pub fn run(arguments @ Arguments { out, batch, .. }: &Arguments, files: &mut Files) -> Result<()> {
    std::fs::create_dir_all(out)
        .map_err(|cause| Error::Unreadable(format!("cannot make the folder {}: {cause}", out.display())))?;
    // The names come with the report, so try the folder now with one of them.
    Files::default().output(&out.join("claims.md"))?;
    let report = arguments.plan().run(&|name, jobs| batch.run(name, jobs, Job::run))?;
    let outputs = report.files.iter().map(|(name, _)| files.output(&out.join(name)));
    for (output, (_, text)) in outputs.collect::<Result<Vec<_>>>()?.into_iter().zip(&report.files) {
        output.write(|file| file.write_all(text.as_bytes()))?;
    }
    output::print(&format!("{}\n\nWrote {} files to {}", report.claims, report.files.len(), out.display()))
}
