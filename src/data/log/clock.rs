//! The interval between rows, and what to do where the stamps stray from it.

use super::notes::{Notes, Repair};
use super::resample::resample;
use super::rows::Rows;
use crate::error::Result;
use crate::io::number::significant;
use crate::math::{mean, select};

/// How far an interval may be from the usual one without remark.
const JITTER: f64 = 0.1;
/// The intervals over which a clock's pace is measured.
const STRETCH: usize = 32;
/// Gaps that would leave episodes shorter than this are bridged, if they last at most so many steps.
const SHORT_EPISODE: usize = 20;
const SHORT_GAP: f64 = 4.5;

/// In the time column's unit.
pub(super) struct Clock {
    pub interval: f64,
    /// How far from `interval` the true one may be: zero unless the stamps are uneven.
    pub doubt: f64,
    /// The usual interval, and the longest that is no gap.
    usual: f64,
    longest: f64,
    /// Whether the stamps scatter widely about an even clock, as rounded ones do.
    is_coarse: bool,
}

impl Clock {
    /// `None` if time never moves.
    pub fn of(rows: &Rows) -> Option<Self> {
        let intervals = || rows.followers().map(|row| rows.interval(row));
        let mut moves: Vec<f64> = intervals().filter(|interval| *interval > 0.0).collect();
        let usual = Some(select(&mut moves, 0.5)).filter(|usual| *usual > 0.0)?;
        let loosest = 2.5 * select(&mut moves, 0.9);
        moves.iter_mut().for_each(|interval| *interval = (*interval - usual).abs());
        let longest = usual + (0.5 * usual).max(4.0 * select(&mut moves, 0.5));

        // Long intervals that are frequent but never put the clock behind come from rounding or from
        // buffering. Dropped rows would fall unevenly.
        let loose: Vec<f64> = intervals().filter(|interval| *interval <= loosest).collect();
        let (pace, long) = (mean(&loose), loose.iter().filter(|interval| **interval > longest).count());
        let steady = loose
            .chunks_exact(STRETCH)
            .filter(|part| (mean(part) - pace).abs() * STRETCH as f64 <= loosest / 4.0);
        let is_buffered = long * 20 > loose.len() && steady.count() * 10 > (loose.len() / STRETCH).max(2) * 9;
        let longest = if is_buffered { loosest } else { longest };

        let inner: Vec<f64> = intervals().filter(|interval| *interval <= longest).collect();
        let is_coarse = is_buffered || inner.contains(&0.0);
        let mut clock = Self { interval: mean(&inner), doubt: 0.0, usual, longest, is_coarse };
        if is_coarse || inner.iter().any(|&interval| clock.is_uneven(interval)) {
            let squares: Vec<f64> = inner
                .iter()
                .map(|interval| (interval - clock.interval) * (interval - clock.interval))
                .collect();
            let (scatter, count) = (mean(&squares).sqrt(), inner.len() as f64);
            clock.doubt = 3.0 * scatter / count.sqrt();
            // The shortest number that the stamps cannot tell from the fitted one.
            let fitted = clock.fitted_interval(rows);
            let mut roundings = (1..6).map(|digits| significant(fitted, digits));
            clock.interval =
                roundings.find(|rounded| (rounded - fitted).abs() <= scatter / count).unwrap_or(fitted);
        }
        Some(clock)
    }

    fn is_uneven(&self, interval: f64) -> bool {
        (interval - self.usual).abs() > JITTER * self.usual
    }

    /// The least-squares slope of the stamps between gaps.
    fn fitted_interval(&self, rows: &Rows) -> f64 {
        let (mut products, mut squares) = (0.0, 0.0);
        for piece in rows.rows.chunk_by(|last, next| !next.is_first && next.time - last.time <= self.longest)
        {
            for (index, row) in piece.iter().enumerate() {
                let place = index as f64 - (piece.len() - 1) as f64 / 2.0;
                products += place * (row.time - piece[0].time);
                squares += place * place;
            }
        }
        products / squares
    }

    /// Splits the rows at gaps and, if `may_resample`, reads them at even moments where they need it.
    pub fn even_out(&self, rows: &mut Rows, may_resample: bool, notes: &mut Notes) -> Result<()> {
        let is_short_gap = |interval: f64| interval > self.longest && interval <= SHORT_GAP * self.interval;
        let short_gaps = rows.followers().filter(|&row| is_short_gap(rows.interval(row))).count();
        let fills = may_resample && short_gaps > 2 && short_gaps * SHORT_EPISODE > rows.len();
        let resamples = may_resample && self.doubt > 0.0 && self.stamps_are_true(rows);
        for row in 1..rows.len() {
            let interval = rows.interval(row);
            let kind = match interval {
                _ if rows.rows[row].is_first || !self.is_uneven(interval) => continue,
                _ if fills && is_short_gap(interval) => Repair::Filled,
                _ if interval > self.longest => Repair::Gap,
                _ if resamples => Repair::Resampled,
                _ => Repair::Jitter,
            };
            notes.add(kind, rows.rows[row].line, || {
                let [found, usual] = [interval, self.usual].map(|length| significant(length, 6));
                rows.time_fault(row, format!("time moves by {found} here, but by {usual} in most rows"))
            })?;
            rows.rows[row].is_first = kind == Repair::Gap;
            rows.lost += usize::from(matches!(kind, Repair::Gap | Repair::Filled));
        }
        if fills || resamples {
            resample(rows, |rows, run| {
                let [start, end] = [run.start, run.end - 1].map(|row| rows.rows[row].time);
                let steps = ((end - start) / self.interval + 1e-3) as usize;
                (0..=steps).map(|step| (start + step as f64 * self.interval).min(end)).collect()
            });
        }
        Ok(())
    }

    /// Whether the samples were really taken at uneven moments, and not merely stamped so: the pace
    /// changes, or the states move more smoothly by the stamps than by the rows.
    fn stamps_are_true(&self, rows: &Rows) -> bool {
        if self.is_coarse {
            return false;
        }
        let inner: Vec<usize> = rows.followers().filter(|&row| rows.interval(row) <= self.longest).collect();
        let pace = |part: &[usize]| part.iter().map(|&row| rows.interval(row)).sum::<f64>() / STRETCH as f64;
        let roughness = |state: usize, by_stamps: bool| {
            let speed = |row: usize| {
                (rows.value(row, state) - rows.value(row - 1, state))
                    / if by_stamps { rows.interval(row) } else { self.interval }
            };
            let neighbours = inner.windows(2).filter(|pair| pair[1] == pair[0] + 1);
            neighbours.map(|pair| (speed(pair[1]) - speed(pair[0])).abs()).sum::<f64>()
        };
        inner.chunks_exact(STRETCH).any(|part| (pace(part) / self.interval - 1.0).abs() > 0.2)
            || rows.states().any(|state| roughness(state, true) < 0.95 * roughness(state, false))
    }
}
