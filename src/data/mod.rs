//! Trajectories: the dataset that models are fitted to, and reading it from logs.

mod dataset;
mod log;

pub(crate) use dataset::cuts;
pub use dataset::{Dataset, Episode};
pub use log::{Columns, LogFile, MAX_LOG_BYTES, Preview};
