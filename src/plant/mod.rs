//! The simulated systems: their equations, parameters, references and data recipes.
//!
//! # A plant of your own
//!
//! ```
#![doc = include_str!("../../examples/new_plant.rs")]
//! ```

mod arm;
mod conditions;
mod description;
mod experiment;
mod integrator;
mod path;
mod pendulum;
mod quadrotor;

use std::fmt::Debug;
use std::sync::Arc;

pub use conditions::{Conditions, Push, Torque, Wind};
pub use description::{ControlDefaults, Description, Input, NetworkDesign, PaperDefaults, Slider, State};
pub use experiment::{Coverage, Experiment};
pub use integrator::Integrator;
pub(crate) use path::Reference;
pub use path::{Curve, Motion, Path};

use crate::error::{Error, Result, position_of};
use crate::math::Random;

/// Seconds between control steps.
pub const STEP: f64 = 0.01;
const GRAVITY: f64 = 9.81;

/// A control-affine system ẋ = f(x, u).
pub trait Plant: Debug + Send + Sync {
    /// Names, units, ranges and defaults. Sliders and scenario checks are built from it.
    fn description(&self) -> &Description;

    /// Writes ẋ. The disturbance torque is already part of `input`.
    fn derivative(&self, state: &[f64], input: &[f64], conditions: &Conditions, rate: &mut [f64]);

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
}

type Constructor = fn(Option<usize>) -> Result<Arc<dyn Plant>>;

const BUILT_IN: [(&str, Constructor); 3] = [
    ("pendulum", |count| Ok(Arc::new(pendulum::Chain::new(count)?))),
    ("arm", |count| without_length(count, arm::Arm::new())),
    ("quadrotor", |count| without_length(count, quadrotor::Quadrotor::new())),
];

/// The names of the built-in plants.
pub fn names() -> impl Iterator<Item = &'static str> + Clone {
    BUILT_IN.iter().map(|(name, _)| *name)
}

/// A built-in plant. `pendulums` is the length of the chain, 5 by default.
pub fn named(name: &str, pendulums: Option<usize>) -> Result<Arc<dyn Plant>> {
    BUILT_IN[position_of("plant", name, names())?].1(pendulums)
}

fn without_length(pendulums: Option<usize>, plant: impl Plant + 'static) -> Result<Arc<dyn Plant>> {
    match pendulums {
        Some(_) => Err(Error::invalid("pendulums", "only the plant `pendulum` has a length")),
        None => Ok(Arc::new(plant)),
    }
}
