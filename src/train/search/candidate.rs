//! One way of fitting a log, and how it did.

use std::fmt;

use super::layout::Layout;
use super::score::Score;
use crate::model::{Form, Lags};

/// From the plainest on. All give stable models, but for the first and perhaps the last.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Method {
    LeastSquares,
    Stabilised,
    ShortWindows,
    LongWindows,
    Adam,
    Paper { is_stable: bool },
}

#[derive(Clone, Debug)]
pub(super) struct Candidate {
    pub layout: Layout,
    pub method: Method,
    pub score: Score,
}

impl Candidate {
    pub fn new(layout: Layout, method: Method) -> Self {
        Self { layout, method, score: Score::default() }
    }
}

/// Such as `lifted bilinear, 3 lags`.
impl fmt::Display for Candidate {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Layout { form, lags, observables, .. } = self.layout;
        let lags = if self.layout.inputs == 0 { Lags::new(lags.states, lags.states) } else { lags };
        let kind = match self.method {
            Method::Paper { .. } => return write!(out, "the paper's network, {}", form.name()),
            _ if observables > 0 => format!("lifted {}", form.name()),
            _ if form == Form::Bilinear => "bilinear ARX".into(),
            Method::LeastSquares => "plain ARX".into(),
            Method::Stabilised => "stable ARX".into(),
            Method::ShortWindows => "multi-step ARX".into(),
            Method::LongWindows | Method::Adam => "free-run ARX".into(),
        };
        write!(out, "{kind}, {lags}")
    }
}
