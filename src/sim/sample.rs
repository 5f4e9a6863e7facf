//! What one control step shows.

use crate::control::Report;

/// One control step, as it is written to a trace.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Sample<'a> {
    /// t_k in seconds.
    pub time: f64,
    /// The true state at t_k.
    pub state: &'a [f64],
    /// The reference at t_k.
    pub reference: &'a [f64],
    /// The input commanded from t_k.
    pub input: &'a [f64],
    /// The tracking error at t_k.
    pub error: f64,
    /// How far the measurement was from the model's one-step prediction: an RMS over the
    /// standardised states.
    pub prediction_error: f64,
    /// How the solve went.
    pub report: Report,
    /// Microseconds spent on lifting, adapting and solving.
    pub step_us: f64,
}
