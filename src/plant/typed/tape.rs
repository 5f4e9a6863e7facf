//! Expressions as a list of operations, each on the results of earlier ones.

use std::cell::RefCell;

use super::syntax::{Function, Operator, Place};

/// The index of an operation, and so of its result.
pub(super) type Slot = usize;

#[derive(Clone, Copy, Debug)]
pub(super) enum Operation {
    Constant(f64),
    Time,
    State(usize),
    Input(usize),
    /// A parameter's index and its nominal value.
    Parameter(usize, f64),
    Negative(Slot),
    Binary(Operator, Slot, Slot),
    Call(Function, Slot, Slot),
}

/// What a tape reads.
#[derive(Clone, Copy, Default)]
pub(super) struct Arguments<'a> {
    pub time: f64,
    pub state: &'a [f64],
    pub input: &'a [f64],
    /// The factors on the parameters; empty for the nominal ones.
    pub scale: &'a [f64],
}

#[derive(Clone, Debug, Default)]
pub(super) struct Tape {
    pub operations: Vec<Operation>,
    /// Where each operation stands in the file.
    pub places: Vec<Place>,
    pub outputs: Vec<Slot>,
}

thread_local! {
    /// Plants are shared between threads, and evaluating one must not allocate.
    static RESULTS: RefCell<Vec<f64>> = const { RefCell::new(Vec::new()) };
}

impl Tape {
    /// Writes each output.
    pub fn evaluate(&self, arguments: Arguments<'_>, outputs: &mut [f64]) {
        RESULTS.with_borrow_mut(|results| {
            self.run(arguments, results);
            outputs.iter_mut().zip(&self.outputs).for_each(|(output, &slot)| *output = results[slot]);
        });
    }

    /// The value of a tape with one output.
    pub fn value(&self, arguments: Arguments<'_>) -> f64 {
        let mut value = [0.0];
        self.evaluate(arguments, &mut value);
        value[0]
    }

    /// If an output is not finite, the operation at which that began, and what went wrong there.
    pub fn first_fault(&self, arguments: Arguments<'_>) -> Option<(Place, String)> {
        let mut results = Vec::new();
        self.run(arguments, &mut results);
        let is_faulty = |slot: &Slot| !results[*slot].is_finite();
        let mut slot = self.outputs.iter().copied().find(is_faulty)?;
        while let Some(operand) = self.operands(slot).into_iter().flatten().find(is_faulty) {
            slot = operand;
        }
        let fault = match self.operations[slot] {
            Operation::Binary(Operator::Divide, _, divisor) if results[divisor] == 0.0 => {
                "divides by zero".into()
            }
            Operation::Call(function, ..) => format!("`{}` has no finite value", function.name),
            Operation::Binary(Operator::Power, ..) => "power has no finite value".into(),
            _ => "overflows".into(),
        };
        Some((self.places[slot], fault))
    }

    /// Whether an output is computed from any operation of some kind.
    pub fn reads(&self, output: usize, is_sought: impl Fn(Operation) -> bool) -> bool {
        let mut found = Vec::with_capacity(self.operations.len());
        for (slot, &operation) in self.operations.iter().enumerate() {
            let through_operands = self.operands(slot).into_iter().flatten().any(|operand| found[operand]);
            found.push(through_operands || is_sought(operation));
        }
        found[self.outputs[output]]
    }

    fn operands(&self, slot: Slot) -> [Option<Slot>; 2] {
        match self.operations[slot] {
            Operation::Negative(operand) => [Some(operand), None],
            Operation::Binary(_, left, right) | Operation::Call(_, left, right) => [Some(left), Some(right)],
            _ => [None; 2],
        }
    }

    fn run(&self, Arguments { time, state, input, scale }: Arguments<'_>, results: &mut Vec<f64>) {
        if results.len() < self.operations.len() {
            results.resize(self.operations.len(), 0.0);
        }
        let results = &mut results[..self.operations.len()];
        for (slot, operation) in self.operations.iter().enumerate() {
            results[slot] = match *operation {
                Operation::Constant(value) => value,
                Operation::Time => time,
                Operation::State(index) => state[index],
                Operation::Input(index) => input[index],
                Operation::Parameter(index, value) => value * scale.get(index).unwrap_or(&1.0),
                Operation::Negative(operand) => -results[operand],
                Operation::Binary(Operator::Add, left, right) => results[left] + results[right],
                Operation::Binary(Operator::Subtract, left, right) => results[left] - results[right],
                Operation::Binary(Operator::Multiply, left, right) => results[left] * results[right],
                Operation::Binary(Operator::Divide, left, right) => results[left] / results[right],
                Operation::Binary(Operator::Power, left, right) => libm::pow(results[left], results[right]),
                Operation::Call(function, first, second) => (function.apply)(results[first], results[second]),
            };
        }
    }
}
