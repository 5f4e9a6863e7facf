//! What ships with the crate: pretrained models, the gallery and lessons.

mod designs;
mod gallery;
pub(crate) mod lesson;
mod models;
mod parts;

pub use gallery::gallery;
pub use models::pretrained;
pub(crate) use parts::{Parts, parts};
