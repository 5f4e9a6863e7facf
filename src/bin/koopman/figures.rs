//! `koopman figures`

use std::path::PathBuf;

use adaptive_koopman::adapt::AdapterKind;
use adaptive_koopman::reproduction::Report;
use adaptive_koopman::sim::Recipe;
use adaptive_koopman::{Error, Result};

use crate::files::Files;
use crate::{batch, output};

#[derive(clap::Args)]
pub struct Arguments {
    /// The folder for the SVG figures, claims.md and sweeps.csv
    #[arg(long, value_name = "DIR")]
    out: PathBuf,
    /// Models, separated by commas
    #[arg(long, value_delimiter = ',', default_value = "paper,tuned,scarce")]
    model: Vec<Recipe>,
    /// The adapter to compare with the frozen model
    #[arg(long, default_value = "paper")]
    adapter: AdapterKind,
    #[command(flatten)]
    batch: batch::Options,
}

pub fn run(Arguments { out, model, adapter, batch }: &Arguments, files: &mut Files) -> Result<()> {
    std::fs::create_dir_all(out)
        .map_err(|cause| Error::Unreadable(format!("cannot make the folder {}: {cause}", out.display())))?;
    // The names come with the report, so try the folder now with one of them.
    Files::default().output(&out.join("claims.md"))?;
    let report = Report::run(model, *adapter, batch.coarse, batch.seeds(), &|name, scenarios| {
        batch.run(name, scenarios)
    })?;
    let outputs = report.files.iter().map(|(name, _)| files.output(&out.join(name)));
    for (output, (_, text)) in outputs.collect::<Result<Vec<_>>>()?.into_iter().zip(&report.files) {
        output.write(|file| file.write_all(text.as_bytes()))?;
    }
    output::print(&format!("{}\n\nWrote {} files to {}", report.claims, report.files.len(), out.display()))
}
