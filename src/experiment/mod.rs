//! Many runs, or many predictions, summed up.

#[cfg(feature = "cli")]
pub(crate) mod claims;
pub mod evaluate;
pub mod sweep;
