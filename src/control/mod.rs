//! Controllers: a measurement and a reference go in, and an input comes out.
//!
//! [`KoopmanMpc`] needs no simulator, so it can run in any loop. The other way round, any
//! [`Controller`] can run in a [`Simulation`](crate::sim::Simulation):
//!
//! ```
#![doc = include_str!("../../examples/own_loop.rs")]
//! ```

mod controller;
mod koopman;
pub mod mpc;
mod report;

pub use controller::{Controller, Tuning};
pub use koopman::KoopmanMpc;
pub use report::{Report, Status};
