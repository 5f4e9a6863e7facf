//! The headless API, which `www/src/headless` wraps in types.
//!
//! Structured values cross as JSON text, so they meet the same checks as files do. Long work runs in
//! slices, so that JavaScript decides when to give way.

mod controller;
mod prepare;
mod run;
mod sweep;
mod train;

pub use controller::OwnLoop;
pub use prepare::Preparation;
pub(super) use prepare::{Order, Refusal};
pub use run::HeadlessRun;
pub use sweep::{CellRuns, SweepTable};
pub use train::PlantTraining;

use serde::Serialize;
use serde::de::DeserializeOwned;

use crate::error::Result;

const MAX_REQUEST_BYTES: usize = 1 << 20;

fn read<T: DeserializeOwned>(kind: &str, json: &str) -> Result<T> {
    crate::io::json::read(kind, json.as_bytes(), MAX_REQUEST_BYTES, 1)
}

fn write(value: &impl Serialize) -> String {
    crate::io::json::write(value)
}
