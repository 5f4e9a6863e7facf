//! Training, logs in CSV, and evaluation.

#![cfg(not(target_arch = "wasm32"))]

#[cfg(feature = "cli")]
mod commands;
mod evaluation;
mod forecasts;
mod lags;
mod logs;
mod model_file;
mod properties;
mod repairs;
mod search;
mod systems;
mod training;
