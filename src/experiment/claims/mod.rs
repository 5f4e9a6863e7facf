//! The paper's claims, put to the test.

mod case;
mod evidence;
mod list;
mod study;
mod table;
mod trace;

pub(crate) use case::{ARM, CHAIN, Case};
pub use study::Runner;
pub(crate) use study::{Study, sweep};
pub(crate) use table::ClaimTable;
pub(crate) use trace::{Moment, Trace};
