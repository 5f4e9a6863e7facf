//! The unit of the time column: what the file says, or else a guess.

use super::header::{Header, split_unit};
use super::stamp::{DAY, seconds_in};
use crate::io::number::significant;

/// The units that a clock may count in.
pub(super) const UNITS: [(f64, &str); 5] =
    [(1.0, "seconds"), (1e-3, "milliseconds"), (1e-6, "microseconds"), (1e-9, "nanoseconds"), (DAY, "days")];
/// Seconds since 1970, from 1985 to 2096.
const PRESENT_DAY: std::ops::Range<f64> = 5e8..4e9;
/// A spreadsheet's dates, in days since 1900, from 1995 to 2064.
const SPREADSHEET_DAYS: std::ops::Range<f64> = 35e3..60e3;

pub(super) struct TimeUnit {
    /// The seconds in one unit, if the file says.
    pub stated: Option<f64>,
    /// Whether the column has a name that mostly goes with seconds.
    is_plain: bool,
    /// Subtracted from stamps that have more digits than a float holds.
    origin: i64,
    first: Option<f64>,
    is_whole: bool,
}

impl TimeUnit {
    pub fn new(header: &Header, column: Option<usize>) -> Self {
        let name = column.map_or("", |column| &header.names[column]);
        let suffix = name.rsplit_once('_').map(|(_, suffix)| suffix).or((name.len() > 3).then_some(name));
        let stated =
            column.and_then(|column| seconds_in(&header.units[column])).or_else(|| seconds_in(suffix?));
        Self { stated, is_plain: ["t", "time"].contains(&name), origin: 0, first: None, is_whole: true }
    }

    /// Takes the unit from a cell in the row of units.
    pub fn read(&mut self, cell: &str) {
        self.stated = seconds_in(cell).or_else(|| seconds_in(split_unit(cell).1)).or(self.stated);
    }

    /// The time of a stamp that is a whole number.
    pub fn count(&mut self, stamp: i64) -> f64 {
        if self.first.is_none() && stamp > 1 << 53 {
            self.origin = stamp;
        }
        self.first.get_or_insert(stamp as f64);
        (i128::from(stamp) - i128::from(self.origin)) as f64
    }

    /// The time of any other number.
    pub fn number(&mut self, stamp: f64) -> f64 {
        self.first.get_or_insert(stamp);
        self.is_whole &= stamp.fract() == 0.0;
        stamp - self.origin as f64
    }

    /// Which of [`UNITS`] a clock with this `interval` most likely counts in, or `None` if there is
    /// no reason to doubt seconds.
    pub fn guess(&self, interval: f64, has_jitter: bool) -> Option<usize> {
        let first = self.first.unwrap_or_default();
        if let Some(unit) = (1..=3).find(|&unit| PRESENT_DAY.contains(&(first * UNITS[unit].0))) {
            // A board that has been on for some minutes counts as many nanoseconds.
            return Some(if unit == 1 && interval >= 2e6 { 3 } else { unit });
        }
        let is_round = |value: f64| (significant(value, 3) / value - 1.0).abs() < 1e-4;
        if SPREADSHEET_DAYS.contains(&first) && !has_jitter && !is_round(interval) && is_round(interval * DAY)
        {
            return Some(4);
        }
        let is_minutes = interval.round() % 60.0 == 0.0 && !has_jitter;
        if !self.is_whole
            || interval < 1.5
            || (PRESENT_DAY.contains(&first) && (interval < 1000.0 || is_minutes))
        {
            return None;
        }
        // A processor's counter seldom starts at zero or ticks evenly, and a script's clock does both.
        let is_counter = (has_jitter && interval >= 5.0) || (!self.is_plain && first != 0.0);
        match interval {
            2e6.. => Some(3),
            _ if is_counter && (interval > 10_000.0 || (interval >= 500.0 && first >= 1e6)) => Some(2),
            _ if is_counter => Some(1),
            _ => (interval >= 5.0 && !is_minutes).then_some(0),
        }
    }
}
