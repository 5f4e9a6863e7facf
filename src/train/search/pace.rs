//! Lets the search be written as one story, and still run in slices.
//!
//! The search is a future that waits on nothing. It gives way at each [`pause`], and goes on when
//! it is polled again.

use std::future::poll_fn;
use std::sync::{Arc, Mutex, PoisonError};
use std::task::Poll;

use serde::Serialize;

/// Ends a slice of the work.
pub(super) async fn pause() {
    let mut has_paused = false;
    poll_fn(|_| if std::mem::replace(&mut has_paused, true) { Poll::Ready(()) } else { Poll::Pending }).await;
}

/// How far a search has come.
#[derive(Clone, Debug, Default, PartialEq, Serialize)]
#[non_exhaustive]
pub struct SearchProgress {
    /// What is being fitted, such as `ARX, 3 lags`.
    pub candidate: String,
    /// From 0 to 1. It jumps ahead when candidates are ruled out early.
    pub fraction: f64,
    /// Whether only [`Search::finish`](super::Search::finish) is left.
    pub done: bool,
}

/// The progress, shared between the search and whoever runs it.
#[derive(Clone, Debug, Default)]
pub(super) struct Meter(Arc<Mutex<SearchProgress>>);

impl Meter {
    pub fn read(&self) -> SearchProgress {
        self.0.lock().unwrap_or_else(PoisonError::into_inner).clone()
    }

    pub fn update(&self, change: impl FnOnce(&mut SearchProgress)) {
        change(&mut self.0.lock().unwrap_or_else(PoisonError::into_inner));
    }

    pub fn name(&self, candidate: String) {
        self.update(|progress| progress.candidate = candidate);
    }

    /// Moves on to `fraction`, unless that has been passed.
    pub fn reach(&self, fraction: f64) {
        self.update(|progress| progress.fraction = fraction.max(progress.fraction));
    }

    pub fn advance(&self, share: f64) {
        self.update(|progress| progress.fraction = (progress.fraction + share).min(1.0));
    }
}
