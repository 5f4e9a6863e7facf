//! Adaptive Koopman models with model predictive control: an independent implementation of Singh,
//! Sah and Keshavan, [*Adaptive Koopman Embedding for Robust Control of Complex Nonlinear Dynamical
//! Systems*](https://arxiv.org/abs/2405.09101).
//!
//! A network lifts the state x to z, in which the dynamics are nearly linear: z′ = Az + Bu. At each
//! step an adapter corrects A and B from what the sensors saw, and MPC plans with the result.
//!
//! ```
//! use adaptive_koopman::sim::{Scenario, run};
//!
//! let windy = Scenario::from_json(r#"{ "plant": "quadrotor", "wind": { "speed": 5 } }"#)?;
//! let (adaptive, frozen) = (run(&windy)?, run(&windy.twin())?);
//! assert!(adaptive.rms_error < frozen.rms_error / 2.0);
//! # Ok::<(), adaptive_koopman::Error>(())
//! ```
//!
//! | to | see |
//! |---|---|
//! | run a scenario, step by step or as a whole | [`sim`] |
//! | type a plant's equations, and have a controller designed for it | [`design`] |
//! | define, train and control a plant in Rust | [`plant`] |
//! | pair an adapter with another controller, such as LQR | [`adapt`] |
//! | fit a model to logged data, and judge it | [`train`], [`evaluate`] |
//! | put Koopman MPC in a loop of your own | [`design::TrackingMpc`], [`control`] |
//! | run your controller in our loop | [`control`] |
//! | use a model or MPC on its own | [`model`], [`mpc`] |
//!
//! The feature `cli`, on by default, builds the `koopman` command. `web` builds the page's side.

// wasm-pack always builds the unit tests, which only run natively.
#![cfg(not(all(test, target_arch = "wasm32")))]

// Each folder imports only from those above it. `docs/architecture.md` says what each is for.
mod error;

mod math;

mod io;

pub mod plant;

pub mod model;

mod data;

pub mod train;

pub mod adapt;

pub mod control;

mod scenario;

pub mod design;

mod catalog;

pub mod sim;

mod experiment;

pub mod chart;

mod figure;

// Public for the wasm tests only: JavaScript is its real user.
#[cfg(feature = "web")]
#[doc(hidden)]
pub mod web;

#[cfg(feature = "probe")]
#[doc(hidden)]
pub mod probe;

mod released;

pub use error::{Error, Result};
// Public for the `koopman` command only.
#[cfg(feature = "cli")]
#[doc(hidden)]
pub use experiment::compare;
pub use math::Random;
/// The version of nalgebra whose matrices appear in this crate's interface.
pub use nalgebra;
pub use released::*;
