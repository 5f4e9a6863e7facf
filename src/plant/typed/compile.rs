//! Resolves the names in expressions, and writes the expressions to a tape.

use std::f64::consts::PI;

use super::syntax::{Checked, Expression, Function, Mistake, Name, Operator, Place};
use super::tape::{Operation, Slot, Tape};

/// Numbers, names, operators and calls on one tape.
const MAX_OPERATIONS: usize = 2000;

/// What a name stands for.
#[derive(Clone, Copy)]
pub(super) enum Meaning<'a> {
    Leaf(Operation),
    Abbreviation(&'a Expression),
}

/// What an expression may depend on, besides the parameters.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Scope {
    Nothing,
    Time,
    Everything,
}

/// The names that a file declares.
#[derive(Default)]
pub(super) struct Names<'a>(Vec<(&'a Name, Meaning<'a>)>);

impl<'a> Names<'a> {
    pub fn declare(&mut self, name: &'a Name, meaning: Meaning<'a>) -> Checked<()> {
        if built_in(&name.plain).is_some() || Function::named(&name.plain).is_some() {
            return Err(name.mistake("already has a meaning; choose another name"));
        }
        if let Some(index) = self.index_of(&name.plain) {
            let earlier = self.0[index].0;
            return Err(name.mistake(&format!("is already defined on line {}", earlier.place.line)));
        }
        self.0.push((name, meaning));
        Ok(())
    }

    pub fn meaning(&self, name: &Name) -> Option<Meaning<'a>> {
        self.index_of(&name.plain).map(|index| self.0[index].1)
    }

    /// A tape with an output for each expression. Each comes with the place that stands for it in messages.
    pub fn compile(&self, expressions: &[(Place, &'a Expression)], scope: Scope) -> Checked<Tape> {
        let slots = vec![None; self.0.len()];
        let mut compiler = Compiler { names: self, scope, slots, open: Vec::new(), tape: Tape::default() };
        for &(place, expression) in expressions {
            let output = compiler.line(expression, place)?;
            compiler.tape.outputs.push(output);
        }
        Ok(compiler.tape)
    }

    fn index_of(&self, plain: &str) -> Option<usize> {
        self.0.iter().position(|(name, _)| name.plain == plain)
    }

    /// Says that a name is unknown, with the likeliest reason.
    pub fn unknown(&self, name: &Name) -> Mistake {
        let (plain, written) = (name.plain.as_str(), &name.written);
        let is_known = |part: &str| self.index_of(part).is_some() || built_in(part).is_some();
        let mut halves = plain.char_indices().map(|(at, _)| plain.split_at(at));
        let advice = if let Some((other, _)) =
            self.0.iter().find(|(other, _)| other.plain.eq_ignore_ascii_case(plain))
        {
            format!("names are case-sensitive, so it is not `{}`", other.written)
        } else if let Some((left, right)) = halves.find(|(left, right)| is_known(left) && is_known(right)) {
            format!("for a product, write `{left}*{right}`")
        } else if plain == "e" {
            "for a power of e, write `exp(…)`".into()
        } else {
            format!("give it a value, `{written} = 1`, or a range, `{written} in [-1, 1]`, if it is an input")
        };
        name.place.mistake(format!("unknown name `{written}`; {advice}"))
    }
}

fn built_in(name: &str) -> Option<Operation> {
    match name {
        "t" => Some(Operation::Time),
        "pi" => Some(Operation::Constant(PI)),
        _ => None,
    }
}

struct Compiler<'n, 'a> {
    names: &'n Names<'a>,
    scope: Scope,
    /// Where each declared name's value is, once it is on the tape.
    slots: Vec<Option<Slot>>,
    /// The abbreviations that are being written out, outermost first.
    open: Vec<usize>,
    tape: Tape,
}

impl Compiler<'_, '_> {
    /// Names come first, so that the depths of abbreviations and of brackets add up and do not multiply.
    fn line(&mut self, expression: &Expression, place: Place) -> Checked<Slot> {
        for name in expression.names().into_iter().filter(|name| built_in(&name.plain).is_none()) {
            self.name(name)?;
        }
        self.expression(expression, place)
    }

    fn name(&mut self, name: &Name) -> Checked<Slot> {
        if let Some(operation) = built_in(&name.plain) {
            return self.leaf(operation, name);
        }
        let index = self.names.index_of(&name.plain).ok_or_else(|| self.names.unknown(name))?;
        if let Some(slot) = self.slots[index] {
            return Ok(slot);
        }
        if let Some(first) = self.open.iter().position(|&open| open == index) {
            let circle: Vec<&str> =
                self.open[first..].iter().map(|&open| &*self.names.0[open].0.written).collect();
            let circle = circle.join(" → ");
            return Err(name.mistake(&format!("has a circular definition: {circle} → {}", name.written)));
        }
        self.open.push(index);
        let slot = match self.names.0[index] {
            (_, Meaning::Leaf(operation)) => self.leaf(operation, name),
            (declared, Meaning::Abbreviation(expression)) => self.line(expression, declared.place),
        }?;
        self.open.pop();
        Ok(*self.slots[index].insert(slot))
    }

    fn leaf(&mut self, operation: Operation, name: &Name) -> Checked<Slot> {
        match (self.scope, operation) {
            (Scope::Time, Operation::State(_) | Operation::Input(_)) => {
                Err(name
                    .mistake("cannot be part of a reference, which depends only on `t` and on parameters"))
            }
            (Scope::Nothing, Operation::State(_) | Operation::Input(_) | Operation::Time) => {
                Err(name.mistake("changes during a run, but a fixed number is needed here"))
            }
            _ => self.push(operation, name.place),
        }
    }

    fn expression(&mut self, expression: &Expression, place: Place) -> Checked<Slot> {
        match expression {
            Expression::Number(value) => self.push(Operation::Constant(*value), place),
            Expression::Name(name) => self.name(name),
            Expression::Negative(operand) => {
                let operand = self.expression(operand, place)?;
                self.push(Operation::Negative(operand), place)
            }
            Expression::Chain(first, rest) => {
                let first = self.expression(first, place)?;
                rest.iter().try_fold(first, |left, (operator, place, right)| {
                    self.binary(left, *operator, right, *place)
                })
            }
            Expression::Call(function, place, arguments) => {
                let first = self.expression(&arguments[0], *place)?;
                let second = arguments.get(1).map_or(Ok(first), |second| self.expression(second, *place))?;
                self.push(Operation::Call(*function, first, second), *place)
            }
        }
    }

    fn binary(&mut self, left: Slot, operator: Operator, right: &Expression, place: Place) -> Checked<Slot> {
        // Squares and cubes are common, and multiplying is twenty times as fast as `pow`.
        if let (Operator::Power, &Expression::Number(exponent @ (2.0 | 3.0))) = (operator, right) {
            let times = |power| Operation::Binary(Operator::Multiply, power, left);
            return (1..exponent as usize).try_fold(left, |power, _| self.push(times(power), place));
        }
        let right = self.expression(right, place)?;
        self.push(Operation::Binary(operator, left, right), place)
    }

    fn push(&mut self, operation: Operation, place: Place) -> Checked<Slot> {
        if self.tape.operations.len() == MAX_OPERATIONS {
            return Err(place
                .mistake(format!("the equations are too long: the limit is {MAX_OPERATIONS} operations")));
        }
        self.tape.operations.push(operation);
        self.tape.places.push(place);
        Ok(self.tape.operations.len() - 1)
    }
}
