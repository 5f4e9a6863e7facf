//! Which column holds what.

use serde::{Deserialize, Serialize};

use super::header::plain_name;
use crate::data::Dataset;
use crate::error::{Error, Result, check_range};
use crate::io::text::excerpt;
use crate::model::{MAX_INPUTS, MAX_STATES};

const STATE_PREFIX: &str = "x_";
const INPUT_PREFIX: &str = "u_";
/// In order of preference.
const TIME_NAMES: [&str; 10] =
    ["t", "time", "t_s", "time_s", "seconds", "t_ms", "time_ms", "t_us", "time_us", "timestamp"];
const EPISODE_NAMES: [&str; 3] = ["episode", "episode_id", "trajectory"];
/// The most names that a message lists.
const LISTED: usize = 24;

/// Names the columns of a log. What is left open is found by its usual name.
///
/// Letter case, padding and a unit in brackets do not count in a name.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
#[non_exhaustive]
pub struct Columns {
    /// The time; usually `t` or `time`. An empty name says that there is no such column.
    pub time: Option<String>,
    /// A label that changes between episodes; usually `episode`. An empty name says there is none.
    pub episode: Option<String>,
    /// The states, in order; usually every column that starts with `x_`.
    pub states: Vec<String>,
    /// The inputs, in order; usually every column that starts with `u_`.
    pub inputs: Vec<String>,
    /// Seconds between rows, for a log whose time is missing or in some other unit.
    pub step: Option<f64>,
}

impl Columns {
    /// Fills what is open from the header's names, sparing those that are taken.
    pub(super) fn completed(&self, names: &[String]) -> Self {
        let plain = |names: &[String]| names.iter().map(|name| plain_name(name)).collect::<Vec<_>>();
        let (states, inputs) = (plain(&self.states), plain(&self.inputs));
        let (time, episode) = (self.time.as_deref().map(plain_name), self.episode.as_deref().map(plain_name));
        let taken: Vec<&String> = states.iter().chain(&inputs).chain(&time).chain(&episode).collect();
        let free = || names.iter().filter(|name| !taken.contains(name));
        let first_of =
            |usual: &[&str]| usual.iter().find_map(|usual| free().find(|name| name == usual)).cloned();
        let or_prefixed = |given: &[String], prefix| match given {
            [] => free().filter(|name| name.starts_with(prefix)).cloned().collect(),
            _ => given.to_vec(),
        };
        Self {
            time: time.clone().or_else(|| first_of(&TIME_NAMES)).filter(|name| !name.is_empty()),
            episode: episode.clone().or_else(|| first_of(&EPISODE_NAMES)).filter(|name| !name.is_empty()),
            states: or_prefixed(&states, STATE_PREFIX),
            inputs: or_prefixed(&inputs, INPUT_PREFIX),
            step: self.step,
        }
    }
}

/// Whether a cell is one of the usual names.
pub(super) fn is_known(cell: &str) -> bool {
    let name = plain_name(cell);
    [STATE_PREFIX, INPUT_PREFIX].iter().any(|prefix| name.starts_with(prefix))
        || TIME_NAMES.iter().chain(&EPISODE_NAMES).any(|usual| name == *usual)
}

/// The positions of the columns that are read.
pub(super) struct Roles {
    pub time: Option<usize>,
    pub episode: Option<usize>,
    pub states: Vec<usize>,
    pub inputs: Vec<usize>,
}

impl Roles {
    pub fn new(names: &[String], columns: &Columns) -> Result<Self> {
        let columns = columns.completed(names);
        let lacking =
            |what: &str| Error::Unreadable(format!("{what}; the columns are {}", list(names.iter())));
        for (found, kind, prefix) in
            [(&columns.states, "states", STATE_PREFIX), (&columns.inputs, "inputs", INPUT_PREFIX)]
        {
            if found.is_empty() {
                return Err(lacking(&format!(
                    "no name starts with `{prefix}`, so say which columns are the {kind}"
                )));
            }
        }
        check_range("states (count)", columns.states.len(), 1, MAX_STATES)?;
        check_range("inputs (count)", columns.inputs.len(), 1, MAX_INPUTS)?;
        match columns.step {
            Some(step) => check_range("step", step, 1e-12, 1e12)?,
            None if columns.time.is_none() => {
                return Err(lacking(
                    "no column is called `t` or `time`, so name the time column or give the step",
                ));
            }
            None => {}
        }
        let mut used = Vec::new();
        let mut find = |name: &String| {
            let shown = excerpt(name);
            let mut matches = (0..names.len()).filter(|&column| names[column] == *name && !name.is_empty());
            let column = matches.next().ok_or_else(|| lacking(&format!("there is no column `{shown}`")))?;
            if let Some(other) = matches.next() {
                return Err(Error::Unreadable(format!(
                    "columns {} and {} are both called `{shown}`",
                    column + 1,
                    other + 1
                )));
            }
            if used.contains(&column) {
                return Err(Error::Unreadable(format!("column {} (`{shown}`) is chosen twice", column + 1)));
            }
            used.push(column);
            Ok(column)
        };
        Ok(Self {
            time: columns.time.as_ref().map(&mut find).transpose()?,
            episode: columns.episode.as_ref().map(&mut find).transpose()?,
            states: columns.states.iter().map(&mut find).collect::<Result<_>>()?,
            inputs: columns.inputs.iter().map(&mut find).collect::<Result<_>>()?,
        })
    }

    /// Puts the states and inputs in the order that they have in an earlier file.
    pub fn follow(&mut self, names: &[String], earlier: &Dataset, file: &str) -> Result<()> {
        for (columns, order) in
            [(&mut self.states, &earlier.state_names), (&mut self.inputs, &earlier.input_names)]
        {
            columns.sort_by_key(|&column| order.iter().take_while(|name| **name != names[column]).count());
            let found = columns.iter().map(|&column| &names[column]);
            if !found.clone().eq(order) {
                return Err(Error::Unreadable(format!(
                    "found {}, but {file} has {}",
                    list(found),
                    list(order.iter())
                )));
            }
        }
        Ok(())
    }
}

fn list<'a>(names: impl Iterator<Item = &'a String>) -> String {
    let mut names = names.filter(|name| !name.is_empty());
    let mut shown: Vec<String> =
        names.by_ref().take(LISTED).map(|name| format!("`{}`", excerpt(name))).collect();
    shown.extend(names.next().map(|_| "…".into()));
    shown.join(", ")
}
