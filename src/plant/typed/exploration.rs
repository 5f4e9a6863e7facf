//! Training data: many short episodes around the reference, under feedback and dither.

use nalgebra::{DMatrix, DVector};

use super::survey::Survey;
use super::system::System;
use crate::math::{Random, lqr_gain};
use crate::plant::{Coverage, Experiment};

/// Many places teach a network more than a long stay in a few.
pub(super) const SNAPSHOTS: usize = 16;
/// The shares of episodes around a point of rest anywhere in the range, and between the start and the reference.
const ELSEWHERE: f64 = 0.2;
const ON_THE_WAY: f64 = 0.15;
/// Dither has this many reaches of an input, unless that would move a state by more than so many in a step.
const DITHER: f64 = 0.25;
const JOLT: f64 = 0.03;
/// An episode ends when a state is this many reaches beyond its range.
const MARGIN: f64 = 0.6;
/// The feedback discounts each step by this much, so that a drift which no input can stop does not defeat it.
const DISCOUNT: f64 = 0.9999;

/// `start` is the state that a run starts from.
pub(super) fn episode(
    system: &System,
    survey: &Survey,
    start: &[f64],
    coverage: Coverage,
    random: &mut Random,
) -> Experiment {
    let (n, time) = (system.states, random.uniform(0.0, system.seconds));
    let (kind, is_wide) = (random.uniform(0.0, 1.0), coverage == Coverage::Wide);
    let anywhere = system.random_point(random);
    let rest = (is_wide && kind < ELSEWHERE)
        .then(|| {
            survey.inverse.rest(&system.tracks.iter().map(|track| anywhere[track.state]).collect::<Vec<_>>())
        })
        .filter(|rest| rest.holds() && system.input_beyond_limits(&rest.point).is_none());
    let goal = rest.unwrap_or_else(|| survey.inverse.follow(&system.motions(time))).point;

    // Most episodes start near their goal, and a few nearly anywhere.
    let towards_start = if kind > 1.0 - ON_THE_WAY { random.uniform(0.0, 1.0) } else { 0.0 };
    let far = random.uniform(0.0, 1.0);
    let spread = (0.05 + 0.95 * far * far) * if is_wide { 1.0 } else { 0.25 };
    let first = (0..n).map(|state| {
        let base = goal[state] + towards_start * (start[state] - goal[state]);
        if survey.unbounded[state] {
            base + random.uniform(-spread, spread) * system.variables[state].reach()
        } else {
            base + spread * (anywhere[state] - base)
        }
    });
    let first: Vec<f64> = first.collect();

    let (a, mut b) = discretised(system, &goal);
    let dither: Vec<f64> = b.column_iter().map(|effect| DITHER.min(JOLT / effect.amax())).collect();
    // A state a reach away is answered with about four times the dither.
    b.column_iter_mut().zip(&dither).for_each(|(mut effect, dither)| effect *= 4.0 * dither);
    let m = dither.len();
    let gain = lqr_gain(&(a * DISCOUNT), &b, DMatrix::identity(n, n), DMatrix::identity(m, m));
    let reaches: Vec<f64> = system.variables.iter().map(|variable| variable.reach()).collect();
    let dither: Vec<f64> = dither.iter().zip(&reaches[n..]).map(|(dither, reach)| dither * reach).collect();
    let held = goal[n..].iter().zip(system.inputs()).zip(&dither);
    let held: Vec<f64> = held
        .map(|((wanted, input), dither)| {
            wanted.clamp(input.range[0], input.range[1]) + 0.5 * dither * random.normal()
        })
        .collect();

    let units = dither.clone();
    let policy = move |_: f64, state: &[f64], input: &mut [f64]| {
        let error = DVector::from_fn(n, |index, _| (state[index] - goal[index]) / reaches[index]);
        for (index, input) in input.iter_mut().enumerate() {
            let feedback = gain.as_ref().map_or(0.0, |gain| gain.row(index).tr_dot(&error));
            *input = held[index] - 4.0 * units[index] * feedback;
        }
    };
    let bounds = system.variables.iter().zip(&survey.unbounded);
    let bounds = bounds
        .map(|(state, &unbounded)| if unbounded { [f64::MIN, f64::MAX] } else { state.widened(MARGIN) });
    Experiment {
        from: time,
        bounds: bounds.collect(),
        ..Experiment::new(first, SNAPSHOTS, policy).with_dither(dither)
    }
}

/// A and B of one step around a point, in reaches: exp(h·[J; 0]) ≈ (I + h·[J; 0]/2¹²) squared twelve times.
fn discretised(system: &System, point: &[f64]) -> (DMatrix<f64>, DMatrix<f64>) {
    const SQUARINGS: u32 = 12;
    let (n, size) = (system.states, point.len());
    let slice = system.jacobian(point).resize(size, size, 0.0) * (system.step / f64::from(1 << SQUARINGS));
    let whole = (0..SQUARINGS).fold(slice + DMatrix::identity(size, size), |part, _| &part * &part);
    (whole.view((0, 0), (n, n)).into(), whole.view((0, n), (n, size - n)).into())
}
