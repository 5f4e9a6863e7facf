//! What release 0.1.0 (commit 514be73) promised: its API, its commands and the files that it saved.
//!
//! These tests stand in for users' programs. If one stops compiling or passing, mend the crate, not the test.
//! `program.js` is their counterpart for the npm package.

#![cfg(not(target_arch = "wasm32"))]

mod built_in;
#[cfg(feature = "cli")]
mod commands;
mod own_parts;
mod saved;
