//! What a lesson asks for.

use serde::{Deserialize, Serialize};

use super::MAX_ITEMS;
use crate::error::{Error, Result, check_range, position_of};
use crate::plant::{Description, Timebase};

const MAX_HOLD: f64 = 600.0;
const MAX_AVERAGE: f64 = 60.0;

/// Conditions on the twins that must all hold for a while.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Goal {
    /// The goal in words.
    pub text: String,
    pub(crate) when: Vec<Condition>,
    /// Seconds for which the conditions must hold without a break.
    #[serde(default = "one_second")]
    pub(crate) hold: f64,
    /// Seconds over which errors are averaged.
    #[serde(default = "one_second")]
    pub(crate) average: f64,
    /// The time before which nothing counts.
    #[serde(default)]
    pub(crate) from: f64,
}

fn one_second() -> f64 {
    1.0
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Which {
    First,
    Second,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct Condition {
    pub twin: Which,
    pub measure: String,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub above: Option<f64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub below: Option<f64>,
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum Measure {
    /// The RMS tracking error of late.
    Error,
    /// That error over the other twin's.
    ErrorRatio,
    /// An entry of the true state.
    State(usize),
}

impl Goal {
    pub(crate) fn check(&self, plant: &Description, timebase: Timebase) -> Result<()> {
        let stretch = timebase.stretch().max(1.0);
        check_range("hold", self.hold, 0.0, MAX_HOLD * stretch)?;
        check_range(
            "average",
            self.average,
            timebase.step().min(one_second()),
            (MAX_AVERAGE * timebase.stretch()).max(one_second()),
        )?;
        check_range("from", self.from, 0.0, MAX_HOLD * stretch)?;
        check_range("when (count)", self.when.len(), 1, MAX_ITEMS)?;
        self.when.iter().enumerate().try_for_each(|(index, condition)| {
            condition.check(plant).map_err(|error| error.within(format_args!("when[{index}]")))
        })
    }
}

impl Condition {
    pub fn resolve(&self, plant: &Description) -> Result<Measure> {
        let states = plant.states.iter().map(|state| state.name.as_str());
        Ok(match position_of("measure", &self.measure, ["error", "error_ratio"].into_iter().chain(states))? {
            0 => Measure::Error,
            1 => Measure::ErrorRatio,
            index => Measure::State(index - 2),
        })
    }

    /// NaN meets no condition.
    pub fn is_met_by(&self, value: f64) -> bool {
        self.above.is_none_or(|least| value > least) && self.below.is_none_or(|most| value < most)
    }

    fn check(&self, plant: &Description) -> Result<()> {
        self.resolve(plant)?;
        match (self.above, self.below) {
            (None, None) => Err(Error::invalid("above", "give `above`, `below` or both")),
            (Some(above), Some(below)) if above >= below => {
                Err(Error::invalid("below", format!("no value is above {above} and below {below}")))
            }
            _ => Ok(()),
        }
    }
}
