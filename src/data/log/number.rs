//! Numbers with a decimal point or a decimal comma.

use super::header::Header;
use crate::data::dataset::MAX_MAGNITUDE;
use crate::error::Result;
use crate::io::text::excerpt;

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

/// How a file uses the point or the comma.
#[derive(Default)]
struct Mark {
    /// The line, column and text of the first cell with the mark.
    first: Option<(usize, usize, String)>,
    /// Whether it has stood where it cannot be a thousands separator.
    is_decimal: bool,
}

/// Reads a file's numbers, and makes sure that no thousands separator passes for a decimal mark.
#[derive(Default)]
pub(super) struct Numbers {
    point: Mark,
    comma: Mark,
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
        for (symbol, mark) in [('.', &mut self.point), (',', &mut self.comma)] {
            if !mark.is_decimal
                && let Some((whole, fraction)) = cell.split_once(symbol)
            {
                let whole = whole.trim_start_matches(['-', '+', '−']);
                mark.is_decimal =
                    fraction.len() != 3 || !(1..=3).contains(&whole.len()) || whole.starts_with('0');
                mark.first.get_or_insert_with(|| (line, column, excerpt(cell)));
            }
        }
        Ok(value)
    }

    pub fn has_comma(&self) -> bool {
        self.comma.first.is_some()
    }

    /// Refuses a mark that could separate thousands wherever it stands, unless it is the only one
    /// and the usual one: the point, or the comma between semicolons.
    pub fn finish(&self, header: &Header) -> Result<()> {
        let doubts = [
            ("point", &self.point, self.comma.first.is_some()),
            ("comma", &self.comma, self.point.first.is_some() || header.separator != b';'),
        ];
        for (name, mark, is_doubtful) in doubts {
            if let Some((line, column, cell)) =
                mark.first.as_ref().filter(|_| is_doubtful && !mark.is_decimal)
            {
                let problem = format!(
                    "the {name} in `{cell}` could mark thousands or decimals; save the log with decimal points and no thousands separators"
                );
                return Err(header.error(*line, *column, problem));
            }
        }
        Ok(())
    }
}
