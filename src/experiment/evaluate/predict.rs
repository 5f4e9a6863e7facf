//! Forecasts from new inputs.

use std::fmt;
use std::io::{self, Write};

use super::check_match;
use crate::data::{Episode, LogFile, LogReader, Note, Plan};
use crate::error::{Error, Result};
use crate::math::all_finite;
use crate::model::Model;
use crate::train::Forecaster;

/// A log with its blank states filled in.
pub struct Forecast<'a> {
    pub(crate) plan: Plan<'a>,
    /// Whether each row had a blank, episode after episode.
    pub(crate) is_predicted: Vec<bool>,
}

/// Predicts the blank states of a log whose episodes start with measured rows and go on with inputs
/// alone. Where measured rows return, the forecast starts afresh from them.
///
/// # Errors
/// If the log does not suit the model, an input is missing, or the forecast overflows.
pub fn predict<'a>(model: &Model, file: LogFile<'a>, reader: &LogReader) -> Result<Forecast<'a>> {
    let attempt = || {
        let mut plan = reader.read_plan(model, file)?;
        check_match(model, &plan.data)?;
        let n = model.states().len();
        let rows = plan.data.episodes.iter().flat_map(|episode| episode.states.chunks_exact(n));
        let is_predicted = rows.map(|state| !all_finite(state)).collect();
        let mut forecaster = Forecaster::of(model);
        plan.data.episodes.iter_mut().for_each(|episode| fill(&mut forecaster, episode, n));
        let rows = plan.data.episodes.iter().flat_map(|episode| episode.states.chunks_exact(n));
        if let Some((_, line)) = rows.zip(&plan.lines).find(|(state, _)| !all_finite(state)) {
            return Err(Error::Unreadable(format!(
                "line {line}: the forecast overflows, as the model is unstable"
            )));
        }
        Ok(Forecast { plan, is_predicted })
    };
    attempt().map_err(|error| file.blame(error))
}

fn fill(forecaster: &mut Forecaster, Episode { states, inputs }: &mut Episode, n: usize) {
    let mut has_measurement = true;
    for row in 1..states.len() / n {
        let blanks = states[row * n..][..n].iter().filter(|value| value.is_nan()).count();
        if blanks > 0 {
            if has_measurement {
                forecaster.start(states, inputs, row - 1);
            }
            for (cell, &predicted) in
                states[row * n..].iter_mut().zip(forecaster.advance(inputs, row - 1..row))
            {
                *cell = if cell.is_nan() { predicted } else { *cell };
            }
        }
        has_measurement = blanks < n;
    }
}

impl Forecast<'_> {
    /// The episodes, with every state in place. Angles are unwrapped here, and wrapped in the CSV.
    pub fn episodes(&self) -> &[Episode] {
        &self.plan.data.episodes
    }

    /// What reading the log had to repair or assume.
    pub fn notes(&self) -> &[Note] {
        &self.plan.notes
    }

    /// Writes the log's header, rows and columns, with the blanks predicted.
    pub fn write_csv(&self, out: &mut dyn Write) -> io::Result<()> {
        self.plan.write_csv(out)
    }
}

/// Such as `49 of 50 rows predicted`.
impl fmt::Display for Forecast<'_> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let predicted = self.is_predicted.iter().filter(|&&is_predicted| is_predicted).count();
        write!(out, "{predicted} of {} rows predicted", self.is_predicted.len())
    }
}

impl fmt::Debug for Forecast<'_> {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "Forecast({self})")
    }
}
