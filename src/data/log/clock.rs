//! The step between rows, from the time column.

use super::header::{Header, split_unit};
use crate::error::Result;
use crate::io::number::significant;

/// How far an interval may be from the usual one. Rounded and jittery clocks stay within it.
const JITTER: f64 = 0.1;
/// Times beyond this are no count of seconds, even since 1970.
const LATEST: f64 = 1e11;

/// The intervals inside episodes.
pub(super) struct Clock {
    pub column: usize,
    /// Seconds in one unit of the column, if the file says.
    unit: Option<f64>,
    /// Each interval, with the line on which it ends.
    intervals: Vec<(f64, usize)>,
    latest: f64,
}

impl Clock {
    pub fn new(header: &Header, column: usize) -> Self {
        let suffix = header.names[column].rsplit_once('_').map(|(_, suffix)| suffix);
        let unit = seconds_in(&header.units[column]).or_else(|| seconds_in(suffix?));
        Self { column, unit, intervals: Vec::new(), latest: 0.0 }
    }

    /// Takes the unit from a cell in the row of units.
    pub fn read_unit(&mut self, cell: &str) {
        self.unit = seconds_in(cell).or_else(|| seconds_in(split_unit(cell).1)).or(self.unit);
    }

    pub fn tick(&mut self, from: f64, to: f64, line: usize) {
        self.intervals.push((to - from, line));
        self.latest = self.latest.max(to);
    }

    /// The step in seconds, to six digits. It needs at least one interval.
    pub fn step(&self, header: &Header, given: Option<f64>) -> Result<f64> {
        let mut lengths: Vec<f64> = self.intervals.iter().map(|&(length, _)| length).collect();
        let mean = lengths.iter().sum::<f64>() / lengths.len() as f64;
        let usual = *lengths.select_nth_unstable_by((self.intervals.len() - 1) / 2, f64::total_cmp).1;
        if let Some(&(length, line)) =
            self.intervals.iter().find(|(length, _)| (length - usual).abs() > JITTER * usual)
        {
            let problem = format!(
                "time moves by {} here, but by {} in most rows; resample the log, or start a new episode after a gap",
                rounded(length),
                rounded(usual)
            );
            return Err(header.error(line, self.column, problem));
        }
        if given.is_none() && self.unit.is_none() && self.latest > LATEST {
            let problem =
                "these times are too large to be seconds; add the unit, as in `t (ms)`, or give the step";
            return Err(header.error(self.intervals[0].1, self.column, problem));
        }
        Ok(given.unwrap_or(rounded(mean * self.unit.unwrap_or(1.0))))
    }
}

fn seconds_in(unit: &str) -> Option<f64> {
    match unit.trim().to_lowercase().trim_end_matches('.') {
        "s" | "sec" | "secs" | "second" | "seconds" => Some(1.0),
        "ms" | "msec" | "millis" | "millisecond" | "milliseconds" => Some(1e-3),
        "us" | "µs" | "μs" | "usec" | "micros" | "microsecond" | "microseconds" => Some(1e-6),
        "ns" | "nsec" | "nanosecond" | "nanoseconds" => Some(1e-9),
        "min" | "minute" | "minutes" => Some(60.0),
        "h" | "hr" | "hour" | "hours" => Some(3600.0),
        "d" | "day" | "days" => Some(86_400.0),
        _ => None,
    }
}

fn rounded(value: f64) -> f64 {
    significant(value, 6)
}
