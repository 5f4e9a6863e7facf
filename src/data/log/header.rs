//! Column names, made comparable.

use crate::error::Error;
use crate::io::csv::FORMULA_STARTS;
use crate::io::text::excerpt;

pub(super) struct Header {
    /// 0 if the file has no header, so that its columns go by number.
    pub line: usize,
    pub separator: u8,
    /// The names as they were written.
    pub cells: Vec<String>,
    /// Each column's name in its plain form.
    pub names: Vec<String>,
    /// What stood in brackets after each name.
    pub units: Vec<String>,
    /// Whether the first column is the time, though it lacks a usual name.
    pub starts_with_time: bool,
}

impl Header {
    pub fn new(line: usize, cells: &[String], separator: u8) -> Self {
        let names: Vec<String> = cells.iter().map(|cell| plain_name(cell)).collect();
        let units = cells.iter().map(|cell| split_unit(cell).1.into()).collect();
        // As LabVIEW writes it.
        let starts_with_time =
            matches!(&names[..], [first, .., last] if first == "x_value" && last == "comment");
        Self { line, separator, cells: cells.to_vec(), names, units, starts_with_time }
    }

    /// For a file with no header.
    pub fn numbered(columns: usize, separator: u8, starts_with_time: bool) -> Self {
        let names: Vec<String> = (1..=columns).map(|number| format!("column_{number}")).collect();
        Self { starts_with_time, ..Self::new(0, &names, separator) }
    }

    /// Such as ``line 7, column 3 (`x_y`)``.
    pub fn place(&self, line: usize, column: usize) -> String {
        match self.names.get(column).filter(|name| !name.is_empty() && self.line > 0) {
            Some(name) => format!("line {line}, column {} (`{}`)", column + 1, excerpt(name)),
            None => format!("line {line}, column {}", column + 1),
        }
    }

    pub fn error(&self, line: usize, column: usize, problem: impl std::fmt::Display) -> Error {
        Error::Unreadable(format!("{}: {problem}", self.place(line, column)))
    }
}

/// A name in lower case, without padding or unit, and with underscores between its words.
pub(super) fn plain_name(name: &str) -> String {
    let name = split_unit(name).0;
    let name = name.strip_prefix('\'').filter(|rest| rest.starts_with(FORMULA_STARTS)).unwrap_or(name);
    // ROS marks its header as a comment.
    let name = name.strip_prefix('%').filter(|rest| *rest == "time").unwrap_or(name);
    let words = name.split(|c: char| c.is_whitespace() || c.is_control()).filter(|word| !word.is_empty());
    words.collect::<Vec<_>>().join("_").to_lowercase()
}

/// Splits `t (ms)` or `t [ms]` into name and unit. The brackets of `x[2]` are part of its name.
pub(super) fn split_unit(cell: &str) -> (&str, &str) {
    let cell = cell.trim();
    let split = [('(', ')'), ('[', ']')]
        .into_iter()
        .find_map(|(open, close)| cell.strip_suffix(close)?.split_once(open));
    let is_index = |unit: &str| unit.bytes().all(|byte| byte.is_ascii_digit() || byte == b',');
    split
        .filter(|(name, unit)| {
            !is_index(unit) && !name.starts_with(FORMULA_STARTS) && !name.starts_with('\'')
        })
        .unwrap_or((cell, ""))
}
