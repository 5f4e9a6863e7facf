//! What a user may fix of a search.

use super::folds::Part;
use super::layout::Layout;
use crate::error::{Error, Result, check_range};
use crate::model::{Form, Lags, MAX_LIFTED};
use crate::train::samples::Samples;
use crate::train::settings::MAX_REGRESSORS;

/// Narrows a [`Search`](super::Search). What is left open is chosen on validation.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct SearchSettings {
    /// The samples of the states and of the inputs that a prediction reads.
    pub lags: Option<Lags>,
    /// Linear or bilinear.
    pub form: Option<Form>,
    /// The length of ψ. With 0 and no `lags`, z = [1, x] and the fit is plain least squares.
    pub observables: Option<usize>,
    /// Fixes the network's first weights and the batches.
    pub seed: u64,
}

impl Default for SearchSettings {
    fn default() -> Self {
        Self { lags: None, form: None, observables: None, seed: 1 }
    }
}

impl SearchSettings {
    pub(super) fn allows(&self, layout: Layout) -> bool {
        self.form.is_none_or(|form| form == layout.form)
            && self.observables.is_none_or(|observables| observables == layout.observables)
    }

    /// Refuses what is out of range, or too much for this log.
    pub(super) fn check(&self, samples: &Samples) -> Result<()> {
        let (lags, observables) = (self.lags.unwrap_or(Lags::PRESENT), self.observables.unwrap_or(0));
        lags.check()?;
        check_range("observables", observables, 0, MAX_LIFTED - 1 - samples.state_columns.len())?;
        let layout =
            Layout { observables, form: self.form.unwrap_or_default(), ..Layout::arx(samples, lags) };
        check_range("lags and observables (length of z)", layout.lifted(), 1, MAX_LIFTED)?;
        check_range(
            "lags and observables (columns of A and B together)",
            layout.regressors(),
            1,
            MAX_REGRESSORS,
        )?;
        if layout.form == Form::Bilinear && layout.inputs == 0 {
            return Err(Error::invalid("form", "a bilinear model needs an input"));
        }
        let length = Part::whole(samples).usual_length();
        if lags.reach() >= length {
            return Err(Error::invalid("lags", format!("most episodes have only {} rows", length + 1)));
        }
        Ok(())
    }
}
