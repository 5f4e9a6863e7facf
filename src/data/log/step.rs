//! The step of a log, in seconds.

use super::clock::Clock;
use super::notes::{Notes, Repair};
use super::rows::Rows;
use super::unit::{TimeUnit, UNITS};
use crate::data::dataset::STEP_TOLERANCE;
use crate::error::Result;
use crate::io::number::significant;

/// The clock's interval to six digits. If the log ought to have the step `expected`, and might, it does.
pub(super) fn step_of(
    clock: &Clock,
    unit: &TimeUnit,
    expected: Option<f64>,
    rows: &Rows,
    notes: &mut Notes,
) -> Result<f64> {
    let matching = |seconds: f64| {
        expected.filter(|step| {
            (clock.interval * seconds - step).abs() <= STEP_TOLERANCE * step + clock.doubt * seconds
        })
    };
    let in_unit = |seconds: f64| {
        matching(seconds).filter(|_| clock.doubt > 0.0).unwrap_or(significant(clock.interval * seconds, 6))
    };
    let Some(guess) = unit.guess(clock.interval, clock.doubt > 0.0).filter(|_| unit.stated.is_none()) else {
        return Ok(in_unit(unit.stated.unwrap_or(1.0)));
    };
    let (seconds, name) = UNITS.into_iter().find(|unit| matching(unit.0).is_some()).unwrap_or(UNITS[guess]);
    let (step, kind) = (in_unit(seconds), if seconds == 1.0 { Repair::Seconds } else { Repair::Unit });
    let problem = format!(
        "the time has no unit, and seems to count {name}, which makes the step {step} s; \
         to be sure, add the unit, as in `t (ms)`, or give the step"
    );
    notes.add(kind, rows.rows[0].line, || rows.time_fault(0, problem))?;
    Ok(step)
}
