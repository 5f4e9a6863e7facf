//! Faults in what a signal does: spikes, and angles that wrap.

use std::f64::consts::TAU;

use super::notes::{Notes, Repair};
use super::rows::Rows;
use crate::error::Result;
use crate::io::number::significant;
use crate::math::select;
use crate::model::Wrap;

/// The samples on each side that show how a signal usually moves.
const NEIGHBOURS: usize = 10;
/// A spike is this many times the usual move, and at least this share of the signal's range.
const SPIKE_RATIO: f64 = 10.0;
const SPIKE_SHARE: f64 = 0.2;
/// An input may well jump about, so its spikes must lie far outside its range.
const INPUT_SPIKE_SHARE: f64 = 10.0;
const WIDEST_SPIKE: usize = 3;
/// A turn, in radians and in degrees.
const PERIODS: [f64; 2] = [TAU, 360.0];

/// One channel's values in one run, without the missing ones.
struct Signal {
    rows: Vec<usize>,
    values: Vec<f64>,
}

fn signals(rows: &Rows, channel: usize) -> Vec<Signal> {
    let signal = |run| {
        let present = rows.samples(run, channel);
        Signal { values: present.iter().map(|&row| rows.value(row, channel)).collect(), rows: present }
    };
    rows.runs().into_iter().map(signal).collect()
}

/// The size of a signal's moves around the sample `at`, not counting those to and from it, nor the
/// two largest, which may be another spike's.
fn usual_move(values: &[f64], at: usize, size: impl Fn(f64) -> f64) -> f64 {
    let around = at.saturating_sub(NEIGHBOURS).max(1)..values.len().min(at + NEIGHBOURS + 1);
    let others = around.filter(|&index| index != at && index != at + 1);
    let mut moves: Vec<f64> = others.map(|index| size(values[index] - values[index - 1])).collect();
    moves.sort_unstable_by(f64::total_cmp);
    if moves.len() < NEIGHBOURS / 2 { f64::INFINITY } else { moves[moves.len() - 3] }
}

/// The rows in which a channel leaps away and soon comes back, by at least `share` of its range.
fn spikes(rows: &Rows, channel: usize, share: f64) -> Vec<usize> {
    let signals = signals(rows, channel);
    let mut values: Vec<f64> = signals.iter().flat_map(|signal| signal.values.iter().copied()).collect();
    let moves =
        signals.iter().flat_map(|signal| signal.values.windows(2).map(|pair| (pair[1] - pair[0]).abs()));
    let mut moves: Vec<f64> = moves.collect();
    let range = select(&mut values, 0.95) - select(&mut values, 0.05);
    // An input that is mostly at rest is made of pulses.
    if range == 0.0 && rows.inputs().contains(&channel) {
        return Vec::new();
    }
    // A reading that flickers by its last digit is no spike.
    let finest = moves.iter().copied().filter(|size| *size > 0.0).fold(f64::INFINITY, f64::min);
    let least = (SPIKE_RATIO * select(&mut moves, 0.8)).max(share * range).max(3.0 * finest);
    let mut found = Vec::new();
    for Signal { rows, values } in signals.iter().filter(|signal| signal.values.len() > WIDEST_SPIKE + 2) {
        for (at, width) in (0..values.len()).flat_map(|at| (1..=WIDEST_SPIKE).map(move |width| (at, width))) {
            let Some(inside) = values.get(at..at + width) else { continue };
            // A burst, or a first or last sample, could be part of a real move, so it must lie further out.
            let [before, after] = match (at.checked_sub(1), values.get(at + width)) {
                (Some(before), Some(&after)) => [values[before], after],
                (Some(before), None) => [values[before], values[before - 1]],
                (None, _) => [values[width], values[width + 1]],
            };
            let is_lone = width == 1 && at > 0 && at + 1 < values.len();
            let distances = inside.iter().map(|value| (value - before).abs().min((value - after).abs()));
            let size = distances.fold(f64::INFINITY, f64::min);
            if size > if is_lone { least } else { least.max(2.0 * range) }
                && (after - before).abs() < size / 4.0
                && size > SPIKE_RATIO * usual_move(values, at, f64::abs)
            {
                found.extend(&rows[at..at + width]);
            }
        }
    }
    found
}

/// Whether a spike is real: a state's answers a pulse of an input, and an input's moves a state.
fn is_real(rows: &Rows, row: usize, channel: usize) -> bool {
    let value =
        |offset: isize, channel| rows.value(row.saturating_add_signed(offset).min(rows.len() - 1), channel);
    let reach = WIDEST_SPIKE as isize;
    if rows.states().contains(&channel) {
        let is_pulse = |input| {
            value(-1 - reach, input) == value(reach, input)
                && (value(-1, input) - value(reach, input)).abs() > 0.0
        };
        return rows.inputs().any(is_pulse);
    }
    rows.states().any(|state| {
        let largest_move = |offsets: std::ops::Range<isize>| {
            offsets.map(|offset| (value(offset + 1, state) - value(offset, state)).abs()).fold(0.0, f64::max)
        };
        largest_move(0..NEIGHBOURS as isize) > SPIKE_RATIO * largest_move(-4 * NEIGHBOURS as isize..0)
    })
}

/// Drops each row with a spike that is not real, and splits the run there.
pub(super) fn drop_spikes(rows: &mut Rows, notes: &mut Notes) -> Result<()> {
    let mut is_spike = vec![false; rows.len()];
    for channel in 0..rows.width() {
        let share = if rows.states().contains(&channel) { SPIKE_SHARE } else { INPUT_SPIKE_SHARE };
        for row in spikes(rows, channel, share).into_iter().filter(|&row| !is_real(rows, row, channel)) {
            if !std::mem::replace(&mut is_spike[row], true) {
                let problem = format!("{} is far from the readings around it", rows.value(row, channel));
                notes.add(Repair::Spike, rows.rows[row].line, || rows.fault(row, channel, problem))?;
            }
        }
    }
    for row in (1..rows.len()).filter(|row| is_spike[row - 1]) {
        rows.rows[row].is_first = true;
    }
    rows.retain(|row, _| !is_spike[row]);
    Ok(())
}

/// The turn that a state stays within, if its jumps from one end of it to the other are smooth moves.
fn find_wrap(rows: &Rows, state: usize) -> Option<Wrap> {
    let signals = signals(rows, state);
    let mut values: Vec<f64> = signals.iter().flat_map(|signal| signal.values.iter().copied()).collect();
    let (least, most) = (select(&mut values, 0.002), select(&mut values, 0.998));
    let turns =
        PERIODS.into_iter().flat_map(|period| [0.0, -period / 2.0].map(|low| Wrap { state, low, period }));
    turns.filter(|wrap| least > wrap.low - 0.01 * wrap.period && most < wrap.low + 1.01 * wrap.period).find(
        |wrap| {
            let shortest = |change: f64| (change - wrap.period * (change / wrap.period).round()).abs();
            let (mut smooth, mut abrupt) = (0, 0);
            for Signal { values, .. } in &signals {
                for at in 1..values.len() {
                    let change = values[at] - values[at - 1];
                    if shortest(change) > 0.25 * wrap.period {
                        abrupt += 1;
                    } else if change.abs() > 0.5 * wrap.period {
                        let is_smooth =
                            shortest(change) <= 4.0 * usual_move(values, at, shortest) + 0.005 * wrap.period;
                        *(if is_smooth { &mut smooth } else { &mut abrupt }) += 1;
                    }
                }
            }
            smooth > 2 * abrupt
        },
    )
}

/// Adds to `wraps` the states that turn out to be angles kept within one turn.
pub(super) fn find_wraps(rows: &Rows, wraps: &mut Vec<Wrap>) {
    for state in rows.states() {
        if wraps.iter().all(|wrap| wrap.state != state) {
            wraps.extend(find_wrap(rows, state));
        }
    }
}

/// Adds whole turns to these angles, so that they move smoothly.
pub(super) fn unwrap(rows: &mut Rows, wraps: &[Wrap], notes: &mut Notes) -> Result<()> {
    for &Wrap { state, period, .. } in wraps {
        for signal in signals(rows, state) {
            let mut turns = 0.0;
            for (pair, &row) in signal.values.windows(2).zip(signal.rows.iter().skip(1)) {
                let jump = ((pair[1] - pair[0]) / period).round();
                if jump != 0.0 {
                    let [from, to, period] = [pair[0], pair[1], period].map(|value| significant(value, 5));
                    let problem = format!("the angle jumps from {from} to {to}, and a turn is {period}");
                    notes.add(Repair::Unwrapped, rows.rows[row].line, || rows.fault(row, state, problem))?;
                }
                turns -= jump;
                rows.set(row, state, pair[1] + turns * period);
            }
        }
    }
    Ok(())
}
