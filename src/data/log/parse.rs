//! Turns the cells of one file into numbers.

use super::columns::Roles;
use super::header::{Header, plain_name};
use super::notes::{Notes, Policy, Repair};
use super::number::{self, Numbers};
use super::records::Record;
use super::rows::{Row, Rows};
use super::sheet::Sheet;
use super::stamp;
use super::unit::TimeUnit;
use crate::error::Result;
use crate::io::text::excerpt;

/// The most rows of units or descriptions between the header and the numbers.
const MAX_UNIT_ROWS: usize = 2;
/// An unfinished last line is cut off if its last cell is shorter than in all of this many before it.
const CUT_OFF_WITNESSES: usize = 30;

/// A file's rows, and what their cells said beyond their values.
pub(super) struct Parsed<'a> {
    pub rows: Rows<'a>,
    pub unit: TimeUnit,
    /// For each channel, whether a cell said NaN or the like, where others are merely empty.
    pub has_nan: Vec<bool>,
    pub has_decimal_comma: bool,
}

struct Parser<'a> {
    parsed: Parsed<'a>,
    header: &'a Header,
    roles: &'a Roles,
    numbers: Numbers,
    label: String,
    starts_anew: bool,
    /// The rows so far that held a sample, readable or not.
    count: usize,
}

pub(super) fn parse<'a>(sheet: &'a Sheet, roles: &'a Roles, notes: &mut Notes) -> Result<Parsed<'a>> {
    let header = &sheet.header;
    let rows = Rows { header, roles, rows: Vec::new(), values: Vec::new(), lost: 0 };
    let (unit, has_nan) = (TimeUnit::new(header, roles.time), vec![false; rows.width()]);
    let parsed = Parsed { rows, unit, has_nan, has_decimal_comma: false };
    let mut parser = Parser {
        parsed,
        header,
        roles,
        numbers: Numbers::default(),
        label: String::new(),
        starts_anew: true,
        count: 0,
    };
    let (mut records, mut unit_rows, mut shortest_end) = (sheet.records(), 0, usize::MAX);
    while let Some(record) = records.next()? {
        let end = record.cell(header.names.len() - 1).len();
        if parser.repeats_header(&record) {
            (parser.starts_anew, unit_rows) = (true, 0);
        } else if parser.starts_anew && unit_rows < MAX_UNIT_ROWS && parser.holds_units(&record) {
            roles.time.iter().for_each(|&column| parser.parsed.unit.read(record.cell(column)));
            unit_rows += 1;
        } else if sheet.unfinished_line() == Some(record.line) && parser.is_cut_off(end, shortest_end, notes)
        {
            let fault = || {
                header.error(record.line, header.names.len() - 1, "the file ends in the middle of a number")
            };
            notes.add(Repair::CutOff, record.line, fault)?;
        } else if let Err(fault) = parser.add(&record, sheet.usual_width) {
            notes.add(Repair::Unreadable, record.line, || fault)?;
            parser.skip(&record);
        } else if record.line + CUT_OFF_WITNESSES >= sheet.lines {
            shortest_end = shortest_end.min(end);
        }
    }
    parser.numbers.finish(header)?;
    Ok(Parsed { has_decimal_comma: parser.numbers.has_comma(), ..parser.parsed })
}

impl Parser<'_> {
    /// Files that were joined end to end repeat their header.
    fn repeats_header(&self, row: &Record) -> bool {
        let repeats = |&column: &usize| {
            let cell = row.cell(column);
            !number::looks_numeric(cell) && plain_name(cell) == self.header.names[column]
        };
        self.roles.states.iter().chain(&self.roles.inputs).all(repeats)
    }

    /// A row of units has no numbers, except 1 for a quantity without a unit.
    fn holds_units(&self, row: &Record) -> bool {
        let cells = || {
            let columns = self.roles.time.iter().chain(&self.roles.states).chain(&self.roles.inputs);
            columns.map(|&column| row.cell(column))
        };
        let starts_with_digit =
            |cell: &str| cell.trim_start_matches('-').starts_with(|c: char| c.is_ascii_digit());
        let is_unit =
            |cell: &str| cell.starts_with("1/") || !(number::looks_numeric(cell) || starts_with_digit(cell));
        cells().all(|cell| cell == "1" || is_unit(cell))
            && cells().any(|cell| is_unit(cell) && !cell.is_empty())
    }

    /// A last row's input is never used, but a state that lost its last digits would be.
    fn is_cut_off(&self, length: usize, shortest: usize, notes: &Notes) -> bool {
        notes.policy != Policy::AsWritten
            && self.roles.states.contains(&(self.header.names.len() - 1))
            && self.count >= CUT_OFF_WITNESSES
            && (1..shortest).contains(&length)
    }

    fn add(&mut self, record: &Record, usual_width: usize) -> Result<()> {
        self.check_width(record, usual_width)?;
        let (header, roles, line) = (self.header, self.roles, record.line);
        let label = roles.episode.map(|column| record.cell(column)).unwrap_or_default();
        if let Some(column) = roles.episode.filter(|_| label.is_empty()) {
            return Err(header.error(line, column, "the cell is empty"));
        }
        let time = roles.time.map_or(Ok(self.count as f64), |column| self.time(record, column))?;
        for (channel, &column) in roles.states.iter().chain(&roles.inputs).enumerate() {
            let cell = record.cell(column);
            let is_missing = number::is_missing(cell);
            self.parsed.has_nan[channel] |= is_missing && !cell.is_empty();
            let value = if is_missing { f64::NAN } else { self.numbers.read(header, line, column, cell)? };
            self.parsed.rows.values.push(value);
        }
        let is_first = std::mem::take(&mut self.starts_anew) || label != self.label;
        if is_first {
            label.clone_into(&mut self.label);
        }
        self.parsed.rows.rows.push(Row { line, time, is_first });
        self.count += 1;
        Ok(())
    }

    /// Forgets a row that could not be added. One with a number in it took a sample's place, and a
    /// mere message did not.
    fn skip(&mut self, record: &Record) {
        let rows = &mut self.parsed.rows;
        rows.values.truncate(rows.len() * rows.width());
        rows.lost += 1;
        self.count += usize::from(record.cells.iter().any(|cell| number::looks_numeric(cell)));
    }

    fn time(&mut self, record: &Record, column: usize) -> Result<f64> {
        let (cell, unit) = (record.cell(column), &mut self.parsed.unit);
        if let Ok(count) = cell.parse() {
            return Ok(unit.count(count));
        }
        if let Some(seconds) = (!number::looks_numeric(cell)).then(|| stamp::parse(cell)).flatten() {
            unit.read("s");
            return Ok(seconds);
        }
        if stamp::is_ambiguous_date(cell) {
            let problem = format!(
                "`{}` could start with the day or the month; write the year first, or give the step",
                excerpt(cell)
            );
            return Err(self.header.error(record.line, column, problem));
        }
        Ok(unit.number(self.numbers.read(self.header, record.line, column, cell)?))
    }

    /// A row with a cell too few or too many could have its numbers under the wrong names.
    fn check_width(&self, row: &Record, usual_width: usize) -> Result<()> {
        let (expected, inputs) = (self.header.names.len(), &self.roles.inputs);
        let lacks_only_inputs =
            expected == row.width + inputs.len() && inputs.iter().all(|&column| column >= row.width);
        // Some programs name a last column, for comments, that their rows leave out.
        let lacks_what_all_do = row.width >= usual_width
            && self.roles.states.iter().chain(inputs).all(|&column| column < row.width);
        let (column, found) = match row.width {
            _ if row.cells.len() > expected => (expected, row.cells.len()),
            width if width < expected && !lacks_only_inputs && !lacks_what_all_do => (width, width),
            _ => return Ok(()),
        };
        let cells = if found == 1 { "cell" } else { "cells" };
        let problem = match self.header.line {
            0 => format!("the row has {found} {cells}, but most have {expected}"),
            line => format!("the row has {found} {cells}, but the header on line {line} has {expected}"),
        };
        Err(self.header.error(row.line, column, problem))
    }
}
