//! Soft state limits, as rows of the quadratic program.

use super::prediction::Prediction;
use super::problem::{Problem, WatchedLimit, excess};
use super::qp::Qp;
use crate::math::dot;

/// A limit costs weight·excess², so its row is √weight times the state's response to a change of plan.
pub(super) fn write_soft_rows(problem: &Problem, prediction: &dyn Prediction, qp: &mut Qp) {
    let outputs = prediction.outputs();
    for (row, limit) in problem.enforced_limits.iter().enumerate() {
        let (factor, output) = (limit.weight.sqrt(), outputs[limit.output]);
        qp.soft.set_normal(row, factor, response(problem, prediction, limit.output));
        (qp.soft.lower[row], qp.soft.upper[row]) = limit.range.map(|end| factor * (end - output)).into();
    }
}

/// The largest excess over a state limit at any step after `change`, in physical units. It is right
/// to first order in `change`, and so exact for a linear model.
pub(super) fn violation(problem: &Problem, prediction: &dyn Prediction, change: &[f64]) -> f64 {
    let (states, outputs) = (problem.shape.states, prediction.outputs());
    let mut largest = 0.0;
    for (index, outputs) in outputs.chunks(problem.shape.outputs_per_move()).enumerate() {
        for &WatchedLimit { state, range, scale } in &problem.watched_limits {
            let responses = prediction.responses(index);
            for row in (state..outputs.len()).step_by(states) {
                let value = outputs[row] + dot(responses.row(row), &change[..responses.length]);
                largest = f64::max(largest, scale * excess(value, range).abs());
            }
        }
    }
    largest
}

fn response<'a>(problem: &Problem, prediction: &'a dyn Prediction, output: usize) -> &'a [f64] {
    let rows_per_move = problem.shape.outputs_per_move();
    prediction.responses(output / rows_per_move).row(output % rows_per_move)
}
