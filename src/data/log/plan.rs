//! A log whose states are partly blank, for a model to fill in.

use std::io::{self, Write};

use super::clock::Clock;
use super::columns::Roles;
use super::file::LogFile;
use super::notes::{Note, Notes, Policy, Repair};
use super::parse::{Parsed, parse};
use super::reader::{LogReader, dataset};
use super::sheet::{MAX_LINES, Sheet};
use super::step::step_of;
use super::{channels, number, order, signals};
use crate::data::Dataset;
use crate::error::{Error, Result};
use crate::io::csv::spreadsheet_safe;
use crate::model::{Model, Wrap};

/// Episodes that start with measured rows, and go on with inputs alone.
pub(crate) struct Plan<'a> {
    /// The blank states are NaN.
    pub data: Dataset,
    pub notes: Vec<Note>,
    /// The line of each row, episode after episode.
    pub lines: Vec<usize>,
    sheet: Sheet<'a>,
    state_columns: Vec<usize>,
    wraps: Vec<Wrap>,
    has_decimal_comma: bool,
}

impl LogReader<'_> {
    /// No row is resampled, so that each can be written back.
    pub(crate) fn read_plan<'a>(&self, model: &Model, file: LogFile<'a>) -> Result<Plan<'a>> {
        LogFile::check_size(file.bytes.len() as u64)?;
        let sheet = Sheet::new(file.bytes, MAX_LINES)?;
        let roles = Roles::new(&sheet.header, &self.columns.named_as(model), true)?;
        let mut notes = Notes::new(file.name, self.policy);
        let Parsed { mut rows, unit, has_nan, has_decimal_comma } = parse(&sheet, &roles, &mut notes)?;
        order::sort(&mut rows, &mut notes)?;
        let mut wraps = model.wraps.clone();
        wraps.retain(|wrap| rows.states().contains(&wrap.state));
        // These jumps are no fault: the model was trained on the same.
        signals::unwrap(&mut rows, &wraps, &mut Notes::new(file.name, Policy::Repair))?;
        channels::hold_inputs(&mut rows, &has_nan, &mut notes)?;

        let mut step = self.columns.step.unwrap_or(model.step());
        if let Some(clock) = Clock::of(&rows) {
            clock.even_out(&mut rows, false, &mut notes)?;
            if self.columns.step.is_none() && roles.time.is_some() {
                step = step_of(&clock, &unit, Some(step), &rows, &mut notes)?;
            }
        }
        for run in rows.runs() {
            let blank = |row: usize| rows.states().find(|&state| rows.value(row, state).is_nan());
            if let Some(state) = blank(run.start) {
                let problem = "the state is blank, but an episode must start with a measured row, and so must the rows after a gap";
                let cause = notes.worst_loss().map(|loss| format!(" ({loss})")).unwrap_or_default();
                return Err(rows.fault(run.start, state, format!("{problem}{cause}")));
            }
            let Some(last) = run.clone().rfind(|&row| blank(row).is_some()) else { continue };
            for row in run.start..last {
                if let Some(input) = rows.inputs().find(|&input| rows.value(row, input).is_nan()) {
                    return Err(rows.fault(
                        row,
                        input,
                        "the input is empty or NaN, but the forecast needs it",
                    ));
                }
            }
            let (measured, needed) =
                (run.clone().take_while(|&row| blank(row).is_none()).count(), model.lags().reach() + 1);
            if measured < needed {
                let (row, problem) = (
                    run.start + measured,
                    format!("the model reads {needed} measured rows, and there are {measured}"),
                );
                notes.add(Repair::ShortPast, rows.rows[row].line, || rows.fault(row, 0, problem))?;
            }
        }
        if !(0..rows.len()).any(|row| rows.cells(row)[rows.states()].iter().any(|value| value.is_nan())) {
            return Err(Error::Unreadable(
                "no state is blank, so there is nothing to predict; to score a model, evaluate it".into(),
            ));
        }
        let data = dataset(&rows, step, 1);
        let lines = rows.rows.iter().map(|row| row.line).collect();
        Ok(Plan {
            data,
            notes: notes.finish(),
            lines,
            sheet,
            state_columns: roles.states,
            wraps,
            has_decimal_comma,
        })
    }
}

impl Plan<'_> {
    /// Writes the file's header and rows as they were, but for the blanks, which come from `data`.
    pub fn write_csv(&self, out: &mut dyn Write) -> io::Result<()> {
        let header = &self.sheet.header;
        let separator = if header.separator == b' ' { b',' } else { header.separator };
        let mut writer = csv::WriterBuilder::new().delimiter(separator).flexible(true).from_writer(out);
        if header.line > 0 {
            writer.write_record(header.cells.iter().map(|cell| spreadsheet_safe(cell)))?;
        }
        let states = self
            .data
            .episodes
            .iter()
            .flat_map(|episode| episode.states.chunks_exact(self.state_columns.len()));
        let mut filled: Vec<(usize, &[f64])> = self.lines.iter().copied().zip(states).collect();
        filled.sort_by_cached_key(|&(line, _)| line);
        let (mut filled, mut records) = (filled.into_iter().peekable(), self.sheet.records());
        while let Some(record) = records.next().map_err(io::Error::other)? {
            let text = |cell: &str| {
                if number::looks_numeric(cell) || cell == "-" { cell.into() } else { spreadsheet_safe(cell) }
            };
            let mut cells: Vec<String> = record.cells.iter().copied().map(text).collect();
            cells.resize(cells.len().max(header.names.len()), String::new());
            let states =
                filled.next_if(|&(line, _)| line == record.line).map_or(&[][..], |(_, states)| states);
            for (state, (&value, &column)) in states.iter().zip(&self.state_columns).enumerate() {
                if number::is_missing(&cells[column]) {
                    cells[column] = self.cell(state, value);
                }
            }
            writer.write_record(&cells)?;
        }
        writer.flush()
    }

    fn cell(&self, state: usize, value: f64) -> String {
        let wrapped = |wrap: &Wrap| wrap.low + (value - wrap.low).rem_euclid(wrap.period);
        let text = format!("{:?}", self.wraps.iter().find(|wrap| wrap.state == state).map_or(value, wrapped));
        if self.has_decimal_comma { text.replace('.', ",") } else { text }
    }
}
