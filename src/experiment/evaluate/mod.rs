//! How well a model predicts a log, and whether adaptation would help.

mod overlay;
mod replay;
mod report;

use serde::Serialize;

pub use overlay::Overlay;
pub use replay::Replay;
pub use report::Table;
pub(crate) use report::steps;

use crate::adapt::AdapterKind;
use crate::data::Dataset;
use crate::error::{Error, Result, check_range};
use crate::model::{Form, Model};
use crate::train::{mean_square_errors, plain_fit};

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
    /// The log replayed through each adapter, starting with none.
    pub adapters: Vec<Replay>,
    /// Predictions beside the data, for a plot.
    #[serde(skip)]
    pub overlay: Overlay,
}

/// RMS prediction errors. One that has overflowed is not finite, and `null` in JSON.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Errors {
    /// After one step, over all states.
    pub one_step_rms: f64,
    /// At the horizon, over all states. The forecast uses the logged inputs and lifts only once.
    pub multi_step_rms: f64,
    /// After one step, for each state.
    pub one_step: Vec<f64>,
    /// At the horizon, for each state.
    pub multi_step: Vec<f64>,
}

impl Errors {
    fn of(model: Option<&Model>, data: &Dataset, horizon: usize) -> Self {
        let [(one_step_rms, one_step), (multi_step_rms, multi_step)] =
            [1, horizon].map(|steps| roots(&mean_square_errors(model, data, steps, 1)));
        Self { one_step_rms, multi_step_rms, one_step, multi_step }
    }
}

/// The RMS over all states and for each, from each one's mean square.
fn roots(squares: &[f64]) -> (f64, Vec<f64>) {
    (
        (squares.iter().sum::<f64>() / squares.len() as f64).sqrt(),
        squares.iter().map(|square| square.sqrt()).collect(),
    )
}

/// Scores `model` on `data` beside two baselines, and replays the data through each adapter.
///
/// # Errors
/// If the data's sizes or step differ from the model's, or `horizon` is not from 1 to 1,000.
pub fn evaluate(model: &Model, data: &Dataset, horizon: usize) -> Result<Evaluation> {
    check_range("horizon", horizon, 1, MAX_HORIZON)?;
    data.check()?;
    check_match(model, data)?;
    let horizon = horizon.min(data.longest_episode());
    let linear_fit = plain_fit(data, Form::Linear)?;
    Ok(Evaluation {
        episodes: data.episodes.len(),
        pairs: data.pairs(),
        step: data.step,
        horizon,
        states: data.state_names.clone(),
        model: Errors::of(Some(model), data, horizon),
        stay_put: Errors::of(None, data, horizon),
        linear_fit: Errors::of(Some(&linear_fit), data, horizon),
        adapters: AdapterKind::ALL
            .iter()
            .map(|&kind| Replay::of(kind, model, data))
            .collect::<Result<_>>()?,
        overlay: Overlay::of([model, &linear_fit], data, horizon),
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
