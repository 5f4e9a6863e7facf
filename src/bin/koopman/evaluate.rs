//! `koopman evaluate`

use std::path::PathBuf;

use adaptive_koopman::evaluate::{DEFAULT_HORIZON, evaluate};
use adaptive_koopman::model::Model;
use adaptive_koopman::{Error, Result};

use crate::files::{Files, MAX_JSON_BYTES};
use crate::log::ColumnFlags;
use crate::output;

#[derive(clap::Args)]
pub struct Arguments {
    /// The model file
    model: PathBuf,
    /// The log, in one or more files
    #[arg(value_name = "CSV", required = true)]
    data: Vec<PathBuf>,
    /// Steps in the multi-step error
    #[arg(long, value_name = "STEPS", default_value_t = DEFAULT_HORIZON)]
    horizon: usize,
    /// Plot predictions against a stretch of the data, in this SVG file
    #[arg(long, value_name = "OUT")]
    plot: Option<PathBuf>,
    /// Write the numbers behind that plot to this CSV file
    #[arg(long, value_name = "OUT")]
    csv: Option<PathBuf>,
    /// Print the figures as JSON
    #[arg(long)]
    json: bool,
    #[command(flatten)]
    columns: ColumnFlags,
}

pub fn run(arguments: &Arguments, files: &mut Files) -> Result<()> {
    arguments.data.iter().try_for_each(|log| files.protect(log))?;
    let plot = files.optional_output(arguments.plot.as_deref())?;
    let csv = files.optional_output(arguments.csv.as_deref())?;
    let model = Model::from_json(files.read(&arguments.model, MAX_JSON_BYTES)?)
        .map_err(|cause| Error::Unreadable(format!("{}: {cause}", arguments.model.display())))?;
    let data = arguments.columns.read(files, &arguments.data, Some(&model))?;
    let evaluation = evaluate(&model, &data, arguments.horizon)?;
    if let Some(plot) = plot {
        plot.write(|out| out.write_all(evaluation.overlay.to_svg().as_bytes()))?;
    }
    if let Some(csv) = csv {
        csv.write(|out| evaluation.overlay.write_csv(out))?;
    }
    if arguments.json {
        return output::print(evaluation.to_json().trim_end());
    }
    let tables = evaluation.tables().map(|table| table.to_string()).join("\n\n");
    output::print(&format!("{data}\n\n{tables}\n\n{}", evaluation.verdict()))
}
