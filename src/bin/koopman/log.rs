//! Logs on the command line: their files and the flags that name their columns.

use std::path::PathBuf;

use adaptive_koopman::Result;
use adaptive_koopman::model::Model;
use adaptive_koopman::train::{Columns, Dataset, LogFile, MAX_LOG_BYTES};

use crate::files::Files;

#[derive(clap::Args)]
#[command(next_help_heading = "Columns of the log")]
pub struct ColumnFlags {
    /// The states, separated by commas [default: every x_*]
    #[arg(long, value_name = "NAMES", value_delimiter = ',')]
    states: Vec<String>,
    /// The inputs, separated by commas [default: every u_*]
    #[arg(long, value_name = "NAMES", value_delimiter = ',')]
    inputs: Vec<String>,
    /// The time [default: t or time]
    #[arg(long, value_name = "NAME")]
    time: Option<String>,
    /// A label that changes between episodes [default: episode]
    #[arg(long, value_name = "NAME")]
    episode: Option<String>,
    /// The time between rows, if the log has no time column or one in an unknown unit
    #[arg(long, value_name = "SECONDS")]
    step: Option<f64>,
}

impl ColumnFlags {
    /// Reads a log to train on or, given a model, to compare with it.
    pub fn read(&self, files: &mut Files, paths: &[PathBuf], model: Option<&Model>) -> Result<Dataset> {
        let mut columns = Columns::default();
        (columns.states, columns.inputs) = (self.states.clone(), self.inputs.clone());
        (columns.time, columns.episode, columns.step) = (self.time.clone(), self.episode.clone(), self.step);
        let sizes = paths.iter().filter_map(|path| path.metadata().ok()).map(|found| found.len());
        LogFile::check_size(sizes.fold(0, u64::saturating_add))?;
        let read = |path: &PathBuf| Ok((path.display().to_string(), files.read(path, MAX_LOG_BYTES)?));
        let contents = paths.iter().map(read).collect::<Result<Vec<_>>>()?;
        let logs: Vec<LogFile> = contents.iter().map(|(name, bytes)| LogFile { name, bytes }).collect();
        match model {
            Some(model) => Dataset::from_csv_for(model, &logs, &columns),
            None => Dataset::from_csv(&logs, &columns),
        }
    }
}
