//! Training, logs in CSV, and evaluation.

#![cfg(not(target_arch = "wasm32"))]

mod logs;
mod properties;
mod systems;
mod training;
