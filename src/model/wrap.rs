//! Angles that a log keeps within one turn.

use serde::{Deserialize, Serialize};

/// A state that was logged within `low..low + period`. The model works on it unwrapped.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Wrap {
    pub state: usize,
    pub low: f64,
    pub period: f64,
}
