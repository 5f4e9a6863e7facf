//! Column names, made comparable.

use crate::error::Error;
use crate::io::csv::FORMULA_STARTS;
use crate::io::text::excerpt;

pub(super) struct Header {
    pub line: usize,
    pub separator: u8,
    /// Each column's name in its plain form.
    pub names: Vec<String>,
    /// What stood in brackets after each name.
    pub units: Vec<String>,
}

impl Header {
    pub fn new(line: usize, cells: &[String], separator: u8) -> Self {
        let names = cells.iter().map(|cell| plain_name(cell)).collect();
        let units = cells.iter().map(|cell| split_unit(cell).1.into()).collect();
        Self { line, separator, names, units }
    }

    /// Such as ``line 7, column 3 (`x_y`)``.
    pub fn place(&self, line: usize, column: usize) -> String {
        match self.names.get(column).filter(|name| !name.is_empty()) {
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
