//! Turns the rows of one file into episodes.

use super::clock::Clock;
use super::columns::Roles;
use super::header::{Header, plain_name};
use super::number::{self, Numbers};
use super::records::{Record, Records};
use crate::data::{Dataset, Episode};
use crate::error::{Error, Result};

/// The most rows of units or descriptions between the header and the numbers.
const MAX_UNIT_ROWS: usize = 2;

/// The row before the present one. Its input counts only if the episode goes on.
#[derive(Default)]
struct Previous {
    line: usize,
    time: f64,
    label: String,
    input: Vec<f64>,
    /// The first input column that had no value.
    missing: Option<usize>,
}

pub(super) struct Collector<'a> {
    header: &'a Header,
    roles: &'a Roles,
    numbers: Numbers,
    clock: Option<Clock>,
    previous: Previous,
    open: Episode,
    closed: Vec<Episode>,
}

impl<'a> Collector<'a> {
    pub fn new(header: &'a Header, roles: &'a Roles) -> Self {
        Self {
            header,
            roles,
            numbers: Numbers::default(),
            clock: roles.time.map(|column| Clock::new(header, column)),
            previous: Previous::default(),
            open: Episode::default(),
            closed: Vec::new(),
        }
    }

    /// The file's data, and the line of its first row.
    pub fn read(mut self, mut records: Records, step: Option<f64>) -> Result<(Dataset, usize)> {
        let (mut first_line, mut unit_rows) = (None, 0);
        while let Some(row) = records.next()? {
            if self.repeats_header(&row) {
                self.close();
                unit_rows = 0;
            } else if self.open.states.is_empty() && unit_rows < MAX_UNIT_ROWS && self.holds_units(&row) {
                self.clock.iter_mut().for_each(|clock| clock.read_unit(row.cell(clock.column)));
                unit_rows += 1;
            } else {
                first_line.get_or_insert(row.line);
                self.add(&row)?;
            }
        }
        self.close();
        self.numbers.finish(self.header)?;
        if self.closed.is_empty() {
            return Err(Error::Unreadable(
                "no episode has two rows; rows must be in order of time, one episode after another".into(),
            ));
        }
        let step = match &self.clock {
            Some(clock) => clock.step(self.header, step)?,
            None => step.unwrap_or_default(),
        };
        let names =
            |columns: &[usize]| columns.iter().map(|&column| self.header.names[column].clone()).collect();
        let (state_names, input_names) = (names(&self.roles.states), names(&self.roles.inputs));
        let data = Dataset { step, state_names, input_names, episodes: self.closed };
        data.check()?;
        Ok((data, first_line.unwrap_or_default()))
    }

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
            self.roles
                .time
                .iter()
                .chain(&self.roles.states)
                .chain(&self.roles.inputs)
                .map(|&column| row.cell(column))
        };
        let starts_with_digit =
            |cell: &str| cell.trim_start_matches('-').starts_with(|c: char| c.is_ascii_digit());
        let is_unit =
            |cell: &str| cell.starts_with("1/") || !(number::looks_numeric(cell) || starts_with_digit(cell));
        cells().all(|cell| cell == "1" || is_unit(cell))
            && cells().any(|cell| is_unit(cell) && !cell.is_empty())
    }

    fn add(&mut self, row: &Record) -> Result<()> {
        self.check_width(row)?;
        let (header, roles) = (self.header, self.roles);
        let label = roles.episode.map(|column| row.cell(column)).unwrap_or_default();
        if let Some(column) = roles.episode.filter(|_| label.is_empty()) {
            return Err(header.error(row.line, column, "the cell is empty"));
        }
        let time = roles.time.map(|column| self.number(row, column)).transpose()?.unwrap_or_default();
        if label != self.previous.label || time < self.previous.time {
            self.close();
            label.clone_into(&mut self.previous.label);
        }
        if !self.open.states.is_empty() {
            self.continue_to(row.line, time)?;
        }
        for &column in &roles.states {
            let value = self.number(row, column)?;
            self.open.states.push(value);
        }
        (self.previous.line, self.previous.time) = (row.line, time);
        self.previous.missing =
            roles.inputs.iter().copied().find(|&column| number::is_missing(row.cell(column)));
        self.previous.input.clear();
        for &column in roles.inputs.iter().filter(|&&column| !number::is_missing(row.cell(column))) {
            let value = self.number(row, column)?;
            self.previous.input.push(value);
        }
        Ok(())
    }

    fn number(&mut self, row: &Record, column: usize) -> Result<f64> {
        self.numbers.read(self.header, row.line, column, row.cell(column))
    }

    /// A row with a cell too few or too many could have its numbers under the wrong names.
    fn check_width(&self, row: &Record) -> Result<()> {
        let (expected, inputs) = (self.header.names.len(), &self.roles.inputs);
        let lacks_only_inputs =
            expected == row.width + inputs.len() && inputs.iter().all(|&column| column >= row.width);
        let (column, found) = match row.width {
            _ if row.cells.len() > expected => (expected, row.cells.len()),
            width if width < expected && !lacks_only_inputs => (width, width),
            _ => return Ok(()),
        };
        let problem =
            format!("the row has {found} cells, but the header on line {} has {expected}", self.header.line);
        Err(self.header.error(row.line, column, problem))
    }

    /// Joins the previous row to the one on `line`.
    fn continue_to(&mut self, line: usize, time: f64) -> Result<()> {
        if let Some(clock) = &mut self.clock {
            if time == self.previous.time {
                let problem = format!("the time is {time}, as on line {}", self.previous.line);
                return Err(self.header.error(line, clock.column, problem));
            }
            clock.tick(self.previous.time, time, line);
        }
        if let Some(column) = self.previous.missing {
            let problem = "the input is empty or NaN, which only an episode's last row may be";
            return Err(self.header.error(self.previous.line, column, problem));
        }
        self.open.inputs.extend(&self.previous.input);
        Ok(())
    }

    /// Ends the open episode. A single row holds no pair, and is dropped.
    fn close(&mut self) {
        let episode = std::mem::take(&mut self.open);
        if !episode.inputs.is_empty() {
            self.closed.push(episode);
        }
    }
}
