//! Which column holds what.

use serde::{Deserialize, Serialize};

use super::header::{Header, plain_name};
use super::stamp::seconds_in;
use crate::data::Dataset;
use crate::error::{Error, Result, check_range};
use crate::io::text::excerpt;
use crate::model::{Column, MAX_INPUTS, MAX_STATES, Model};

const STATE_PREFIX: &str = "x_";
const INPUT_PREFIX: &str = "u_";
/// In order of preference.
const TIME_NAMES: [&str; 10] =
    ["t", "time", "t_s", "time_s", "seconds", "t_ms", "time_ms", "t_us", "time_us", "timestamp"];
/// These count as the time only if no step is given, as do the usual names with any unit after them.
const OTHER_TIME_NAMES: [&str; 9] =
    ["datetime", "date_time", "date/time", "__time", "stamp", "elapsed", "millis", "micros", "date"];
/// As the inputs, this says that there are none.
const NONE: &str = "none";
const EPISODE_NAMES: [&str; 3] = ["episode", "episode_id", "trajectory"];
/// The most names that a message lists.
const LISTED: usize = 24;

/// Names the columns of a log. What is left open is found by its usual name.
///
/// Letter case, padding and a unit in brackets do not count in a name. A column's number, from 1,
/// serves as its name too.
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
    /// The inputs, in order; usually every column that starts with `u_`. The one name `none` says that there are none.
    pub inputs: Vec<String>,
    /// Seconds between rows, for a log whose time is missing or in some other unit.
    pub step: Option<f64>,
}

impl Columns {
    /// Fills what is open from the header's names, sparing those that are taken.
    pub(super) fn completed(&self, header: &Header) -> Self {
        let names = &header.names;
        let resolved = |given: &str| {
            let name = plain_name(given);
            let numbered = name.parse::<usize>().ok().and_then(|number| names.get(number.checked_sub(1)?));
            numbered.filter(|_| !names.contains(&name)).cloned().unwrap_or(name)
        };
        let all = |given: &[String]| given.iter().map(|name| resolved(name)).collect::<Vec<_>>();
        let (states, inputs) = (all(&self.states), all(&self.inputs));
        let (time, episode) = (self.time.as_deref().map(resolved), self.episode.as_deref().map(resolved));
        let taken: Vec<&String> = states.iter().chain(&inputs).chain(&time).chain(&episode).collect();
        let free = || names.iter().filter(|name| !taken.contains(name));
        let first_of =
            |usual: &[&str]| usual.iter().find_map(|usual| free().find(|name| name == usual)).cloned();
        let unusual_time = || {
            let has_unit = |name: &&String| {
                name.rsplit_once('_')
                    .is_some_and(|(stem, unit)| TIME_NAMES.contains(&stem) && seconds_in(unit).is_some())
            };
            let first = free().next().filter(|&name| header.starts_with_time && *name == names[0]);
            free().find(has_unit).cloned().or_else(|| first_of(&OTHER_TIME_NAMES)).or(first.cloned())
        };
        let time = time
            .clone()
            .or_else(|| first_of(&TIME_NAMES))
            .or_else(|| unusual_time().filter(|_| self.step.is_none()));

        let others = || {
            free().filter(|&name| {
                Some(name) != time.as_ref() && !(header.starts_with_time && *name == names[0])
            })
        };
        let or_usual = |given: &[String], prefix: &str, letters: &[char]| {
            let prefixed: Vec<String> = others().filter(|name| name.starts_with(prefix)).cloned().collect();
            match given {
                [] if prefixed.is_empty() => {
                    others().filter(|name| is_letter(name, letters)).cloned().collect()
                }
                [] => prefixed,
                _ => given.to_vec(),
            }
        };
        Self {
            episode: episode.clone().or_else(|| first_of(&EPISODE_NAMES)).filter(|name| !name.is_empty()),
            states: or_usual(&states, STATE_PREFIX, &['x', 'y']),
            inputs: or_usual(&inputs, INPUT_PREFIX, &['u']),
            time: time.clone().filter(|name| !name.is_empty()),
            step: self.step,
        }
    }

    /// Takes the model's names for states and inputs that are open.
    pub(super) fn named_as(&self, model: &Model) -> Self {
        let mut columns = self.clone();
        for (names, known) in [(&mut columns.states, model.states()), (&mut columns.inputs, model.inputs())] {
            if names.is_empty() {
                names.extend(known.iter().map(|Column { name, .. }| name.clone()));
                names.extend(known.is_empty().then(String::new));
            }
        }
        columns
    }
}

/// Whether a name is a textbook's, such as `y`, `u2` or, from ROS, `field.y`.
fn is_letter(name: &str, letters: &[char]) -> bool {
    let rest = name.strip_prefix("field.").unwrap_or(name).strip_prefix(letters);
    rest.is_some_and(|rest| rest.starts_with('_') || rest.bytes().all(|byte| byte.is_ascii_digit()))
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
    /// With `knows_step`, the log needs neither a time nor a step.
    pub fn new(header: &Header, columns: &Columns, knows_step: bool) -> Result<Self> {
        let (names, mut columns) = (&header.names, columns.completed(header));
        let lacking = |what: &str| {
            let known = match header.line {
                0 => format!(
                    "the numbers have no header, so the columns go by number, from 1 to {}",
                    names.len()
                ),
                _ => format!("the columns are {}", list(names.iter())),
            };
            Error::Unreadable(format!("{what}; {known}"))
        };
        if columns.states.is_empty() {
            return Err(lacking(&format!(
                "no name starts with `{STATE_PREFIX}`, so say which columns are the states"
            )));
        }
        // Without inputs, a column that has no role might be one.
        let has_role = |name: &String| {
            name.is_empty()
                || name == "comment"
                || columns
                    .states
                    .iter()
                    .chain(&columns.time)
                    .chain(&columns.episode)
                    .any(|taken| taken == name)
        };
        match &columns.inputs[..] {
            [] if !names.iter().all(has_role) => {
                return Err(lacking(&format!(
                    "no name starts with `{INPUT_PREFIX}`, so say which columns are the inputs, or `{NONE}`"
                )));
            }
            [only] if only.is_empty() || (only == NONE && !names.contains(only)) => columns.inputs.clear(),
            _ => {}
        }
        check_range("states (count)", columns.states.len(), 1, MAX_STATES)?;
        check_range("inputs (count)", columns.inputs.len(), 0, MAX_INPUTS)?;
        match columns.step {
            Some(step) => check_range("step", step, 1e-12, 1e12)?,
            None if columns.time.is_none() && !knows_step => {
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

    /// The column of a state or, after those, of an input.
    pub fn column_of(&self, channel: usize) -> usize {
        self.states.get(channel).copied().unwrap_or_else(|| self.inputs[channel - self.states.len()])
    }

    /// Puts the states and inputs in the order that they have in an earlier file.
    pub fn follow(&mut self, names: &[String], earlier: &Dataset, file: &str) -> Result<()> {
        for (columns, order) in
            [(&mut self.states, &earlier.state_names), (&mut self.inputs, &earlier.input_names)]
        {
            columns.sort_by_cached_key(|&column| {
                order.iter().take_while(|name| **name != names[column]).count()
            });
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
