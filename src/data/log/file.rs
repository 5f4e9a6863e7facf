//! One file of a log, and a first look at it.

use serde::Serialize;

use super::columns::Columns;
use super::sheet::{MAX_LINES, Sheet};
use crate::error::{Error, Result};
use crate::io::text::excerpt;

/// The most bytes in the files of one log.
pub const MAX_LOG_BYTES: u64 = 512 << 20;
const PREVIEW_ROWS: usize = 5;

/// A file's contents, and the name that messages call it by.
#[derive(Clone, Copy, Debug)]
pub struct LogFile<'a> {
    /// Such as `flight3.csv`.
    pub name: &'a str,
    /// CSV text in UTF-8, UTF-16 or Windows-1252.
    pub bytes: &'a [u8],
}

impl LogFile<'_> {
    /// Refuses a log whose files together have more than [`MAX_LOG_BYTES`]. Call it before loading them.
    pub fn check_size(bytes: u64) -> Result<()> {
        if bytes <= MAX_LOG_BYTES {
            return Ok(());
        }
        Err(Error::Unreadable(format!("the log has {bytes} bytes; the limit is {MAX_LOG_BYTES}")))
    }

    pub(crate) fn blame(&self, error: Error) -> Error {
        Error::Unreadable(format!("{}: {error}", self.name))
    }

    /// Every column's values, with NaN for a cell that is neither a number nor a time.
    #[cfg(feature = "web")]
    pub(crate) fn signals(&self) -> Result<Vec<Vec<f64>>> {
        use super::{number, stamp};

        let sheet = Sheet::new(self.bytes, MAX_LINES).map_err(|error| self.blame(error))?;
        let (mut records, mut signals) = (sheet.records(), vec![Vec::new(); sheet.header.names.len()]);
        // A fault is for reading to report. The picture just ends there.
        while let Ok(Some(row)) = records.next() {
            for (signal, cell) in signals.iter_mut().zip(&row.cells) {
                signal.push(number::parse(cell).or_else(|| stamp::parse(cell)).unwrap_or(f64::NAN));
            }
        }
        Ok(signals)
    }

    /// The file's columns and first rows, for someone to pick from.
    pub fn preview(&self) -> Result<Preview> {
        let sheet = Sheet::new(self.bytes, MAX_LINES).map_err(|error| self.blame(error))?;
        let mut rows = Vec::new();
        let mut records = sheet.records();
        while rows.len() < PREVIEW_ROWS
            && let Some(row) = records.next().map_err(|error| self.blame(error))?
        {
            rows.push(row.cells.into_iter().take(sheet.header.names.len()).map(excerpt).collect());
        }
        Ok(Preview {
            columns: Columns::default().completed(&sheet.header),
            names: sheet.header.names.clone(),
            rows,
        })
    }
}

/// The top of a log.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Preview {
    /// The names of all columns, in lower case and without padding or units.
    pub names: Vec<String>,
    /// The first rows, as text.
    pub rows: Vec<Vec<String>>,
    /// What the names say about the columns.
    pub columns: Columns,
}
