//! What ships with the crate: pretrained models and lessons.

pub(crate) mod lesson;
mod models;

pub(crate) use models::plant_and_model;
pub use models::pretrained;
