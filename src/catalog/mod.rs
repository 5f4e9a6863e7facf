//! What ships with the crate: pretrained models, the gallery and lessons.

pub(crate) mod designs;
mod gallery;
pub(crate) mod lesson;
mod models;
pub(crate) mod parts;

pub use gallery::gallery;
pub use models::pretrained;
pub(crate) use parts::{Parts, parts};
