//! Eliminates the states, leaving a quadratic program in the change of plan.

use super::predict::Predictor;
use super::problem::{Problem, Shape};
use super::qp::BoxQp;
use crate::math::dot;
use crate::model::Form;

#[inline(always)]
pub(super) fn condense(
    problem: &Problem,
    predictor: &Predictor,
    plan: &[f64],
    weighted: &mut [f64],
    qp: &mut BoxQp,
) {
    let Shape { states, inputs, block, .. } = problem.shape;
    let (size, outputs) = (plan.len(), weighted.len());
    for column in (0..size).rev() {
        let response = predictor.response(column);
        let toeplitz = predictor.form() == Form::Linear;
        let length = if toeplitz { response.len().min((block + 1) * states) } else { response.len() };
        let tail = &mut weighted[outputs - length..];
        for ((out, value), weight) in tail
            .iter_mut()
            .zip(&response[response.len() - length..])
            .zip(&problem.output_weights[outputs - length..])
        {
            *out = value * weight;
        }
        // The entry one move later already holds the step before this tail, at its terminal weight.
        if toeplitz && response.len() > block * states {
            for state in 0..states {
                tail[state] *= 1.0 - problem.terminal_weight;
            }
        }
        for row in 0..=column {
            let other = predictor.response(row);
            let mut entry = dot(tail, &other[other.len() - length..]);
            if toeplitz && column + inputs < size {
                entry += qp.hessian[(column + inputs) * size + row + inputs];
            }
            qp.hessian[column * size + row] = entry;
            qp.hessian[row * size + column] = entry;
        }
    }
    for (index, out) in weighted.iter_mut().enumerate() {
        *out = problem.output_weights[index] * (predictor.outputs[index] - problem.reference[index]);
    }
    for variable in 0..size {
        let (input, response) = (variable % inputs, predictor.response(variable));
        let effort = problem.shape.steps_of(variable / inputs).len() as f64 * problem.input_weights[input];
        let rate = problem.rate_weights[input];
        let previous = variable.checked_sub(inputs);
        let pull =
            rate * (plan[variable] - previous.map_or(problem.last_input[input], |previous| plan[previous]));
        qp.gradient[variable] =
            dot(response, &weighted[outputs - response.len()..]) + effort * plan[variable] + pull;
        qp.hessian[variable * size + variable] += effort + rate;
        if let Some(previous) = previous {
            qp.gradient[previous] -= pull;
            qp.hessian[previous * size + previous] += rate;
            qp.hessian[previous * size + variable] -= rate;
            qp.hessian[variable * size + previous] -= rate;
        }
        [qp.lower[variable], qp.upper[variable]] =
            problem.input_limits[input].map(|limit| limit - plan[variable]);
    }
}
