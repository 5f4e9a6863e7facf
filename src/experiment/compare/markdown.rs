//! The tables, with the median of each figure over the seeds.

use super::entrants::{Entrant, Topic};
use super::{Attempt, Entry};
use crate::adapt::AdapterKind;
use crate::io::number::{fixed, short};
use crate::math::quantile;
use crate::sim::Outcome;

/// A heading, and the cell under it.
type Column = (&'static str, fn(&Entry) -> String);

const ERROR: Column = ("RMS error", |entry| fixed(entry.median(|run| run.summary.rms_error), 4));
const CHATTER: Column = ("RMS Δu", |entry| fixed(entry.median(|run| run.summary.rms_input_change), 3));
const OF_FLOOR: Column = ("× floor", |entry| {
    let ratio = entry.median(|run| run.summary.floor.map_or(f64::NAN, |floor| run.summary.rms_error / floor));
    if ratio.is_nan() { String::new() } else { fixed(ratio, 2) }
});
const SPEED_ERROR: Column =
    ("speed error", |entry| fixed(entry.median(|run| run.summary.rms_speed_error), 3));
const FORECAST: Column =
    ("20-step error", |entry| fixed(entry.median(|run| run.prediction_error.unwrap_or(f64::NAN)), 4));
const SATURATED: Column =
    ("saturated", |entry| fixed(100.0 * entry.median(|run| run.summary.saturated_share), 0) + " %");
const STEP_TIME: Column = ("step, µs", |entry| short(entry.median(|run| run.summary.step_us), 2));

/// The table of a topic's entries.
pub fn markdown(topic: Topic, entries: &[Entry]) -> String {
    match topic {
        Topic::Adapters => {
            let name = |entrant: Entrant| format!("`{}`", entrant.adapter.name());
            long_table(
                entries,
                "adapter",
                name,
                &[ERROR, OF_FLOOR, SPEED_ERROR, FORECAST, CHATTER, SATURATED],
            )
        }
        Topic::Rivals => {
            let name = |Entrant { controller, adapter, .. }| match adapter {
                AdapterKind::None => format!("`{}`", controller.name()),
                _ => format!("`{}` + `{}`", controller.name(), adapter.name()),
            };
            long_table(entries, "controller", name, &[ERROR, SPEED_ERROR, CHATTER, STEP_TIME])
        }
        Topic::Ablation => errors_table(entries),
    }
}

/// A row for each entry.
fn long_table(entries: &[Entry], heading: &str, name: fn(Entrant) -> String, columns: &[Column]) -> String {
    let headings = ["case", heading].into_iter().chain(columns.iter().map(|(heading, _)| *heading));
    let rows = by_case(entries).flat_map(|case| case.iter().enumerate()).map(|(index, entry)| {
        let case = if index == 0 { entry.case } else { "" };
        [vec![case.into(), name(entry.entrant)], entry.cells(columns)].concat()
    });
    table(headings.map(String::from).collect(), 2, rows)
}

/// A row for each case, with each entrant's error.
fn errors_table(entries: &[Entry]) -> String {
    let heading = |Entry { entrant, .. }: &Entry| {
        let (model, form) = (entrant.model.unwrap_or_default(), entrant.form.unwrap_or_default());
        format!("`{}`, {}, `{}`", model.name(), form.name(), entrant.adapter.name())
    };
    let headings = ["case".into()].into_iter().chain(by_case(entries).take(1).flatten().map(heading));
    let row = |case: &[Entry]| {
        [case[0].case.into()].into_iter().chain(case.iter().flat_map(|entry| entry.cells(&[ERROR]))).collect()
    };
    table(headings.collect(), 1, by_case(entries).map(row))
}

fn by_case(entries: &[Entry]) -> impl Iterator<Item = &[Entry]> {
    entries.chunk_by(|first, second| first.case == second.case)
}

/// The first `labels` columns hold text, and the rest figures.
pub(super) fn table(headings: Vec<String>, labels: usize, rows: impl Iterator<Item = Vec<String>>) -> String {
    let line = |cells: Vec<String>| format!("| {} |", cells.join(" | "));
    let rule = format!("|{}{}", "---|".repeat(labels), "--:|".repeat(headings.len() - labels));
    [line(headings), rule].into_iter().chain(rows.map(line)).collect::<Vec<_>>().join("\n")
}

impl Entry {
    fn cells(&self, columns: &[Column]) -> Vec<String> {
        let diverged = self.runs.iter().filter(|run| run.summary.status == Outcome::Diverged).count();
        if diverged == 0 {
            return columns.iter().map(|(_, cell)| cell(self)).collect();
        }
        let mut cells = vec![String::new(); columns.len()];
        cells[0] = format!("{diverged} of {} diverged", self.runs.len());
        cells
    }

    fn median(&self, figure: impl Fn(&Attempt) -> f64) -> f64 {
        quantile(&self.runs.iter().map(figure).collect::<Vec<_>>(), 0.5)
    }
}
