//! An evaluation in tables and words, alike in the terminal and on the page.

use std::fmt;

use serde::Serialize;

use super::{Errors, Evaluation, Replay};
use crate::io::number::short;
use crate::io::text::excerpt;

/// An adapter helps if it leaves at most this share of the frozen model's error.
const HELPS: f64 = 0.8;
/// A frozen model whose error is below this share of the states' change is good enough.
const SMALL: f64 = 0.01;
/// An error below this share of the states' change is rounding, which nothing can improve on.
const NEGLIGIBLE: f64 = 1e-6;

/// Figures as text. The first cell of a row names it.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Table {
    /// What the figures are.
    pub title: String,
    /// The heads of the columns.
    pub header: Vec<String>,
    /// The cells.
    pub rows: Vec<Vec<String>>,
}

impl Evaluation {
    /// The one-step errors, the multi-step errors and the replay.
    pub fn tables(&self) -> [Table; 3] {
        let replay_row = |replay: &Replay| {
            let figures = [replay.one_step_rms, replay.second_half_rms].map(figure);
            let share = self.share_of_frozen(replay);
            let share = if share < 100.0 { format!("{:.0} %", 100.0 * share) } else { "–".into() };
            [&[replay.adapter.name().into()], &figures[..], &[share]].concat()
        };
        [
            self.errors_table("RMS error after one step".into(), |errors| {
                (&errors.one_step, errors.one_step_rms)
            }),
            self.errors_table(format!("RMS error after {}", steps(self.horizon)), |errors| {
                (&errors.multi_step, errors.multi_step_rms)
            }),
            Table {
                title: "One-step RMS error while adapting".into(),
                header: ["adapter", "whole log", "2nd half", "error left"].map(String::from).into(),
                rows: self.adapters.iter().map(replay_row).collect(),
            },
        ]
    }

    fn errors_table(&self, title: String, pick: fn(&Errors) -> (&[f64], f64)) -> Table {
        let columns = [&self.model, &self.linear_fit, &self.stay_put].map(pick);
        let names = self.states.iter().map(|name| excerpt(name)).chain(["all".into()]);
        let rows = names.enumerate().map(|(index, name)| {
            let figures = columns.iter().map(|(each, all)| figure(*each.get(index).unwrap_or(all)));
            std::iter::once(name).chain(figures).collect()
        });
        Table {
            title,
            header: ["state", "model", "linear fit", "stays put"].map(String::from).into(),
            rows: rows.collect(),
        }
    }

    /// One-step errors as a share of each state's change, so that no unit outweighs another.
    fn relative(&self, errors: &[f64]) -> f64 {
        let moving = errors.iter().zip(&self.stay_put.one_step).filter(|(_, change)| **change > 0.0);
        let squares: f64 = moving.map(|(error, change)| (error / change) * (error / change)).sum();
        (squares / errors.len() as f64).sqrt()
    }

    fn share_of_frozen(&self, replay: &Replay) -> f64 {
        self.relative(&replay.one_step) / self.relative(&self.model.one_step)
    }

    /// One sentence on whether adaptation would help.
    pub fn verdict(&self) -> String {
        let frozen = self.relative(&self.model.one_step);
        if frozen < NEGLIGIBLE {
            return "The frozen model predicts this log exactly, so there is nothing to adapt to.".into();
        }
        if frozen < SMALL {
            let percent = figure(100.0 * frozen);
            return format!(
                "There is little to adapt to: the frozen model's one-step error is only {percent} % of the \
                 states' change."
            );
        }
        let shares = self.adapters.iter().map(|replay| (replay.adapter.name(), self.share_of_frozen(replay)));
        match shares.filter(|&(_, share)| share <= HELPS).min_by(|a, b| a.1.total_cmp(&b.1)) {
            Some((name, share)) => format!(
                "Adaptation helps on this log: the {name} adapter cuts the one-step error from {} % to {} % of the \
                 states' change.",
                figure(100.0 * frozen),
                figure(100.0 * frozen * share)
            ),
            None => format!(
                "Adaptation does not help much on this log: no adapter cuts the one-step error by {:.0} %.",
                100.0 * (1.0 - HELPS)
            ),
        }
    }
}

pub(crate) fn steps(count: usize) -> String {
    if count == 1 { "one step".into() } else { format!("{count} steps") }
}

/// Three significant digits.
fn figure(value: f64) -> String {
    if value.is_finite() { short(value, 3) } else { "diverged".into() }
}

impl fmt::Display for Table {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let rows = || std::iter::once(&self.header).chain(&self.rows).filter_map(|row| row.split_first());
        let width = rows().map(|(name, _)| name.chars().count()).max().unwrap_or(0);
        write!(out, "{}", self.title)?;
        for (name, cells) in rows() {
            write!(out, "\n  {name:<width$}")?;
            cells.iter().try_for_each(|cell| write!(out, "{cell:>12}"))?;
        }
        Ok(())
    }
}
