//! Splits text into rows of cells, and counts lines as an editor does.

use csv::{Reader, ReaderBuilder, StringRecord};

use crate::error::{Error, Result};

/// A row that is neither blank nor a comment. Its cells are trimmed, and the last is not empty.
pub(super) struct Record<'a> {
    pub line: usize,
    pub cells: Vec<&'a str>,
    /// The number of cells, counting empty ones at the end.
    pub width: usize,
}

impl<'a> Record<'a> {
    pub fn cell(&self, column: usize) -> &'a str {
        self.cells.get(column).copied().unwrap_or_default()
    }
}

pub(super) struct Records<'a> {
    text: &'a str,
    separator: u8,
    reader: Reader<&'a [u8]>,
    record: StringRecord,
    /// The line at the reader's position.
    line: usize,
    /// Leading cells to drop, for which the header has no name.
    skipped: usize,
}

impl<'a> Records<'a> {
    /// Reads `text`, which starts on `line`. A space as the separator stands for any run of spaces.
    pub fn new(text: &'a str, separator: u8, line: usize, skipped: usize) -> Self {
        let mut builder = ReaderBuilder::new();
        builder.delimiter(separator).has_headers(false).flexible(true).comment(Some(b'#'));
        Self {
            text,
            separator,
            reader: builder.from_reader(text.as_bytes()),
            record: StringRecord::new(),
            line,
            skipped,
        }
    }

    pub fn next(&mut self) -> Result<Option<Record<'_>>> {
        let line = loop {
            let Some(line) = self.read_record()? else {
                return Ok(None);
            };
            let first = self.record.iter().map(trim).find(|cell| !cell.is_empty());
            if first.is_some_and(|cell| !cell.starts_with('#') || spreadsheet_error(cell).is_some()) {
                break line;
            }
        };
        let cells = self.record.iter().map(trim).filter(|cell| self.separator != b' ' || !cell.is_empty());
        let mut cells: Vec<&str> = cells.skip(self.skipped).collect();
        let width = cells.len();
        cells.truncate(cells.iter().rposition(|cell| !cell.is_empty()).map_or(0, |last| last + 1));
        Ok(Some(Record { line, cells, width }))
    }

    /// Reads the next record, and returns the line on which it starts.
    fn read_record(&mut self) -> Result<Option<usize>> {
        let start = self.reader.position().byte() as usize;
        let unreadable = |line, problem: &str| Error::Unreadable(format!("line {line}: {problem}"));
        if !self
            .reader
            .read_record(&mut self.record)
            .map_err(|cause| unreadable(self.line, &cause.to_string()))?
        {
            return Ok(None);
        }
        // The reader passes over blank lines and comments on its way to the record.
        let mut passed = &self.text[start..self.reader.position().byte() as usize];
        while let Some((first, rest)) = passed.split_once('\n')
            && (first.trim_end_matches('\r').is_empty() || first.starts_with('#'))
        {
            if let Some(error) = spreadsheet_error(first) {
                return Err(Error::Unreadable(format!(
                    "line {}, column 1: the cell is `{error}`",
                    self.line
                )));
            }
            (passed, self.line) = (rest, self.line + 1);
        }
        let line = self.line;
        self.line += passed.matches('\n').count();
        if self.record.as_slice().contains('\n') && passed.matches('"').count() % 2 == 1 {
            return Err(unreadable(line, "a quotation mark is never closed"));
        }
        Ok(Some(line))
    }
}

/// The error, such as `#N/A`, that `text` starts with. Spreadsheets write them with a comment's mark.
fn spreadsheet_error(text: &str) -> Option<&'static str> {
    ["#N/A", "#DIV/0!", "#VALUE!", "#REF!", "#NUM!", "#NAME?", "#NULL!"]
        .into_iter()
        .find(|error| text.starts_with(error))
}

/// The reader leaves the quotes on a cell that has a space before them.
fn trim(cell: &str) -> &str {
    let cell = cell.trim();
    cell.strip_prefix('"').and_then(|rest| rest.strip_suffix('"')).map_or(cell, str::trim)
}
