//! Rows that are out of order, or that share a stamp.

use super::notes::{Notes, Policy, Repair};
use super::rows::{Row, Rows};
use crate::error::Result;

/// After going back, time must pass its old mark within this many rows, or the clock has restarted.
const CATCH_UP_ROWS: usize = 8;
/// With this share of stamps repeated over different values, the clock is coarser than the step.
const COARSE_SHARE: f64 = 0.02;

/// Sorts each run by time. Where the clock restarts, a new run does.
pub(super) fn sort(rows: &mut Rows, notes: &mut Notes) -> Result<()> {
    let descents = rows.followers().filter(|&row| rows.interval(row) < 0.0).count();
    let may_sort = notes.policy != Policy::AsWritten;
    let is_newest_first = descents > 2 && descents * 10 > rows.followers().count() * 9;
    let (mut start, mut is_sorted) = (0, true);
    for row in 0..rows.len() {
        if !rows.rows[row].is_first && rows.interval(row) < 0.0 {
            let time = |row: usize| rows.rows[row].time;
            let later = (row + 1..rows.len()).take_while(|&later| !rows.rows[later].is_first);
            let catches_up = later.take(CATCH_UP_ROWS).any(|later| time(later) > time(row - 1));
            let follows_a_stray = row >= start + 2 && time(row) > time(row - 2);
            if may_sort && (is_newest_first || (time(row) > time(start) && (catches_up || follows_a_stray))) {
                notes
                    .add(Repair::Reordered, rows.rows[row].line, || rows.time_fault(row, "time goes back"))?;
                is_sorted = false;
            } else {
                rows.rows[row].is_first = true;
            }
        }
        start = if rows.rows[row].is_first { row } else { start };
    }
    if !is_sorted {
        let mut order: Vec<usize> = (0..rows.len()).collect();
        for run in rows.runs() {
            order[run]
                .sort_unstable_by(|&a, &b| rows.rows[a].time.total_cmp(&rows.rows[b].time).then(a.cmp(&b)));
        }
        rows.values = order.iter().flat_map(|&row| rows.cells(row)).copied().collect();
        let moved =
            |(place, &row): (usize, &usize)| Row { is_first: rows.rows[place].is_first, ..rows.rows[row] };
        rows.rows = order.iter().enumerate().map(moved).collect();
    }
    Ok(())
}

/// Merges rows that share a stamp and do not contradict each other, and splits between those that do.
/// Under a coarse clock, they are all samples of their own.
pub(super) fn merge_repeats(rows: &mut Rows, notes: &mut Notes) -> Result<()> {
    let differs = |rows: &Rows, row: usize| {
        rows.cells(row).iter().zip(rows.cells(row - 1)).any(|(own, earlier)| (own - earlier).abs() > 0.0)
    };
    let repeats: Vec<usize> = rows.followers().filter(|&row| rows.interval(row) == 0.0).collect();
    let conflicts = repeats.iter().filter(|&&row| differs(rows, row)).count();
    if repeats.is_empty() || (conflicts > 2 && conflicts as f64 > COARSE_SHARE * rows.len() as f64) {
        return Ok(());
    }
    let mut is_merged = vec![false; rows.len()];
    for row in repeats {
        let (time, earlier) = (rows.rows[row].time, rows.rows[row - 1].line);
        let kind = if differs(rows, row) { Repair::Stalled } else { Repair::Repeated };
        notes.add(kind, rows.rows[row].line, || {
            rows.time_fault(row, format!("the time is {time}, as on line {earlier}"))
        })?;
        if kind == Repair::Stalled {
            rows.rows[row].is_first = true;
            rows.lost += 1;
            continue;
        }
        // The later row takes the place of both.
        is_merged[row - 1] = true;
        for channel in 0..rows.width() {
            if rows.value(row, channel).is_nan() {
                rows.set(row, channel, rows.value(row - 1, channel));
            }
        }
    }
    rows.retain(|row, _| !is_merged[row]);
    Ok(())
}
