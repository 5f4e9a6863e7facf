//! Values that are missing: from a channel that is sampled more slowly, or by accident.

use super::notes::{Notes, Repair};
use super::resample::resample;
use super::rows::Rows;
use crate::error::Result;
use crate::math::select;

/// A channel that lacks this share of its values may be a slower one…
const SLOW_SHARE: f64 = 0.2;
/// …if this share of its intervals are alike.
const REGULAR_SHARE: f64 = 0.8;

/// How many rows lack a channel. A run's last row needs no input.
fn missing(rows: &Rows, channel: usize) -> usize {
    let is_needed = |row: usize| {
        rows.states().contains(&channel) || rows.rows.get(row + 1).is_some_and(|next| !next.is_first)
    };
    (0..rows.len()).filter(|&row| rows.value(row, channel).is_nan() && is_needed(row)).count()
}

fn is_sparse(rows: &Rows, channel: usize) -> bool {
    let missing = missing(rows, channel);
    missing > 2 && missing as f64 >= SLOW_SHARE * rows.len() as f64
}

fn is_regular(rows: &Rows, channel: usize) -> bool {
    let mut intervals = Vec::new();
    for run in rows.runs() {
        intervals.extend(
            rows.samples(run, channel)
                .windows(2)
                .map(|pair| rows.rows[pair[1]].time - rows.rows[pair[0]].time),
        );
    }
    let usual = select(&mut intervals, 0.5);
    let alike = intervals.iter().filter(|interval| (*interval - usual).abs() <= 0.51 * usual).count();
    // A channel that has most of its neighbours has merely lost some.
    let pairs =
        rows.followers().filter(|&row| !(rows.value(row, channel) + rows.value(row - 1, channel)).is_nan());
    alike > 2
        && alike as f64 >= REGULAR_SHARE * intervals.len() as f64
        && pairs.count() * 2 <= intervals.len()
}

/// Holds each input that is logged at a slower rate, or only when it changes, until its next value.
pub(super) fn hold_inputs(rows: &mut Rows, has_nan: &[bool], notes: &mut Notes) -> Result<()> {
    for input in rows.inputs() {
        if !is_sparse(rows, input) || (has_nan[input] && !is_regular(rows, input)) {
            continue;
        }
        for row in 1..rows.len() {
            let held = rows.value(row - 1, input);
            if rows.value(row, input).is_nan() && !rows.rows[row].is_first && !held.is_nan() {
                notes.add(Repair::Held, rows.rows[row].line, || {
                    rows.fault(row, input, "the input has no value")
                })?;
                rows.set(row, input, held);
            }
        }
    }
    Ok(())
}

/// Keeps only the moments at which the slowest state was sampled.
pub(super) fn follow_slowest_state(rows: &mut Rows, notes: &mut Notes) -> Result<()> {
    let slow = rows.states().filter(|&state| is_sparse(rows, state) && is_regular(rows, state));
    let Some(slowest) = slow.max_by_key(|&state| missing(rows, state)) else { return Ok(()) };
    for row in (0..rows.len()).filter(|&row| rows.value(row, slowest).is_nan()) {
        notes.add(Repair::Thinned, rows.rows[row].line, || {
            rows.fault(row, slowest, "the state has no value")
        })?;
    }
    resample(rows, |rows, run| {
        rows.samples(run, slowest).into_iter().map(|row| rows.rows[row].time).collect()
    });
    Ok(())
}

/// Drops each row that lacks a state, which leaves a gap, and splits after each that lacks an input.
pub(super) fn drop_missing(rows: &mut Rows, has_nan: &[bool], notes: &mut Notes) -> Result<()> {
    let states = rows.states();
    for row in 0..rows.len() {
        let Some(channel) = rows.cells(row).iter().position(|value| value.is_nan()) else { continue };
        let problem = match states.contains(&channel) {
            true if has_nan[channel] => "the state is NaN",
            true => "the cell is empty",
            false if rows.rows.get(row + 1).is_none_or(|next| next.is_first) => continue,
            false => "the input is empty or NaN, which only an episode's last row may be",
        };
        notes.add(Repair::Missing, rows.rows[row].line, || rows.fault(row, channel, problem))?;
        rows.lost += 1;
        if !states.contains(&channel) {
            rows.rows[row + 1].is_first = true;
        }
    }
    rows.retain(|_, cells| cells[states.clone()].iter().all(|value| !value.is_nan()));
    Ok(())
}
