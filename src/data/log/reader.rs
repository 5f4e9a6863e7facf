//! From files to a dataset: each repair in its turn.

use super::clock::Clock;
use super::columns::{Columns, Roles};
use super::file::LogFile;
use super::notes::{Note, Notes, Policy, Repair};
use super::parse::{Parsed, parse};
use super::rows::Rows;
use super::sheet::{MAX_LINES, Sheet};
use super::step::step_of;
use super::{channels, feedback, order, signals};
use crate::data::{Dataset, Episode};
use crate::error::{Error, Result};
use crate::model::{Model, Wrap};

/// A log as it was read, and what had to be done to read it.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Log {
    /// The episodes.
    pub data: Dataset,
    /// Every repair and warning. Show them to whoever owns the log.
    pub notes: Vec<Note>,
    /// The angles that were unwrapped.
    pub angles: Angles,
}

/// The states that a log keeps within one turn.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Angles(Vec<Wrap>);

impl Angles {
    /// Records them in a model of that log, whose forecasts are then wrapped as the log is.
    pub fn record_in(&self, mut model: Model) -> Model {
        model.wraps = self.0.iter().copied().filter(|wrap| wrap.state < model.states.len()).collect();
        model
    }
}

/// Reads logs as real hardware writes them, repairing what it can. `docs/data.md` lists the repairs.
#[derive(Clone, Debug)]
pub struct LogReader<'a> {
    pub(super) columns: Columns,
    pub(super) policy: Policy,
    model: Option<&'a Model>,
}

impl<'a> LogReader<'a> {
    /// A reader of logs to train on.
    pub fn new(columns: Columns) -> Self {
        Self { columns, policy: Policy::Repair, model: None }
    }

    /// With `true`, whatever would need a repair or a warning is refused.
    pub fn strict(self, is_strict: bool) -> Self {
        Self { policy: if is_strict { Policy::Refuse } else { Policy::Repair }, ..self }
    }

    /// Reads logs to compare with `model`. States and inputs that were left open go by its names.
    pub fn for_model(self, model: &'a Model) -> Self {
        Self { columns: self.columns.named_as(model), model: Some(model), ..self }
    }

    /// Each file starts a new episode.
    ///
    /// # Errors
    /// Names the file, line and column of what is ambiguous or beyond repair.
    pub fn read(&self, files: &[LogFile]) -> Result<Log> {
        LogFile::check_size(files.iter().map(|file| file.bytes.len() as u64).sum())?;
        let (mut lines_left, mut log) = (MAX_LINES, None::<Log>);
        // Where the first file's inputs begin: the line, and each one's place in words.
        let mut input_places = (0, Vec::new());
        for file in files {
            let mut read_one = || {
                let sheet = Sheet::new(file.bytes, lines_left)?;
                lines_left -= sheet.lines;
                let mut roles = Roles::new(&sheet.header, &self.columns, self.model.is_some())?;
                match &log {
                    Some(log) => roles.follow(&sheet.header.names, &log.data, files[0].name)?,
                    None => {
                        let places =
                            roles.inputs.iter().map(|&column| sheet.header.place(sheet.first_row, column));
                        input_places = (sheet.first_row, places.collect());
                    }
                }
                let part = self.read_file(file.name, &sheet, roles, log.as_ref())?;
                log = Some(match log.take() {
                    Some(log) => joined(log, part, files[0].name)?,
                    None => part,
                });
                Ok(())
            };
            read_one().map_err(|error| file.blame(error))?;
        }
        let mut log = log.ok_or_else(|| Error::Unreadable("there is no file to read".into()))?;
        if self.model.is_none() {
            let mut notes = Notes::new(files[0].name, self.policy);
            check_inputs(&log.data, input_places, &mut notes).map_err(|error| files[0].blame(error))?;
            log.notes.extend(notes.finish());
        }
        Ok(log)
    }

    /// A step that is given always holds, even if the time column is of no use.
    fn read_file(&self, name: &str, sheet: &Sheet, roles: Roles, earlier: Option<&Log>) -> Result<Log> {
        let mut notes = Notes::new(name, self.policy);
        let attempt = self.read_rows(sheet, &roles, earlier, notes.clone());
        let (Err(error), Some(column), Some(_), Policy::Repair) =
            (&attempt, roles.time, self.columns.step, self.policy)
        else {
            return attempt;
        };
        let problem = "the time column cannot be used, so each row is taken as one step";
        notes.add(Repair::IgnoredTime, sheet.first_row, || {
            sheet.header.error(sheet.first_row, column, problem)
        })?;
        self.read_rows(sheet, &Roles { time: None, ..roles }, earlier, notes).map_err(|_| error.clone())
    }

    fn read_rows(
        &self,
        sheet: &Sheet,
        roles: &Roles,
        earlier: Option<&Log>,
        mut notes: Notes,
    ) -> Result<Log> {
        let Parsed { mut rows, unit, has_nan, .. } = parse(sheet, roles, &mut notes)?;
        order::sort(&mut rows, &mut notes)?;
        order::merge_repeats(&mut rows, &mut notes)?;

        // Jumps and spikes go before anything is interpolated.
        let known = earlier.map(|log| &log.angles.0).or(self.model.map(|model| &model.wraps));
        let mut wraps = known.cloned().unwrap_or_default();
        if self.policy != Policy::AsWritten {
            signals::find_wraps(&rows, &mut wraps);
            signals::unwrap(&mut rows, &wraps, &mut notes)?;
        }
        channels::hold_inputs(&mut rows, &has_nan, &mut notes)?;
        if self.policy != Policy::AsWritten {
            signals::drop_spikes(&mut rows, &mut notes)?;
        }
        channels::follow_slowest_state(&mut rows, &mut notes)?;
        channels::drop_missing(&mut rows, &has_nan, &mut notes)?;

        let (intervals, unusable) = (rows.followers().count(), rows.lost);
        let clock = Clock::of(&rows);
        if let Some(clock) = &clock {
            clock.even_out(&mut rows, true, &mut notes)?;
        }
        let sound = intervals - (rows.lost - unusable);
        if let Some(fault) = notes.worst_loss().filter(|_| rows.lost > sound) {
            return Err(Error::Unreadable(format!("most of the log is broken, as at {fault}")));
        }
        let Some(clock) = clock else {
            let problem = "no episode has two rows; rows must be in order of time, one episode after another";
            return Err(Error::Unreadable(problem.into()));
        };
        let expected = earlier.map(|log| log.data.step).or(self.model.map(Model::step));
        let step = match self.columns.step.or(expected.filter(|_| roles.time.is_none())) {
            Some(step) => step,
            None => step_of(&clock, &unit, expected, &rows, &mut notes)?,
        };
        let data = dataset(&rows, step, 2);
        data.check()?;
        Ok(Log { data, notes: notes.finish(), angles: Angles(wraps) })
    }
}

/// An episode for each run of at least `least` rows.
pub(super) fn dataset(rows: &Rows, step: f64, least: usize) -> Dataset {
    let episode = |run: std::ops::Range<usize>| Episode {
        states: run.clone().flat_map(|row| &rows.cells(row)[rows.states()]).copied().collect(),
        inputs: (run.start..run.end - 1).flat_map(|row| &rows.cells(row)[rows.inputs()]).copied().collect(),
    };
    let names = |columns: &[usize]| columns.iter().map(|&column| rows.header.names[column].clone()).collect();
    let episodes = rows.runs().into_iter().filter(|run| run.len() >= least).map(episode).collect();
    Dataset { step, state_names: names(&rows.roles.states), input_names: names(&rows.roles.inputs), episodes }
}

fn joined(mut log: Log, part: Log, first_file: &str) -> Result<Log> {
    if !part.data.has_step(log.data.step) {
        let problem =
            format!("the step is {} s, but in {first_file} it is {} s", part.data.step, log.data.step);
        return Err(Error::Unreadable(problem));
    }
    log.data.episodes.extend(part.data.episodes);
    log.notes.extend(part.notes);
    Ok(Log { angles: part.angles, ..log })
}

/// Refuses an input that never changes, and warns of one that follows the state.
fn check_inputs(data: &Dataset, (line, places): (usize, Vec<String>), notes: &mut Notes) -> Result<()> {
    if let Some((input, value)) = data.constant_input() {
        let rest = if places.len() == 1 {
            "fit the response alone, with `--inputs none`"
        } else {
            "name only the other inputs"
        };
        return Err(Error::Unreadable(format!(
            "{}: this input is {value} in every row, so its effect cannot be told from an offset; \
             add rows from before it took that value, or {rest}",
            places[input]
        )));
    }
    let is_wanted = notes.policy != Policy::AsWritten;
    let followers = (0..places.len()).filter(|&input| is_wanted && feedback::follows_state(data, input));
    for input in followers {
        notes.add(Repair::Feedback, line, || {
            Error::Unreadable(format!(
                "{}: this input follows the state, as under feedback, so its own effect, B, cannot be known \
                 and a model holds only under the same controller; log again with noise added to the input",
                places[input]
            ))
        })?;
    }
    Ok(())
}
