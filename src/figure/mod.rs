//! The charts of experiments.

mod overlay;
#[cfg(feature = "cli")]
pub(crate) mod paper;
#[cfg(any(feature = "cli", feature = "web"))]
mod sweep;

#[cfg(any(feature = "cli", feature = "web"))]
pub(crate) use sweep::Measure;
