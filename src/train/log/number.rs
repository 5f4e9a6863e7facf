//! Numbers with a decimal point or a decimal comma.

use super::header::Header;
use crate::error::Result;
use crate::text::excerpt;
use crate::train::dataset::MAX_MAGNITUDE;

/// The value of a cell, which may be NaN or infinite.
pub(super) fn parse(cell: &str) -> Option<f64> {
    let respelled = || cell.replace(',', ".").replace('−', "-").parse().ok().filter(|_| !cell.ends_with(','));
    cell.parse().ok().or_else(respelled)
}

pub(super) fn looks_numeric(cell: &str) -> bool {
    parse(cell).is_some()
}

/// Whether a cell says that it has no value.
pub(super) fn is_missing(cell: &str) -> bool {
    ["", "nan", "na", "n/a", "#n/a", "null", "none"].iter().any(|word| cell.eq_ignore_ascii_case(word))
}

/// Reads a file's numbers, and makes sure that they agree on what a comma means.
#[derive(Default)]
pub(super) struct Numbers {
    first_point: Option<usize>,
    /// The line, column and text of the first cell with a comma.
    first_comma: Option<(usize, usize, String)>,
    /// Whether some comma cannot be a thousands separator.
    comma_is_decimal: bool,
}

impl Numbers {
    pub fn read(&mut self, header: &Header, line: usize, column: usize, cell: &str) -> Result<f64> {
        let refuse =
            |problem: &str| Err(header.error(line, column, format!("`{}` {problem}", excerpt(cell))));
        let value = match parse(cell) {
            None if cell.is_empty() => return Err(header.error(line, column, "the cell is empty")),
            None => return refuse("is not a plain number"),
            Some(value) if !value.is_finite() => return refuse("is not a finite number"),
            Some(value) if value.abs() > MAX_MAGNITUDE => return refuse("is too large"),
            Some(value) => value,
        };
        if let Some((whole, fraction)) = cell.split_once(',') {
            if let Some(other) = self.first_point {
                return refuse(&format!("has a comma, but line {other} has a decimal point"));
            }
            let whole = whole.trim_start_matches(['-', '+', '−']);
            self.comma_is_decimal |=
                fraction.len() != 3 || !(1..=3).contains(&whole.len()) || whole.starts_with('0');
            self.first_comma.get_or_insert_with(|| (line, column, excerpt(cell)));
        } else if self.first_point.is_none() && cell.contains('.') {
            if let Some((other, ..)) = self.first_comma {
                return refuse(&format!("has a point, but line {other} has a decimal comma"));
            }
            self.first_point = Some(line);
        }
        Ok(value)
    }

    /// Refuses commas that could all be thousands separators. Semicolons vouch for decimal commas.
    pub fn finish(&self, header: &Header) -> Result<()> {
        match &self.first_comma {
            Some((line, column, cell)) if !self.comma_is_decimal && header.separator != b';' => {
                let problem =
                    format!("the comma in `{cell}` could mark thousands or decimals; use a decimal point");
                Err(header.error(*line, *column, problem))
            }
            _ => Ok(()),
        }
    }
}
