//! `koopman evaluate`

use std::path::PathBuf;

use adaptive_koopman::Result;
use adaptive_koopman::evaluate::{DEFAULT_HORIZON, evaluate};

use crate::files::Files;
use crate::log::{ColumnFlags, read_model};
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
    /// Plot the free run and the predictions against the data, in this SVG file
    #[arg(long, value_name = "OUT")]
    plot: Option<PathBuf>,
    /// Write those predictions to this CSV file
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
    let model = read_model(files, &arguments.model)?;
    let data = arguments.columns.read(files, &arguments.data, Some(&model))?.data;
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
    let [one_step, multi_step, replay] = evaluation.tables();
    let tables = [multi_step, evaluation.free_run_table(), one_step, replay]
        .map(|table| table.to_string())
        .join("\n\n");
    output::print(&format!("{}\n\n{data}\n\n{tables}\n\n{}", evaluation.quality(), evaluation.verdict()))
}
