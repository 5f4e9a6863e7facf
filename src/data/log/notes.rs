//! What reading a log had to repair or assume.

use std::fmt;

use serde::Serialize;

use crate::error::{Error, Result};

/// What to do about a fault.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Policy {
    Repair,
    Refuse,
    /// Refuse a fault in the layout or the clock, and do not look at what the signals do.
    AsWritten,
}

/// The kinds of [`Note`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "snake_case")]
pub(super) enum Repair {
    Unreadable,
    CutOff,
    Missing,
    Repeated,
    Stalled,
    Reordered,
    Gap,
    Filled,
    Jitter,
    Resampled,
    Held,
    Thinned,
    Unit,
    IgnoredTime,
    Unwrapped,
    Spike,
    Feedback,
    /// This and the next change nothing, so they are never refused.
    Seconds,
    ShortPast,
}

/// One kind of repair in one file, or a warning about it.
#[derive(Clone, Debug, PartialEq, Serialize)]
pub struct Note {
    file: String,
    kind: Repair,
    count: usize,
    line: usize,
    /// The place and nature of the first fault.
    first: String,
}

impl Note {
    /// How many rows or places it concerns.
    pub fn count(&self) -> usize {
        self.count
    }

    /// What it takes away from any verdict on a model of this log.
    pub fn caveat(&self) -> Option<&'static str> {
        let caveat = "An input follows the state, so B cannot be known, and these figures hold only under the same controller.";
        (self.kind == Repair::Feedback).then_some(caveat)
    }

    /// The line of the first of them.
    pub fn line(&self) -> usize {
        self.line
    }
}

/// Such as ``log.csv: skipped 2 unreadable rows (first at line 7, column 3 (`x_a`): …)``.
impl fmt::Display for Note {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (before, noun, after) = match self.kind {
            Repair::Unreadable => ("skipped", "unreadable row", ""),
            Repair::CutOff => ("skipped", "cut-off row", ""),
            Repair::Missing => ("left out", "row", " with a missing value"),
            Repair::Repeated => ("merged", "row", " into the one before"),
            Repair::Stalled => ("split the log at", "repeated stamp", ""),
            Repair::Reordered => ("put", "row", " back in order of time"),
            Repair::Gap => ("split the log at", "gap", ""),
            Repair::Filled => ("interpolated across", "short gap", ""),
            Repair::Jitter => ("took the rows as evenly spaced, despite", "uneven stamp", ""),
            Repair::Resampled => ("resampled the log, because of", "uneven interval", ""),
            Repair::Held => ("held an input's last value in", "empty cell", ""),
            Repair::Thinned => {
                ("read the log at the rate of its slowest state, which is missing from", "row", "")
            }
            Repair::Unwrapped => ("unwrapped", "jump", " of a whole turn"),
            Repair::Spike => ("left out", "spike", ""),
            Repair::ShortPast => ("assumed rest before", "forecast", ""),
            Repair::Unit | Repair::IgnoredTime | Repair::Feedback | Repair::Seconds => {
                return write!(out, "{}: {}", self.file, self.first);
            }
        };
        let (plural, first) = if self.count == 1 { ("", "At") } else { ("s", "The first is at") };
        write!(out, "{}: {before} {} {noun}{plural}{after}. {first} {}", self.file, self.count, self.first)
    }
}

/// The notes on one file.
#[derive(Clone, Debug)]
pub(super) struct Notes {
    pub policy: Policy,
    file: String,
    list: Vec<Note>,
}

impl Notes {
    pub fn new(file: &str, policy: Policy) -> Self {
        Self { policy, file: file.into(), list: Vec::new() }
    }

    /// Counts a repair, or refuses the `fault` that calls for it.
    pub fn add(&mut self, kind: Repair, line: usize, fault: impl FnOnce() -> Error) -> Result<()> {
        if self.policy != Policy::Repair && !matches!(kind, Repair::Seconds | Repair::ShortPast) {
            return Err(fault());
        }
        match self.list.iter_mut().find(|note| note.kind == kind) {
            Some(note) if line < note.line => {
                (note.count, note.line, note.first) = (note.count + 1, line, fault().to_string())
            }
            Some(note) => note.count += 1,
            None => self.list.push(Note {
                file: self.file.clone(),
                kind,
                count: 1,
                line,
                first: fault().to_string(),
            }),
        }
        Ok(())
    }

    /// The first fault of the most frequent kind that lost data.
    pub fn worst_loss(&self) -> Option<&str> {
        let losses = [Repair::Unreadable, Repair::Missing, Repair::Stalled, Repair::Gap, Repair::Filled];
        let losses = self.list.iter().rev().filter(|note| losses.contains(&note.kind));
        losses.max_by_key(|note| note.count).map(|note| note.first.as_str())
    }

    pub fn finish(self) -> Vec<Note> {
        self.list
    }
}
