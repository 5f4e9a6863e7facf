//! Controllers that choose their own horizon and weights, by a short search in closed loop.
//!
//! A [`Design`] starts from a plant's equations, and also gathers the data and trains the model. A scenario with
//! `equations` makes one by itself. `docs/plant-files.md` describes the method.
//!
//! ```
#![doc = include_str!("../../examples/typed_plant.rs")]
//! ```
//!
//! A [`TrackingMpc`] starts from a model, and steers a plant that this crate knows nothing of.
//!
//! ```
#![doc = include_str!("../../examples/from_log.rs")]
//! ```

mod choices;
mod climb;
mod course;
mod designer;
mod fitting;
mod knobs;
mod modelled;
mod simulated;
mod targets;
mod tracking;
mod trial;

#[cfg(feature = "web")]
pub(crate) use choices::Choices;
pub use choices::Design;
pub(crate) use choices::tuned;
pub use designer::{DesignProgress, Designer};
pub(crate) use fitting::{Fitting, Kind};
pub use tracking::{Tracking, TrackingMpc};
