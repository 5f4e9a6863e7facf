//! A model's errors, in words.

use crate::io::number::short;
use crate::io::table::steps;

/// Whether a model is any good, from its errors at the horizon and in free run as shares of those
/// of staying put.
pub(crate) fn quality([ahead, free]: [f64; 2], horizon: usize) -> String {
    let judgement = match (ahead, free) {
        (..1e-3, ..1e-2) => "is as good as exact",
        (..0.5, ..0.7) => "predicts well",
        // On pure noise, predicting the mean would leave 0.71.
        (..0.65, ..1.0) => "is of some use",
        (..0.65, _) => "is of use over short times only",
        (_, ..0.65) => "follows only the slow trend",
        _ => "is of little use",
    };
    let [ahead, free] = [ahead, free].map(percent);
    format!(
        "The model {judgement}. Against predicting no change, its error is {ahead} after {} and {free} in free run.",
        steps(horizon)
    )
}

pub(crate) fn percent(share: f64) -> String {
    match share {
        ..1e-4 => "under 0.01 %".into(),
        ..10.0 => format!("{} %", short(100.0 * share, 2)),
        _ => "over 1000 %".into(),
    }
}
