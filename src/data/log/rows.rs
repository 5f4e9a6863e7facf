//! A file's numbers, row by row, before they are cut into episodes.

use std::ops::Range;

use super::columns::Roles;
use super::header::Header;
use crate::error::Error;

#[derive(Clone, Copy, Debug)]
pub(super) struct Row {
    pub line: usize,
    /// In the time column's unit; without one, the row's number.
    pub time: f64,
    /// Whether it does not follow on from the row before.
    pub is_first: bool,
}

/// A channel is a state or, after those, an input. A value that is missing is NaN.
pub(super) struct Rows<'a> {
    pub header: &'a Header,
    pub roles: &'a Roles,
    pub rows: Vec<Row>,
    pub values: Vec<f64>,
    /// How many rows or pairs have been given up.
    pub lost: usize,
}

impl Rows<'_> {
    pub fn len(&self) -> usize {
        self.rows.len()
    }

    pub fn states(&self) -> Range<usize> {
        0..self.roles.states.len()
    }

    pub fn inputs(&self) -> Range<usize> {
        self.roles.states.len()..self.width()
    }

    pub fn width(&self) -> usize {
        self.roles.states.len() + self.roles.inputs.len()
    }

    pub fn cells(&self, row: usize) -> &[f64] {
        &self.values[row * self.width()..][..self.width()]
    }

    pub fn value(&self, row: usize, channel: usize) -> f64 {
        self.values[row * self.width() + channel]
    }

    pub fn set(&mut self, row: usize, channel: usize, value: f64) {
        let width = self.width();
        self.values[row * width + channel] = value;
    }

    /// The time since the row before.
    pub fn interval(&self, row: usize) -> f64 {
        self.rows[row].time - self.rows[row - 1].time
    }

    /// The rows that follow on from the row before.
    pub fn followers(&self) -> impl Iterator<Item = usize> + Clone {
        (1..self.len()).filter(|&row| !self.rows[row].is_first)
    }

    /// The stretches of rows that follow on from each other.
    pub fn runs(&self) -> Vec<Range<usize>> {
        let mut start = 0;
        let runs = self.rows.chunk_by(|_, next| !next.is_first).map(|run| {
            start += run.len();
            start - run.len()..start
        });
        runs.collect()
    }

    /// The rows of a run in which a channel has a value.
    pub fn samples(&self, run: Range<usize>, channel: usize) -> Vec<usize> {
        run.filter(|&row| !self.value(row, channel).is_nan()).collect()
    }

    /// Drops the rows that `keep` refuses.
    pub fn retain(&mut self, mut keep: impl FnMut(usize, &[f64]) -> bool) {
        let (width, mut kept, mut is_first) = (self.width(), 0, false);
        for row in 0..self.len() {
            is_first |= self.rows[row].is_first;
            if keep(row, self.cells(row)) {
                self.rows[kept] = Row { is_first: std::mem::take(&mut is_first), ..self.rows[row] };
                self.values.copy_within(row * width..(row + 1) * width, kept * width);
                kept += 1;
            }
        }
        self.rows.truncate(kept);
        self.values.truncate(kept * width);
    }

    /// A fault in one channel of a row.
    pub fn fault(&self, row: usize, channel: usize, problem: impl std::fmt::Display) -> Error {
        self.header.error(self.rows[row].line, self.roles.column_of(channel), problem)
    }

    /// A fault in a row's time.
    pub fn time_fault(&self, row: usize, problem: impl std::fmt::Display) -> Error {
        self.header.error(self.rows[row].line, self.roles.time.unwrap_or(self.roles.states[0]), problem)
    }
}
