//! What every plant supplies.

use std::fmt::Debug;
use std::ops::RangeInclusive;
use std::sync::Arc;

use super::authors::AuthorsSetup;
use super::conditions::Conditions;
use super::description::Description;
use super::experiment::{Coverage, Experiment};
use super::path::Motion;
use super::preferences::Preferences;
use super::showcase::Showcase;
use super::timebase::STEP;
use crate::math::Random;

/// A control-affine system ẋ = f(x, u).
pub trait Plant: Debug + Send + Sync {
    /// Names, units, ranges and defaults. Sliders and scenario checks are built from it.
    fn description(&self) -> &Description;

    /// Writes ẋ. The disturbance torque is already part of `input`.
    fn derivative(&self, state: &[f64], input: &[f64], conditions: &Conditions, rate: &mut [f64]);

    /// Writes ẋ at a time. Only a plant whose equations have t in them needs more than [`derivative`](Self::derivative).
    fn derivative_at(
        &self,
        _time: f64,
        state: &[f64],
        input: &[f64],
        conditions: &Conditions,
        rate: &mut [f64],
    ) {
        self.derivative(state, input, conditions, rate);
    }

    /// Seconds between control steps.
    fn control_step(&self) -> f64 {
        STEP
    }

    /// Plans one episode of training data.
    fn experiment(&self, coverage: Coverage, random: &mut Random) -> Experiment;

    /// Writes the state that follows a motion of the tracked coordinates: by default their
    /// positions, then their velocities.
    fn state_on_path(&self, motion: &[Motion], state: &mut [f64]) {
        for (index, coordinate) in motion.iter().enumerate() {
            state[index] = coordinate.position;
            state[motion.len() + index] = coordinate.velocity;
        }
    }

    /// Turns the reference at t = 0 into the state that a run starts from. By default they are equal.
    fn start(&self, _state: &mut [f64]) {}

    /// The RMS error that no controller can get below at this reference speed.
    fn floor(&self, _conditions: &Conditions, _speed: f64) -> Option<f64> {
        None
    }

    /// Where a body that can be pushed is, in metres, with z up.
    fn body_position(&self, _state: &[f64], _body: usize) -> [f64; 3] {
        [0.0; 3]
    }

    /// Whether its reference stays clear of zero after the start, so that an error can be given as a
    /// share of it.
    #[doc(hidden)]
    fn has_relative_error(&self) -> bool {
        false
    }

    /// How the paper's authors run it, if they do.
    #[doc(hidden)]
    fn authors(&self) -> Option<AuthorsSetup<dyn Plant>> {
        None
    }

    /// Defaults that were tuned on it.
    #[doc(hidden)]
    fn preferences(&self) -> Preferences {
        Preferences::default()
    }

    /// How it presents itself on the page.
    #[doc(hidden)]
    fn showcase(&self) -> Showcase {
        Showcase::default()
    }
}

/// A plant that scenarios can name.
pub(super) struct BuiltIn {
    pub name: &'static str,
    /// The values of a scenario's `pendulums` that it takes, if any.
    pub lengths: Option<RangeInclusive<usize>>,
    pub build: fn(length: Option<usize>) -> Arc<dyn Plant>,
}
