//! Logs in CSV, as people and hardware write them. `docs/data.md` lists what is accepted and repaired.

mod channels;
mod clock;
mod columns;
mod feedback;
mod file;
mod header;
mod notes;
mod number;
mod order;
mod parse;
mod plan;
mod reader;
mod records;
mod resample;
mod rows;
mod sheet;
mod signals;
mod stamp;
mod step;
mod unit;
mod write;

pub use columns::Columns;
pub use file::{LogFile, MAX_LOG_BYTES, Preview};
pub use notes::Note;
pub(crate) use plan::Plan;
pub use reader::{Angles, Log, LogReader};

use super::Dataset;
use crate::error::Result;
use crate::model::Model;
use notes::Policy;

impl Dataset {
    /// Reads a sound log to train on. Each file starts a new episode. [`LogReader`] also reads
    /// faulty ones, and says what it repaired.
    ///
    /// # Errors
    /// Names the file, line and column of whatever is broken or ambiguous, including an input that
    /// never changes.
    pub fn from_csv(files: &[LogFile], columns: &Columns) -> Result<Self> {
        Ok(as_written(columns).read(files)?.data)
    }

    /// Reads a sound log to compare with `model`. States and inputs that `columns` leaves open are
    /// found by the model's names.
    pub fn from_csv_for(model: &Model, files: &[LogFile], columns: &Columns) -> Result<Self> {
        Ok(as_written(columns).for_model(model).read(files)?.data)
    }
}

fn as_written<'a>(columns: &Columns) -> LogReader<'a> {
    let mut reader = LogReader::new(columns.clone());
    reader.policy = Policy::AsWritten;
    reader
}
