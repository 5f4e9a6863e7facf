//! The trace of a run, as CSV.

use std::io::{self, Write};

use super::sample::Sample;
use crate::plant::Description;

/// Writes `t`, `x_*`, `ref_*` and `u_*` for each step, at full precision.
#[derive(Debug)]
pub struct TraceWriter<W: Write>(csv::Writer<W>);

impl<W: Write> TraceWriter<W> {
    /// Writes the header.
    pub fn new(plant: &Description, out: W) -> io::Result<Self> {
        let mut writer = csv::Writer::from_writer(out);
        let states = plant.states.iter().map(|state| state.name.clone());
        let references = states.clone().map(|name| name.replacen("x_", "ref_", 1));
        let inputs = plant.inputs.iter().map(|input| input.name.clone());
        writer.write_record(["t".into()].into_iter().chain(states).chain(references).chain(inputs))?;
        Ok(Self(writer))
    }

    /// Writes one step.
    pub fn write(&mut self, sample: &Sample<'_>) -> io::Result<()> {
        let values = [&sample.time]
            .into_iter()
            .chain([sample.state, sample.reference, sample.input].into_iter().flatten());
        // `Debug` prints the shortest text that reads back equal, with an exponent where that is shorter.
        Ok(self.0.write_record(values.map(|value| format!("{value:?}")))?)
    }

    /// Flushes, and gives back what was written to.
    pub fn finish(self) -> io::Result<W> {
        self.0.into_inner().map_err(csv::IntoInnerError::into_error)
    }
}
