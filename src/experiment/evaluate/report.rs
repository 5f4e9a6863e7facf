//! An evaluation in tables and words, alike in the terminal and on the page.

use super::errors::relative;
use super::{Cause, Errors, Evaluation, Replay};
use crate::io::number::short;
use crate::io::table::{Table, steps};
use crate::io::text::excerpt;
use crate::model::Lags;
use crate::train::{percent, quality};

/// An adapter helps if it leaves at most this share of the frozen model's error.
const HELPS: f64 = 0.8;
/// A frozen model whose error is below this share of the states' change is good enough.
const SMALL: f64 = 0.01;
/// An error below this share of the states' change is rounding, which nothing can improve on.
const NEGLIGIBLE: f64 = 1e-6;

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

    /// The errors in free run.
    pub fn free_run_table(&self) -> Table {
        self.errors_table("RMS error in free run".into(), |errors| (&errors.free_run, errors.free_run_rms))
    }

    fn errors_table(&self, title: String, pick: fn(&Errors) -> (&[f64], f64)) -> Table {
        let columns = [&self.model, &self.arx, &self.linear_fit, &self.stay_put].map(pick);
        let names =
            self.states.iter().map(|name| excerpt(name)).chain((self.states.len() > 1).then(|| "all".into()));
        let rows = names.enumerate().map(|(index, name)| {
            let figures = columns.iter().map(|(each, all)| figure(*each.get(index).unwrap_or(all)));
            std::iter::once(name).chain(figures).collect()
        });
        Table {
            title,
            header: ["state", "model", "ARX", "linear fit", "stays put"].map(String::from).into(),
            rows: rows.collect(),
        }
    }

    /// One-step errors as a share of each state's change, so that no unit outweighs another.
    fn relative(&self, errors: &[f64]) -> f64 {
        relative(errors, &self.stay_put.one_step)
    }

    fn share_of_frozen(&self, replay: &Replay) -> f64 {
        self.relative(&replay.one_step) / self.relative(&self.model.one_step)
    }

    /// Whether the model is any good: its errors beside those of staying put, and of ARX.
    pub fn quality(&self) -> String {
        let shares = |errors: &Errors| {
            [
                relative(&errors.multi_step, &self.stay_put.multi_step),
                relative(&errors.free_run, &self.stay_put.free_run),
            ]
        };
        let [ahead, free] = shares(&self.arx).map(percent);
        let lags = Lags::new(self.arx_lags, self.arx_lags);
        format!(
            "{} ARX with {lags}, fitted to this very log, has {ahead} and {free}.",
            quality(shares(&self.model), self.horizon)
        )
    }

    /// Whether adaptation would help.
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
        // An adapter that is still worse than predicting no change has not helped.
        let helpful = shares.filter(|&(_, share)| share <= HELPS && frozen * share < 1.0);
        match helpful.min_by(|a, b| a.1.total_cmp(&b.1)) {
            _ if self.cause == Cause::MissingLags => {
                "Adaptation is not the remedy: the one-step error falls with more past samples, and there is no \
                sign that the system has changed. Train the model with more lags."
                    .into()
            }
            Some((name, share)) if self.cause == Cause::Change => format!(
                "Adaptation helps on this log: the system has changed, or has left the range that the model knows, and \
                 the {name} adapter cuts the one-step error from {} % to {} % of the states' change.",
                figure(100.0 * frozen),
                figure(100.0 * frozen * share)
            ),
            Some((name, _)) => format!(
                "There is no sign that the system has changed: the one-step error is much as it was in training. What \
                 the {name} adapter removes is the model's own misfit."
            ),
            None if self.cause == Cause::Change => {
                "The one-step error is larger than in training, but adaptation does not help much \
                on this log. Train a new model on it."
                    .into()
            }
            None => format!(
                "Adaptation does not help much on this log: no adapter cuts the one-step error by {:.0} %.",
                100.0 * (1.0 - HELPS)
            ),
        }
    }
}

/// Three significant digits.
fn figure(value: f64) -> String {
    if value.is_finite() { short(value, 3) } else { "diverged".into() }
}
