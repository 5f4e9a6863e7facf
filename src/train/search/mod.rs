//! Finds a model for a log of an unknown system: candidates from plain ARX to lifted bilinear
//! compete on rows that they were not fitted to. `docs/data.md` describes the method.

mod arx;
mod candidate;
mod contest;
mod coordinates;
mod decide;
mod folds;
mod layout;
mod lift;
mod linear;
mod pace;
mod paper;
mod race;
mod refine;
mod rollout;
mod score;
mod selection;
mod settings;
mod stability;

use std::fmt;
use std::pin::Pin;
use std::task::{Context, Poll, Waker};

pub(crate) use arx::ArxFits;
pub use pace::SearchProgress;
pub use selection::Selection;
pub use settings::SearchSettings;

use super::samples::Samples;
use super::{TrainSettings, Trainer};
use crate::data::Dataset;
use crate::error::Result;
use crate::io::number::short;
use contest::Contest;
use pace::Meter;

/// A search that can be run in slices. The result never depends on the slicing.
pub struct Search {
    work: Pin<Box<dyn Future<Output = Result<Selection>> + Send>>,
    outcome: Option<Result<Selection>>,
    meter: Meter,
}

impl Search {
    /// Checks the data and the settings.
    pub fn new(data: Dataset, settings: SearchSettings) -> Result<Self> {
        data.check()?;
        let meter = Meter::default();
        if settings.observables == Some(0) && settings.lags.is_none() {
            return Ok(Self {
                work: Box::pin(async move { unlifted(data, settings) }),
                outcome: None,
                meter,
            });
        }
        let samples = Samples::plain(data);
        samples.check_excitation()?;
        settings.check(&samples)?;
        let shared = meter.clone();
        let work = Box::pin(async move {
            let mut contest = Contest::new(samples, settings, shared);
            let (winner, model) = decide::decide(&mut contest).await?;
            Selection::new(&contest, &winner, model)
        });
        Ok(Self { work, outcome: None, meter })
    }

    /// Runs up to so many slices of the work. Most take a few milliseconds.
    pub fn advance(&mut self, slices: usize) -> SearchProgress {
        for _ in 0..slices {
            if self.outcome.is_some() {
                break;
            }
            if let Poll::Ready(outcome) = self.work.as_mut().poll(&mut Context::from_waker(Waker::noop())) {
                self.outcome = Some(outcome);
                self.meter.update(|progress| (progress.fraction, progress.done) = (1.0, true));
            }
        }
        self.meter.read()
    }

    /// Does the work that is left.
    pub fn finish(mut self) -> Result<Selection> {
        loop {
            match self.outcome.take() {
                Some(outcome) => return outcome,
                None => self.advance(usize::MAX),
            };
        }
    }
}

impl fmt::Debug for Search {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.debug_tuple("Search").field(&self.meter.read()).finish()
    }
}

/// Least squares on z = [1, x], which leaves nothing to choose.
fn unlifted(data: Dataset, settings: SearchSettings) -> Result<Selection> {
    let plain =
        TrainSettings { seed: settings.seed, ..TrainSettings::for_log(&data, settings.form, Some(0))? };
    let model = Trainer::new(data, plain)?.finish()?;
    let percent = short(100.0 * model.provenance.validation_error, 2);
    let verdict = format!("The one-step error is {percent} % of the states' change.");
    Ok(Selection { model, winner: "least squares without lags".into(), table: None, verdict })
}
