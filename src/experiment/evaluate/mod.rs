//! How well a model predicts a log, whether adaptation would help, and forecasts from new inputs.

mod cause;
mod errors;
mod overlay;
mod predict;
mod replay;
mod report;

use serde::Serialize;

pub use crate::io::table::Table;
pub use cause::Cause;
pub use errors::Errors;
pub use overlay::Overlay;
pub(crate) use overlay::{Curves, POINTS};
pub use predict::{Forecast, predict};
pub use replay::Replay;

use crate::adapt::AdapterKind;
use crate::data::Dataset;
use crate::error::{Error, Result, check_range};
use crate::model::Model;
use crate::train::ArxFits;
use errors::Test;

/// The usual number of steps in the multi-step error.
pub const DEFAULT_HORIZON: usize = 20;
const MAX_HORIZON: usize = 1000;

/// The result of [`evaluate`]. Errors are RMS values in the log's units.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Evaluation {
    /// Episodes in the log.
    pub episodes: usize,
    /// Steps from one row to the next.
    pub pairs: usize,
    /// Seconds between rows.
    pub step: f64,
    /// Steps in the multi-step errors: as asked, or the longest episode's if that is fewer.
    pub horizon: usize,
    /// The states' names, in the order of every list of errors.
    pub states: Vec<String>,
    /// The model's errors.
    #[serde(flatten)]
    pub model: Errors,
    /// The errors of predicting that the state stays put.
    pub stay_put: Errors,
    /// The errors of x′ = Ax + Bu + c, fitted by least squares to this very log.
    pub linear_fit: Errors,
    /// The errors of the best ARX model with 1, 2, 5 or 10 lags, also fitted to this very log.
    pub arx: Errors,
    /// Its lags.
    pub arx_lags: usize,
    /// What the model's one-step error comes from.
    pub cause: Cause,
    /// The log replayed through each adapter, starting with none.
    pub adapters: Vec<Replay>,
    /// Predictions beside the data, for a plot.
    #[serde(skip)]
    pub overlay: Overlay,
}

/// Scores `model` on `data` beside three baselines, and replays the data through each adapter.
///
/// # Errors
/// If the data's sizes or step differ from the model's, or `horizon` is not from 1 to 1,000.
pub fn evaluate(model: &Model, data: &Dataset, horizon: usize) -> Result<Evaluation> {
    check_range("horizon", horizon, 1, MAX_HORIZON)?;
    data.check()?;
    check_match(model, data)?;
    let (test, fits) = (Test::new(model, data, horizon), ArxFits::new(data));
    let plain = test.arx_models(&fits);
    let (linear_fit, arx, stay_put) = (&plain[0], test.best(&plain), test.errors(None));
    let adapters: Vec<Replay> =
        AdapterKind::ALL.iter().map(|&kind| Replay::of(kind, model, &test)).collect::<Result<_>>()?;
    Ok(Evaluation {
        episodes: data.episodes.len(),
        pairs: data.pairs(),
        step: data.step,
        horizon: test.horizon,
        states: data.state_names.clone(),
        model: test.errors(Some(model)),
        linear_fit: test.errors(Some(linear_fit)),
        arx: test.errors(Some(arx)),
        arx_lags: arx.lags().states(),
        cause: Cause::of(model, &test, &fits, &plain[plain.len() - 1], &stay_put, &adapters[0]),
        stay_put,
        adapters,
        overlay: Overlay::of([model, linear_fit, arx], &test),
    })
}

fn check_match(model: &Model, data: &Dataset) -> Result<()> {
    let sizes =
        [("states", &data.state_names, model.states()), ("inputs", &data.input_names, model.inputs())];
    if let Some((field, log, model)) = sizes.into_iter().find(|(_, log, model)| log.len() != model.len()) {
        return Err(Error::invalid(
            field,
            format!("the log has {}, but the model has {}", log.len(), model.len()),
        ));
    }
    if !data.has_step(model.step()) {
        return Err(Error::invalid(
            "step",
            format!("the log's is {} s, but the model's is {} s", data.step, model.step()),
        ));
    }
    Ok(())
}

impl Evaluation {
    /// What `koopman evaluate --json` prints.
    pub fn to_json(&self) -> String {
        crate::io::json::write(self)
    }
}
