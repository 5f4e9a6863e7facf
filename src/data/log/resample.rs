//! Reads the rows at other moments than those logged.

use std::ops::Range;

use super::rows::{Row, Rows};

/// A state is not interpolated over more than this many of its mean intervals.
const LONGEST_BRIDGE: f64 = 5.0;

/// Replaces each run by its values at the rising `moments`, which lie within it. States are
/// interpolated along a line. An input becomes its mean up to the next moment, each value being held.
pub(super) fn resample(rows: &mut Rows, moments: impl Fn(&Rows, Range<usize>) -> Vec<f64>) {
    let (mut new_rows, mut values, width) = (Vec::new(), Vec::new(), rows.width());
    let time = |row: usize| rows.rows[row].time;
    for run in rows.runs() {
        let (moments, first) = (moments(rows, run.clone()), values.len());
        values.resize(first + moments.len() * width, f64::NAN);
        let mut row = run.start;
        for (index, (&moment, cells)) in
            moments.iter().zip(values[first..].chunks_exact_mut(width)).enumerate()
        {
            row += (row + 1..run.end).take_while(|&later| time(later) <= moment).count();
            new_rows.push(Row { line: rows.rows[row].line, time: moment, is_first: index == 0 });
            let Some(&end) = moments.get(index + 1) else { continue };
            for input in rows.inputs() {
                // Summing changes from the first value keeps a constant input exact.
                let changes = (row + 1..run.end).take_while(|&later| time(later) < end).map(|later| {
                    (rows.value(later, input) - rows.value(later - 1, input)) * (end - time(later))
                        / (end - moment)
                });
                cells[input] = rows.value(row, input) + changes.sum::<f64>();
            }
        }
        for state in rows.states() {
            let known = rows.samples(run.clone(), state);
            let longest =
                LONGEST_BRIDGE * (time(run.end - 1) - time(run.start)) / known.len().saturating_sub(1) as f64;
            let mut after = 0;
            for (&moment, cells) in moments.iter().zip(values[first..].chunks_exact_mut(width)) {
                after += known[after..].iter().take_while(|&&row| time(row) < moment).count();
                cells[state] = match (after.checked_sub(1).map(|before| known[before]), known.get(after)) {
                    (_, Some(&to)) if time(to) == moment => rows.value(to, state),
                    (Some(from), Some(&to)) if time(to) - time(from) <= longest || to == from + 1 => {
                        let share = (moment - time(from)) / (time(to) - time(from));
                        rows.value(from, state) + share * (rows.value(to, state) - rows.value(from, state))
                    }
                    _ => f64::NAN,
                };
            }
        }
    }
    (rows.rows, rows.values) = (new_rows, values);
}
