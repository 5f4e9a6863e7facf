//! Plants whose equations are typed as text.
//!
//! The text becomes statements, then a system of tapes. A survey solves its equations along the reference,
//! which gives the references of the other states, the start of a run and the places to gather data.

mod compile;
mod describe;
mod exploration;
mod file;
mod inverse;
mod plant;
mod reference;
mod showcase;
mod structure;
mod survey;
pub(crate) mod syntax;
mod system;
mod tape;

#[cfg(feature = "web")]
pub(crate) use describe::title;
pub use plant::TypedPlant;
