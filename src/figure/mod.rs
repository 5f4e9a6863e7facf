//! The charts of experiments.

mod overlay;
#[cfg(feature = "cli")]
pub(crate) mod paper;
#[cfg(feature = "web")]
mod sparkline;
#[cfg(any(feature = "cli", feature = "web"))]
mod sweep;

#[cfg(feature = "web")]
pub(crate) use overlay::ForecastSketch;
#[cfg(feature = "web")]
pub(crate) use sparkline::Sparkline;
#[cfg(any(feature = "cli", feature = "web"))]
pub(crate) use sweep::Measure;
