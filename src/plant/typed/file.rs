//! Gathers the statements of a plant file into a system, and checks that they fit together.

use super::compile::{Meaning, Names, Scope};
use super::syntax::{Checked, Expression, Name, Place, Setting, Statement, lines};
use super::system::{System, Track, Variable};
use super::tape::{Arguments, Operation};
use crate::plant::STEP;

const VERSION: f64 = 1.0;
pub(crate) const MAX_BYTES: usize = 64 << 10;
const MAX_STATEMENTS: usize = 300;
const MAX_STATES: usize = 16;
const MAX_INPUTS: usize = 8;
const STEPS: [f64; 2] = [1e-6, 1e6];
/// The length of a run, in steps: by default, at least and at most.
const RUN: f64 = 2000.0;
const RUNS: [f64; 2] = [10.0, 1e7];
/// The largest end of a range, and the least width as a share of its ends and by itself.
const MAX_END: f64 = 1e15;
const LEAST_WIDTHS: [f64; 2] = [1e-8, 1e-15];

pub(super) fn read(text: &str) -> Checked<System> {
    let statements = statements(text)?;
    let file = File::declare(&statements)?;
    file.check_every_expression()?;
    let variables = file.variables.iter().map(|name| file.variable(name)).collect::<Checked<_>>()?;
    let step = file.setting(Setting::Step, STEPS)?.unwrap_or(STEP);
    let system = System {
        variables,
        states: file.rates.len(),
        parameters: file.parameters.iter().map(|(name, value)| (name.plain.clone(), *value)).collect(),
        rates: file.names.compile(&file.rates, Scope::Everything)?,
        tracks: file.tracks()?,
        starts: file.starts()?,
        seconds: file.setting(Setting::Seconds, RUNS.map(|steps| steps * step))?.unwrap_or(RUN * step),
        step,
    };
    file.check_use(&system)?;
    Ok(system)
}

fn statements(text: &str) -> Checked<Vec<Statement>> {
    if text.len() > MAX_BYTES {
        return Err(Place::START.mistake(format!("the file is too long: the limit is {MAX_BYTES} bytes")));
    }
    let parsed = (1..)
        .zip(lines(text))
        .filter_map(|(line, text)| Some((line, Statement::parse(line, text).transpose()?)));
    let parsed: Vec<(usize, Checked<Statement>)> = parsed.collect();
    // A later version may have lines that this one cannot read, so the version is judged first.
    for (_, statement) in &parsed {
        if let Ok(Statement::Setting(Setting::Version, place, version)) = statement
            && !matches!(version, Expression::Number(VERSION))
        {
            return Err(place.mistake(format!("this program reads only version {VERSION} of plant files")));
        }
    }
    if let Some(&(line, _)) = parsed.get(MAX_STATEMENTS) {
        let problem =
            format!("the file is too long: the limit is {MAX_STATEMENTS} lines, not counting comments");
        return Err(Place { line, column: 1 }.mistake(problem));
    }
    parsed.into_iter().map(|(_, statement)| statement).collect()
}

struct File<'a> {
    statements: &'a [Statement],
    names: Names<'a>,
    /// The states, then the inputs.
    variables: Vec<&'a Name>,
    rates: Vec<(Place, &'a Expression)>,
    parameters: Vec<(&'a Name, f64)>,
}

impl<'a> File<'a> {
    fn declare(statements: &'a [Statement]) -> Checked<Self> {
        let (names, variables, rates, parameters) = Default::default();
        let mut file = Self { statements, names, variables, rates, parameters };
        for statement in statements {
            match statement {
                Statement::Rate(name, rate) => {
                    file.add_variable(name, Operation::State(file.rates.len()))?;
                    file.rates.push((name.place, rate));
                }
                Statement::Definition(name, value) if value.is_number() => {
                    let value = file.number(name.place, value)?;
                    file.names
                        .declare(name, Meaning::Leaf(Operation::Parameter(file.parameters.len(), value)))?;
                    file.parameters.push((name, value));
                }
                Statement::Definition(name, value) => {
                    file.names.declare(name, Meaning::Abbreviation(value))?
                }
                _ => {}
            }
        }
        if file.rates.is_empty() {
            return Err(
                Place::START.mistake("there is no state; give one an equation, such as `x' = -x + u`")
            );
        }
        for statement in statements {
            let Statement::Range(name, ..) = statement else { continue };
            match file.names.meaning(name) {
                None => file.add_variable(name, Operation::Input(file.variables.len() - file.rates.len()))?,
                Some(Meaning::Leaf(Operation::State(_) | Operation::Input(_))) => {}
                Some(_) => return Err(name.mistake("has a value, and only a state or an input has a range")),
            }
        }
        Ok(file)
    }

    fn add_variable(&mut self, name: &'a Name, operation: Operation) -> Checked<()> {
        match operation {
            Operation::State(MAX_STATES) => {
                Err(name.mistake(&format!("is one too many: the limit is {MAX_STATES} states")))
            }
            Operation::Input(MAX_INPUTS) => {
                Err(name.mistake(&format!("is one too many: the limit is {MAX_INPUTS} inputs")))
            }
            _ => {
                self.variables.push(name);
                self.names.declare(name, Meaning::Leaf(operation))
            }
        }
    }

    /// Finds unknown names and circles in the file's order, even in an abbreviation that nothing uses.
    fn check_every_expression(&self) -> Checked<()> {
        self.statements.iter().try_for_each(|statement| match statement {
            Statement::Rate(name, value) | Statement::Definition(name, value) => {
                self.names.compile(&[(name.place, value)], Scope::Everything).map(drop)
            }
            _ => Ok(()),
        })
    }

    fn number(&self, place: Place, expression: &'a Expression) -> Checked<f64> {
        let tape = self.names.compile(&[(place, expression)], Scope::Nothing)?;
        match tape.first_fault(Arguments::default()) {
            Some((place, fault)) => Err(place.mistake(format!("this {fault}, so the number is not finite"))),
            None => Ok(tape.value(Arguments::default())),
        }
    }

    /// What `pick` makes of the one statement that it takes, if there is one.
    fn only<T>(
        &self,
        what: &str,
        pick: impl Fn(&'a Statement) -> Option<(Place, T)>,
    ) -> Checked<Option<(Place, T)>> {
        let mut found = self.statements.iter().filter_map(pick);
        match (found.next(), found.next()) {
            (Some((first, _)), Some((second, _))) => {
                Err(second.mistake(format!("{what} is already given on line {}", first.line)))
            }
            (first, _) => Ok(first),
        }
    }

    fn variable(&self, name: &Name) -> Checked<Variable> {
        let written = &name.written;
        let range = self.only(&format!("the range of `{written}`"), |statement| match statement {
            Statement::Range(other, ends, unit) if other.plain == name.plain => {
                Some((other.place, (ends, unit)))
            }
            _ => None,
        })?;
        let missing = || name.mistake(&format!("has no range; add a line such as `{written} in [-1, 1]`"));
        let (place, ([low, high], unit)) = range.ok_or_else(missing)?;
        let (low, high) = (self.number(place, low)?, self.number(place, high)?);
        let size = low.abs().max(high.abs());
        let problem = if low >= high {
            "must go from a lower number to a higher one".into()
        } else if size > MAX_END {
            format!("is too large: the limit is ±{MAX_END:e}")
        } else if high - low < (LEAST_WIDTHS[0] * size).max(LEAST_WIDTHS[1]) {
            "is so narrow that rounding would hide it".into()
        } else {
            return Ok(Variable { name: name.clone(), range: [low, high], unit: unit.clone() });
        };
        Err(place.mistake(format!("the range of `{written}` {problem}")))
    }

    fn setting(&self, setting: Setting, [least, most]: [f64; 2]) -> Checked<Option<f64>> {
        let name = setting.name();
        let given = self.only(&format!("`{name}`"), |statement| match statement {
            Statement::Setting(other, place, value) if *other == setting => Some((*place, value)),
            _ => None,
        })?;
        let Some((place, value)) = given else { return Ok(None) };
        match self.number(place, value)? {
            value if value >= least * (1.0 - 1e-9) && value <= most => Ok(Some(value)),
            value => Err(place
                .mistake(format!("`{name}` must be from {least:.1e} to {most:.1e} seconds, but is {value}"))),
        }
    }

    /// The `track` or `start` line of each state that has one.
    fn by_state(
        &self,
        keyword: &str,
        pick: fn(&'a Statement) -> Option<(&'a Name, &'a Expression)>,
    ) -> Checked<Vec<(usize, Place, &'a Expression)>> {
        for (name, _) in self.statements.iter().filter_map(pick) {
            match self.names.meaning(name) {
                Some(Meaning::Leaf(Operation::State(_))) => {}
                Some(_) => return Err(name.mistake(&format!("is not a state, and `{keyword}` needs one"))),
                None => {
                    return Err(name
                        .place
                        .mistake(format!("unknown name `{}`; `{keyword}` needs a state", name.written)));
                }
            }
        }
        let mut found = Vec::new();
        for (index, state) in self.variables.iter().enumerate() {
            let line = self.only(&format!("`{keyword} {}`", state.written), |statement| {
                pick(statement)
                    .filter(|(name, _)| name.plain == state.plain)
                    .map(|(name, value)| (name.place, value))
            })?;
            found.extend(line.map(|(place, value)| (index, place, value)));
        }
        Ok(found)
    }

    fn tracks(&self) -> Checked<Vec<Track>> {
        let lines = self.by_state("track", |line| match line {
            Statement::Track(name, reference) => Some((name, reference)),
            _ => None,
        })?;
        if lines.is_empty() {
            let Name { written, place, .. } = self.variables[0];
            return Err(place.mistake(format!(
                "no state has a reference; add a line such as `track {written} = sin(t)`"
            )));
        }
        let track = |(state, place, reference)| {
            Ok(Track { state, place, reference: self.names.compile(&[(place, reference)], Scope::Time)? })
        };
        lines.into_iter().map(track).collect()
    }

    fn starts(&self) -> Checked<Vec<(usize, f64)>> {
        let lines = self.by_state("start", |line| match line {
            Statement::Start(name, value) => Some((name, value)),
            _ => None,
        })?;
        lines.into_iter().map(|(state, place, value)| Ok((state, self.number(place, value)?))).collect()
    }

    /// A line that does nothing is most likely a slip, if it looks like one that would.
    fn check_use(&self, system: &System) -> Checked<()> {
        if let Some(unused) = (system.states..system.variables.len()).find(|&input| !system.is_read(input)) {
            return Err(self.variables[unused]
                .mistake("has a range, but is not a state, and no equation uses it as an input"));
        }
        if system.inputs().is_empty() {
            let problem = "there is no input to steer with; put one into an equation, and give it limits, such as `u in [-1, 1]`";
            return Err(system.tracks[0].place.mistake(problem));
        }
        for (index, (name, value)) in self.parameters.iter().enumerate() {
            let tapes = system.tracks.iter().map(|track| &track.reference).chain([&system.rates]);
            let mut operations = tapes.flat_map(|tape| &tape.operations);
            if Setting::named(&name.plain).is_some()
                && !operations
                    .any(|operation| matches!(operation, Operation::Parameter(used, _) if *used == index))
            {
                return Err(name
                    .mistake(&format!("is a setting, and takes no `=`: write `{} {value}`", name.written)));
            }
        }
        Ok(())
    }
}
