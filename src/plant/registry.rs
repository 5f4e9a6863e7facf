//! The list of built-in plants.

use std::sync::Arc;

use super::interface::{BuiltIn, Plant};
use super::{arm, pendulum, quadrotor};
use crate::error::{Error, Result, check_range, position_of};

const BUILT_IN: &[BuiltIn] = &[pendulum::BUILT_IN, arm::BUILT_IN, quadrotor::BUILT_IN];

/// The names of the built-in plants.
pub fn names() -> impl Iterator<Item = &'static str> + Clone {
    BUILT_IN.iter().map(|plant| plant.name)
}

/// A built-in plant. `pendulums` is the length of the chain, 5 by default.
pub fn named(name: &str, pendulums: Option<usize>) -> Result<Arc<dyn Plant>> {
    let plant = &BUILT_IN[position_of("plant", name, names())?];
    match (pendulums, &plant.lengths) {
        (Some(length), Some(lengths)) => check_range("pendulums", length, *lengths.start(), *lengths.end())?,
        (Some(_), None) => return Err(Error::invalid("pendulums", "only the plant `pendulum` has a length")),
        (None, _) => {}
    }
    Ok((plant.build)(pendulums))
}

/// The lengths that a built-in plant comes in; none for most.
#[cfg(feature = "web")]
pub(crate) fn lengths(name: &str) -> Vec<usize> {
    let plant = BUILT_IN.iter().find(|plant| plant.name == name);
    plant.and_then(|plant| plant.lengths.clone()).into_iter().flatten().collect()
}
