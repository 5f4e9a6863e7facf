//! Writes a dataset as a log.

use std::io::{self, Write};

use crate::data::Dataset;
use crate::io::csv::write_table;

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
