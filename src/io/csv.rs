//! Writing tables of numbers as CSV.

use std::io::{self, Write};

/// A spreadsheet runs a cell that starts with one of these as a formula.
pub(crate) const FORMULA_STARTS: [char; 6] = ['=', '+', '-', '@', '\t', '\r'];

/// Writes `names` as text and the rows at full precision. A short row ends in empty cells.
pub(crate) fn write_table(
    out: &mut dyn Write,
    names: &[String],
    rows: impl Iterator<Item = Vec<f64>>,
) -> io::Result<()> {
    let mut writer = csv::Writer::from_writer(out);
    writer.write_record(names.iter().map(|name| spreadsheet_safe(name)))?;
    for row in rows {
        let cells = row.iter().map(|value| format!("{value:?}").trim_end_matches(".0").to_string());
        writer.write_record(cells.chain(std::iter::repeat(String::new())).take(names.len()))?;
    }
    writer.flush()
}

/// Puts an apostrophe before text that a spreadsheet would run as a formula.
pub(crate) fn spreadsheet_safe(text: &str) -> String {
    if text.starts_with(FORMULA_STARTS) { format!("'{text}") } else { text.into() }
}
