//! The controller against a plain statement of its problem, and in closed loop.
#![cfg(not(target_arch = "wasm32"))]

mod allocation;
mod closed_loop;
mod failures;
mod optimum;
mod region;
mod rivals;
mod system;
