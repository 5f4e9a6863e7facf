//! `koopman predict`

use std::path::PathBuf;

use adaptive_koopman::Result;
use adaptive_koopman::evaluate::predict;
use adaptive_koopman::train::{LogFile, MAX_LOG_BYTES};

use crate::files::Files;
use crate::log::{ColumnFlags, read_model, show};
use crate::output;

#[derive(clap::Args)]
pub struct Arguments {
    /// The model file
    model: PathBuf,
    /// A log whose episodes start with measured rows, and go on with inputs and blank states
    #[arg(value_name = "CSV")]
    data: PathBuf,
    /// Write the same rows and columns, with the blanks predicted, to this file [default: print them]
    #[arg(long, value_name = "OUT")]
    csv: Option<PathBuf>,
    /// Plot the forecast in this SVG file
    #[arg(long, value_name = "OUT")]
    plot: Option<PathBuf>,
    #[command(flatten)]
    columns: ColumnFlags,
}

pub fn run(arguments: &Arguments, files: &mut Files) -> Result<()> {
    let csv = files.optional_output(arguments.csv.as_deref())?;
    let plot = files.optional_output(arguments.plot.as_deref())?;
    let model = read_model(files, &arguments.model)?;
    let (name, bytes) = (arguments.data.display().to_string(), files.read(&arguments.data, MAX_LOG_BYTES)?);
    let forecast = predict(&model, LogFile { name: &name, bytes: &bytes }, &arguments.columns.reader())?;
    show(forecast.notes());
    if let Some(plot) = plot {
        plot.write(|out| out.write_all(forecast.to_svg().as_bytes()))?;
    }
    match csv {
        Some(csv) => {
            csv.write(|out| forecast.write_csv(out)).and_then(|()| output::print(&forecast.to_string()))
        }
        None => output::write(|out| forecast.write_csv(out)),
    }
}
