//! The simulated systems: their equations, parameters, references and data recipes.
//!
//! # A plant of your own
//!
//! The short way is to type its equations: see [`TypedPlant`] and [`design`](crate::design). In Rust:
//!
//! ```
#![doc = include_str!("../../examples/new_plant.rs")]
//! ```

mod arm;
mod authors;
mod conditions;
mod description;
mod experiment;
mod integrator;
mod interface;
mod noise;
mod path;
mod pendulum;
mod preferences;
mod quadrotor;
mod registry;
mod showcase;
mod timebase;
pub(crate) mod typed;

pub(crate) use authors::AuthorsSetup;
pub use conditions::{Conditions, Push, Torque, Wind};
pub use description::{ControlDefaults, Description, Input, NetworkDesign, PaperDefaults, Slider, State};
pub use experiment::{Coverage, Experiment};
pub use integrator::Integrator;
pub(crate) use integrator::MOST_SUBSTEPS;
pub use interface::Plant;
pub use noise::Noise;
pub(crate) use path::Reference;
pub use path::{Curve, Motion, Path};
pub(crate) use preferences::LqiWeights;
#[cfg(feature = "web")]
pub(crate) use registry::lengths;
pub use registry::{named, names};
#[cfg(feature = "web")]
pub(crate) use showcase::{Fault, LimitSwitch, Portrait};
pub use timebase::STEP;
pub(crate) use timebase::Timebase;
pub use typed::TypedPlant;

const GRAVITY: f64 = 9.81;
