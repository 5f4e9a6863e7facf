//! The paper's claims, put to the test.

mod evidence;
mod findings;
mod grids;
mod headline;
mod job;
mod list;
mod study;
mod table;
mod trace;
mod variations;
mod verdicts;

pub(crate) use grids::{Bench, check_models};
pub(crate) use headline::headlines;
pub use job::{Job, JobRunner, Runner};
pub(crate) use study::Study;
pub(crate) use trace::{Moment, Trace};
pub(crate) use variations::{learning_rates, variations};
pub(crate) use verdicts::verdicts;
