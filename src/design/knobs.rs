//! The few numbers that the search turns, and the MPC settings that they stand for.

use std::ops::RangeInclusive;

use super::course::Course;
use crate::control::mpc::{MAX_WEIGHT, MpcSettings, NO_LIMITS, SQP_ITERATIONS, Solver};
use crate::io::number::significant;
use crate::model::Model;

/// Steps in a move. A plan has `MOVES` of them.
const BLOCKS: [usize; 9] = [1, 2, 3, 5, 9, 16, 28, 50, 100];
const MOVES: usize = 10;
/// The weight on an input's size as a share of that on its change. It only settles inputs that do the same thing.
const EFFORT: f64 = 1e-6;
/// Each decade towards a bolder controller has to pay for itself by this factor. Guidance up to this much is free.
const HANDICAP: f64 = 1.17;
const FREE_GUIDANCE: i32 = -4;
/// Places on the reference at which an input's effect is measured.
const PLACES: usize = 8;

/// Each is a step on a logarithmic scale.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Knobs {
    /// An index into `BLOCKS`.
    pub horizon: i32,
    /// A change of input costs 10^(this/2) times the error that it would make within two moves.
    pub smoothness: i32,
    /// An untracked state's error costs 10^this of a tracked one's, with both as shares of their ranges.
    pub guidance: i32,
    /// The last step's error costs 10^this of the others'.
    pub terminal: i32,
}

impl Knobs {
    /// The knobs after a turn of each, unless that takes one off its scale.
    pub fn turned(self, by: [i32; 4]) -> Option<Self> {
        let turn = |knob: i32, by: i32, scale: RangeInclusive<i32>| {
            Some(knob + by).filter(|knob| scale.contains(knob))
        };
        Some(Self {
            horizon: turn(self.horizon, by[0], 0..=BLOCKS.len() as i32 - 1)?,
            smoothness: turn(self.smoothness, by[1], -12..=8)?,
            guidance: turn(self.guidance, by[2], -6..=1)?,
            terminal: turn(self.terminal, by[3], 0..=3)?,
        })
    }

    /// How much better than others these have to do, since a changed plant treats them worse. Sharp inputs and a
    /// heavy terminal weight leave less margin, and the references of untracked states hold for the nominal plant only.
    pub fn handicap(self) -> f64 {
        // A step of smoothness is half a decade, where the others' are whole ones.
        let decades = f64::from((self.guidance - FREE_GUIDANCE).max(0) + self.terminal)
            - f64::from(self.smoothness) / 2.0;
        libm::pow(HANDICAP, decades)
    }

    pub fn settings(self, course: &Course, model: &Model) -> MpcSettings {
        let block = BLOCKS[self.horizon as usize];
        let share = |state: usize| match course.tracked.contains(&state) {
            true => 1.0,
            false if course.guided.contains(&state) => libm::exp10(self.guidance.into()),
            false => 0.0,
        };
        let weights: Vec<f64> =
            course.widths.iter().enumerate().map(|(state, width)| share(state) / (width * width)).collect();

        // An input that does next to nothing would otherwise be free to thrash.
        let mut effects = effects(course, model, &weights, 2 * block);
        let widths = course.input_limits.iter().map(|[low, high]| (high - low) * (high - low));
        let largest = effects
            .iter()
            .zip(widths.clone())
            .fold(1e-30, |most: f64, (effect, width)| most.max(effect * width));
        for (effect, width) in effects.iter_mut().zip(widths) {
            *effect = effect.max(1e-4 * largest / width) * libm::exp10(f64::from(self.smoothness) / 2.0);
        }

        // Only ratios matter, so the first tracked state gets the weight 1 if the others then fit.
        let heaviest = weights.iter().chain(&effects).copied().fold(0.0, f64::max);
        let unit = weights[course.tracked[0]].max(heaviest / MAX_WEIGHT);
        let tidy = |weights: &[f64], factor: f64| {
            weights.iter().map(|weight| significant(factor * weight / unit, 2)).collect()
        };
        MpcSettings {
            horizon: MOVES * block,
            block,
            state_weights: tidy(&weights, 1.0),
            terminal_weight: significant(libm::exp10(self.terminal.into()), 1),
            input_weights: tidy(&effects, EFFORT / block as f64),
            rate_weights: tidy(&effects, 1.0),
            max_iterations: SQP_ITERATIONS,
            solver: Solver::default(),
            input_limits: course.input_limits.clone(),
            state_limits: vec![NO_LIMITS; weights.len()],
        }
    }
}

/// For each input, the cost of the error that a unit step in it makes over so many steps, as the model has it.
fn effects(course: &Course, model: &Model, weights: &[f64], steps: usize) -> Vec<f64> {
    const NUDGE: f64 = 1e-3;
    let (mut lifter, dynamics, m) = (model.lifter(), model.dynamics(), model.inputs().len());
    let mut effects = vec![0.0; m];
    for place in 0..PLACES {
        let start = lifter.lift(course.reference(place * course.steps / PLACES, 1)).to_vec();
        for (input, effect) in effects.iter_mut().enumerate() {
            let (mut runs, mut next) = ([start.clone(), start.clone()], start.clone());
            let mut inputs = [vec![0.0; m], vec![0.0; m]];
            inputs[1][input] = NUDGE;
            for _ in 0..steps {
                for (z, u) in runs.iter_mut().zip(&inputs) {
                    dynamics.predict(z, u, &mut next);
                    std::mem::swap(z, &mut next);
                }
                for (state, (column, weight)) in model.states().iter().zip(weights).enumerate() {
                    let slope = (runs[1][1 + state] - runs[0][1 + state]) * column.scale
                        / (NUDGE * model.inputs()[input].scale);
                    *effect += weight * slope * slope / PLACES as f64;
                }
            }
        }
    }
    // A model that grows fast enough overflows.
    effects.into_iter().map(|effect: f64| effect.min(1e100)).collect()
}
