//! The trace of a run, as CSV.

use std::io::{self, BufWriter, Write};

use super::simulation::Sample;
use crate::plant::Description;
use crate::text::write_row;

/// Writes `t`, `x_*`, `ref_*` and `u_*` for each step, at full precision.
#[derive(Debug)]
pub struct TraceWriter<W: Write>(BufWriter<W>);

impl<W: Write> TraceWriter<W> {
    /// Writes the header.
    pub fn new(plant: &Description, out: W) -> io::Result<Self> {
        let mut writer = BufWriter::new(out);
        let states = plant.states.iter().map(|state| state.name.clone());
        let references = states.clone().map(|name| name.replacen("x_", "ref_", 1));
        let inputs = plant.inputs.iter().map(|input| input.name.clone());
        write_row(&mut writer, ["t".into()].into_iter().chain(states).chain(references).chain(inputs))?;
        Ok(Self(writer))
    }

    /// Writes one step.
    pub fn write(&mut self, sample: &Sample<'_>) -> io::Result<()> {
        let values = [&sample.time]
            .into_iter()
            .chain([sample.state, sample.reference, sample.input].into_iter().flatten());
        // `Debug` prints the shortest text that reads back equal, with an exponent where that is shorter.
        write_row(&mut self.0, values.map(|value| format!("{value:?}")))
    }

    /// Flushes, and gives back what was written to.
    pub fn finish(mut self) -> io::Result<W> {
        self.0.flush()?;
        Ok(self.0.into_inner()?)
    }
}
