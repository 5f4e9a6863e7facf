//! Many runs, or many predictions, summed up.

#[cfg(feature = "cli")]
pub(crate) mod claims;
#[cfg(feature = "cli")]
pub mod compare;
pub mod evaluate;
pub mod sweep;
