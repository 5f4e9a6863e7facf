//! Adaptive Koopman models with model predictive control.

mod error;
mod json;
mod math;
mod text;

pub mod adapt;
pub mod chart;
pub mod evaluate;
pub mod model;
pub mod mpc;
pub mod plant;
#[cfg(feature = "probe")]
#[doc(hidden)]
pub mod probe;
#[cfg(feature = "cli")]
pub mod reproduction;
pub mod sim;
pub mod train;
// Public for the wasm tests only: JavaScript is its real user.
#[cfg(feature = "web")]
#[doc(hidden)]
pub mod web;

pub use error::{Error, Result};
pub use math::Random;
