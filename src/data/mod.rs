//! Trajectories: the dataset that models are fitted to, and reading it from logs.

mod dataset;
mod log;

pub(crate) use dataset::cuts;
pub use dataset::{Dataset, Episode};
pub(crate) use log::Plan;
pub use log::{Angles, Columns, Log, LogFile, LogReader, MAX_LOG_BYTES, Note, Preview};
