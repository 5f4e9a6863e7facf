//! What is wrong with a plant file, and where.

use std::fmt::Display;

use serde::Serialize;

use crate::error::Error;

/// A line and a column, from 1. Columns count the characters as they were typed.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
pub(crate) struct Place {
    pub line: usize,
    pub column: usize,
}

#[derive(Clone, Debug, PartialEq, Serialize)]
pub(crate) struct Mistake {
    pub place: Place,
    pub problem: String,
}

pub(crate) type Checked<T> = Result<T, Mistake>;

impl Place {
    pub const START: Self = Self { line: 1, column: 1 };

    pub fn mistake(self, problem: impl Display) -> Mistake {
        Mistake { place: self, problem: problem.to_string() }
    }
}

impl From<Mistake> for Error {
    fn from(Mistake { place, problem }: Mistake) -> Self {
        Self::Unreadable(format!("line {}, column {}: {problem}", place.line, place.column))
    }
}
