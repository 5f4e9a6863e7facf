//! Public paths that differ from where the code lives. Programs depend on them, so none may go.
//!
//! Code inside the crate imports from the folders themselves.

pub use crate::control::mpc;
pub use crate::experiment::evaluate;

/// The paper's results, run again: its figures, and its claims beside our numbers.
#[cfg(feature = "cli")]
pub mod reproduction {
    pub use crate::experiment::claims::{Job, JobRunner, Runner};
    pub use crate::figure::paper::{Plan, Reproduction as Report};
}

pub(crate) mod sim {
    pub use crate::catalog::{gallery, pretrained};
    pub use crate::experiment::sweep;
    pub use crate::scenario::{
        AdaptationFields, Event, Limits, LqiFields, MpcFields, Preset, Scenario, Twin,
    };
    pub use crate::train::Recipe;

    /// Lessons: a scenario with a question, something to try and a goal. `docs/lessons.md` describes the format.
    pub mod lesson {
        pub use crate::catalog::lesson::{Action, Goal, Lesson};
        pub use crate::sim::tracker::Tracker;
    }
}

pub(crate) mod train {
    pub use crate::data::{
        Angles, Columns, Dataset, Episode, Log, LogFile, LogReader, MAX_LOG_BYTES, Note, Preview,
    };
}
