//! Writes tables of numbers as CSV.

use std::io::{self, BufWriter, Write};

use crate::text::{spreadsheet_safe, write_row};
use crate::train::Dataset;

/// Writes `names` as text and the rows at full precision. A short row ends in empty cells.
pub(crate) fn write_table(
    out: &mut dyn Write,
    names: &[String],
    rows: impl Iterator<Item = Vec<f64>>,
) -> io::Result<()> {
    let mut writer = BufWriter::new(out);
    write_row(&mut writer, names.iter().map(|name| spreadsheet_safe(name).into_owned()))?;
    for row in rows {
        let cells = row
            .iter()
            .map(|value| format!("{value:?}").trim_end_matches(".0").to_string())
            .chain(std::iter::repeat(String::new()));
        write_row(&mut writer, cells.take(names.len()))?;
    }
    writer.flush()
}

impl Dataset {
    /// Writes a log that [`Dataset::from_csv`] reads back equal, given its names in their plain form.
    pub fn write_csv(&self, out: &mut dyn Write) -> io::Result<()> {
        let names = [&["episode".into(), "t".into()], &self.state_names[..], &self.input_names].concat();
        let (n, m) = (self.state_names.len().max(1), self.input_names.len());
        let rows = self.episodes.iter().enumerate().flat_map(|(index, episode)| {
            episode.states.chunks(n).enumerate().map(move |(row, state)| {
                let input = episode.inputs.get(row * m..(row + 1) * m).unwrap_or_default();
                [&[(index + 1) as f64, row as f64 * self.step], state, input].concat()
            })
        });
        write_table(out, &names, rows)
    }
}
