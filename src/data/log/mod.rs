//! Logs in CSV, as people save them. `docs/data.md` lists what is accepted.

mod clock;
mod columns;
mod episodes;
mod header;
mod number;
mod records;
mod sheet;
mod write;

use serde::Serialize;

pub use columns::Columns;

use super::Dataset;
use crate::error::{Error, Result};
use crate::io::text::excerpt;
use crate::model::{Column, Model};
use columns::Roles;
use episodes::Collector;
use sheet::Sheet;

/// The most bytes in the files of one log.
pub const MAX_LOG_BYTES: u64 = 512 << 20;
/// The most lines in the files of one log.
const MAX_LINES: usize = 5_000_000;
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

    fn blame(&self, error: Error) -> Error {
        Error::Unreadable(format!("{}: {error}", self.name))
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
            columns: Columns::default().completed(&sheet.header.names),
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

impl Dataset {
    /// Reads a log to train on. Each file starts a new episode.
    ///
    /// # Errors
    /// Names the file, line and column of whatever is broken or ambiguous, including an input that
    /// never changes.
    pub fn from_csv(files: &[LogFile], columns: &Columns) -> Result<Self> {
        let (data, first_inputs) = read(files, columns)?;
        match data.constant_input() {
            Some((index, value)) => Err(files[0].blame(Error::Unreadable(format!(
                "{}: this input is {value} in every row, so its effect cannot be learned; leave it out",
                first_inputs[index]
            )))),
            None => Ok(data),
        }
    }

    /// Reads a log to compare with `model`. States and inputs that `columns` leaves open are found
    /// by the model's names.
    pub fn from_csv_for(model: &Model, files: &[LogFile], columns: &Columns) -> Result<Self> {
        let mut columns = columns.clone();
        for (names, known) in [(&mut columns.states, model.states()), (&mut columns.inputs, model.inputs())] {
            if names.is_empty() {
                *names = known.iter().map(|Column { name, .. }| name.clone()).collect();
            }
        }
        Ok(read(files, &columns)?.0)
    }
}

/// The data, and where in the first file each input's first value is.
fn read(files: &[LogFile], columns: &Columns) -> Result<(Dataset, Vec<String>)> {
    LogFile::check_size(files.iter().map(|file| file.bytes.len() as u64).sum())?;
    let mut lines_left = MAX_LINES;
    let mut whole: Option<(Dataset, Vec<String>)> = None;
    for file in files {
        let mut read_one = || {
            let sheet = Sheet::new(file.bytes, lines_left)?;
            lines_left -= sheet.lines;
            let mut roles = Roles::new(&sheet.header.names, columns)?;
            if let Some((data, _)) = &whole {
                roles.follow(&sheet.header.names, data, files[0].name)?;
            }
            let (part, first_line) =
                Collector::new(&sheet.header, &roles).read(sheet.records(), columns.step)?;
            match &mut whole {
                Some((data, _)) => append(data, part, files[0].name)?,
                None => {
                    let places = roles.inputs.iter().map(|&column| sheet.header.place(first_line, column));
                    whole = Some((part, places.collect()));
                }
            }
            Ok(())
        };
        read_one().map_err(|error| file.blame(error))?;
    }
    whole.ok_or_else(|| Error::Unreadable("there is no file to read".into()))
}

fn append(data: &mut Dataset, part: Dataset, first_file: &str) -> Result<()> {
    if !part.has_step(data.step) {
        let problem = format!("the step is {} s, but in {first_file} it is {} s", part.step, data.step);
        return Err(Error::Unreadable(problem));
    }
    data.episodes.extend(part.episodes);
    Ok(())
}
