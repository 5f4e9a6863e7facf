//! Controllers: a measurement and a reference go in, and an input comes out.
//!
//! [`KoopmanMpc`] needs no simulator, so it can run in any loop. The other way round, any
//! [`Controller`] can run in a [`Simulation`](crate::sim::Simulation):
//!
//! ```
#![doc = include_str!("../../examples/own_loop.rs")]
//! ```

mod controller;
mod equations;
mod kind;
mod koopman;
mod lqi;
pub mod mpc;
mod report;

pub use controller::{Controller, Truth, Tuning};
pub(crate) use equations::Equations;
pub use kind::ControllerKind;
pub use koopman::KoopmanMpc;
pub(crate) use lqi::Lqi;
pub use report::{Report, Status};
