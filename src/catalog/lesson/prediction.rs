//! What a student is asked to guess before the run shows it.

use serde::{Deserialize, Serialize};

use super::{MAX_LINE, check_words};
use crate::error::{Result, check_range};

const MAX_CHOICES: usize = 4;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Prediction {
    question: String,
    choices: Vec<String>,
    /// An index into `choices`.
    correct: usize,
}

impl Prediction {
    pub(super) fn check(&self) -> Result<()> {
        check_words("question", &self.question, 1, MAX_LINE)?;
        check_range("choices (count)", self.choices.len(), 2, MAX_CHOICES)?;
        for (index, choice) in self.choices.iter().enumerate() {
            check_words(&format!("choices[{index}]"), choice, 1, MAX_LINE)?;
        }
        check_range("correct", self.correct, 0, self.choices.len() - 1)
    }
}
