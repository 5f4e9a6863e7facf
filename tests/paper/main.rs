//! The paper's grids and figures, and the lessons.
#![cfg(not(target_arch = "wasm32"))]

#[cfg(feature = "cli")]
mod commands;
mod lesson_format;
mod lessons;
mod manual;
mod playing;
mod preset;
mod sweep;
