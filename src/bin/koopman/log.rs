//! Logs on the command line: their files and the flags that name their columns.

use std::path::{Path, PathBuf};

use adaptive_koopman::model::Model;
use adaptive_koopman::train::{Columns, Log, LogFile, LogReader, MAX_LOG_BYTES, Note};
use adaptive_koopman::{Error, Result};

use crate::files::{Files, MAX_JSON_BYTES};

#[derive(clap::Args)]
#[command(next_help_heading = "Columns of the log")]
pub struct ColumnFlags {
    /// The states, by name or number and separated by commas [default: every x_*]
    #[arg(long, value_name = "NAMES", value_delimiter = ',')]
    states: Vec<String>,
    /// The inputs, or `none` [default: every u_*]
    #[arg(long, value_name = "NAMES", value_delimiter = ',')]
    inputs: Vec<String>,
    /// The time [default: t or time]
    #[arg(long, value_name = "NAME")]
    time: Option<String>,
    /// A label that changes between episodes [default: episode]
    #[arg(long, value_name = "NAME")]
    episode: Option<String>,
    /// The time between rows, whatever the time column says
    #[arg(long, value_name = "SECONDS")]
    step: Option<f64>,
    /// Refuse a log that needs any repair
    #[arg(long)]
    strict: bool,
}

impl ColumnFlags {
    pub fn reader(&self) -> LogReader<'static> {
        let mut columns = Columns::default();
        (columns.states, columns.inputs) = (self.states.clone(), self.inputs.clone());
        (columns.time, columns.episode, columns.step) = (self.time.clone(), self.episode.clone(), self.step);
        LogReader::new(columns).strict(self.strict)
    }

    /// Reads a log to train on or, given a model, to compare with it, and shows what was repaired.
    pub fn read(&self, files: &mut Files, paths: &[PathBuf], model: Option<&Model>) -> Result<Log> {
        let sizes = paths.iter().filter_map(|path| path.metadata().ok()).map(|found| found.len());
        LogFile::check_size(sizes.fold(0, u64::saturating_add))?;
        let read = |path: &PathBuf| Ok((path.display().to_string(), files.read(path, MAX_LOG_BYTES)?));
        let contents = paths.iter().map(read).collect::<Result<Vec<_>>>()?;
        let logs: Vec<LogFile> = contents.iter().map(|(name, bytes)| LogFile { name, bytes }).collect();
        let log = model.into_iter().fold(self.reader(), LogReader::for_model).read(&logs)?;
        show(&log.notes);
        Ok(log)
    }
}

/// Notes go to standard error, which leaves standard output to the result.
pub fn show(notes: &[Note]) {
    notes.iter().for_each(|note| eprintln!("note: {note}"));
}

pub fn read_model(files: &mut Files, path: &Path) -> Result<Model> {
    Model::from_json(files.read(path, MAX_JSON_BYTES)?)
        .map_err(|cause| Error::Unreadable(format!("{}: {cause}", path.display())))
}
