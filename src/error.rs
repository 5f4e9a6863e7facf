//! The one error type of the crate.

use std::fmt::Display;

/// Why an input was refused, or why work could not finish.
///
/// A diverged run and a failed solve are results, not errors.
#[derive(Clone, Debug, PartialEq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// A named value is unknown, malformed or out of range.
    #[error("{field}: {problem}")]
    Invalid {
        /// Where the value is, such as `mpc.horizon`.
        field: String,
        /// What is wrong with it.
        problem: String,
    },
    /// A file cannot be read. The text names the place and the cause.
    #[error("{0}")]
    Unreadable(String),
    /// Training produced no usable model.
    #[error("training failed: {0}")]
    Training(String),
}

/// A result with this crate's [`Error`].
pub type Result<T> = std::result::Result<T, Error>;

impl Error {
    pub(crate) fn invalid(field: impl Display, problem: impl Display) -> Self {
        Self::Invalid { field: field.to_string(), problem: problem.to_string() }
    }

    /// Places the error under `parent`: `wind.speed` becomes `events[2].wind.speed`.
    pub(crate) fn within(self, parent: impl Display) -> Self {
        match self {
            Self::Invalid { field, problem } => Self::invalid(format!("{parent}.{field}"), problem),
            other => other,
        }
    }
}

/// Refuses a value outside `low..=high`, and NaN.
pub(crate) fn check_range<T: PartialOrd + Display>(field: &str, value: T, low: T, high: T) -> Result<()> {
    if value >= low && value <= high {
        return Ok(());
    }
    Err(Error::invalid(field, format!("must be from {low} to {high}, found {value}")))
}

/// Refuses a list of the wrong length.
pub(crate) fn check_len(field: &str, found: usize, expected: usize) -> Result<()> {
    if found == expected {
        return Ok(());
    }
    Err(Error::invalid(field, format!("expected {expected} entries, found {found}")))
}

/// Finds `name` among `known`, or refuses it with the list of what is known.
pub(crate) fn position_of<'a>(
    field: &str,
    name: &str,
    known: impl Iterator<Item = &'a str> + Clone,
) -> Result<usize> {
    known.clone().position(|candidate| candidate == name).ok_or_else(|| {
        let known = known.collect::<Vec<_>>().join(", ");
        Error::invalid(field, format!("unknown name `{name}`, expected one of: {known}"))
    })
}
