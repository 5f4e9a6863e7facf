//! The paper's grids of experiments.
//!
//! A [`Grid`] gives the scenario of each cell and seed, a [`Run`] scores one scenario, and a
//! [`Comparison`] sets a cell's runs against those of its frozen twin. Runs share nothing, so
//! they can be spread over threads or workers in any order.
//!
//! ```
//! use adaptive_koopman::sim::sweep::{Controller, Grid};
//!
//! let grid = Grid::named("quadrotor")?;
//! let cell = grid.compare(0, Controller::default(), 1..=2)?;
//! assert!(cell.reduction.unwrap().error > 0.0);
//! # Ok::<(), adaptive_koopman::Error>(())
//! ```

#[cfg(any(feature = "cli", feature = "web"))]
mod case;
mod cell;
mod grid;
mod metric;
mod plan;
mod run;

#[cfg(any(feature = "cli", feature = "web"))]
pub(crate) use case::Case;
pub use cell::{Cell, Comparison, Reduction};
pub(crate) use grid::Contender;
#[cfg(any(feature = "cli", feature = "web"))]
pub(crate) use grid::Level;
pub use grid::{Contender as Controller, Factor, Grid};
#[cfg(feature = "cli")]
pub(crate) use metric::{Metric, span};
pub use plan::{Results, Sweep};
#[cfg_attr(not(any(feature = "cli", feature = "web")), allow(unused_imports))]
pub(crate) use run::Trial;
pub use run::{Errors, Run};
