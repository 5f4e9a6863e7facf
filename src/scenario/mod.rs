//! Scenarios: the format, its events, and the settings that they resolve to.
//!
//! `docs/scenario.md` describes the format. Every field is declared in `fields.rs`.

mod declare;
mod fields;
mod format;
mod overrides;
mod preset;
mod settings;

pub use fields::{Event, Scenario, Twin};
pub use overrides::{AdaptationFields, LqiFields, MpcFields};
pub use preset::Preset;
pub use settings::Limits;
pub(crate) use settings::{Settings, set_limits};
