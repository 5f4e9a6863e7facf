//! The equations of a plant file, ready to evaluate.

use nalgebra::DMatrix;

use super::syntax::{Name, Place};
use super::tape::{Arguments, Operation, Tape};
use crate::math::Random;

/// A finite difference moves a variable by this share of its reach, or of its size if rounding would swamp that.
const NUDGES: [f64; 2] = [1e-6, 1e-10];

/// A state or an input.
#[derive(Clone, Debug)]
pub(super) struct Variable {
    pub name: Name,
    pub range: [f64; 2],
    pub unit: String,
}

impl Variable {
    /// Half of its range: the unit in which unlike variables are compared.
    pub fn reach(&self) -> f64 {
        (self.range[1] - self.range[0]) / 2.0
    }

    /// Its range, with so many reaches more on each side.
    pub fn widened(&self, reaches: f64) -> [f64; 2] {
        [self.range[0] - reaches * self.reach(), self.range[1] + reaches * self.reach()]
    }
}

/// A tracked state and its reference.
#[derive(Clone, Debug)]
pub(super) struct Track {
    pub state: usize,
    pub place: Place,
    pub reference: Tape,
}

/// ẋ = f(t, x, u). A *point* is the states and then the inputs.
#[derive(Clone, Debug)]
pub(super) struct System {
    /// The states, then the inputs.
    pub variables: Vec<Variable>,
    pub states: usize,
    pub parameters: Vec<(String, f64)>,
    pub rates: Tape,
    /// In the order of the states.
    pub tracks: Vec<Track>,
    pub starts: Vec<(usize, f64)>,
    pub step: f64,
    pub seconds: f64,
}

impl System {
    pub fn inputs(&self) -> &[Variable] {
        &self.variables[self.states..]
    }

    pub fn is_tracked(&self, state: usize) -> bool {
        self.tracks.iter().any(|track| track.state == state)
    }

    /// Whether a state's equation has this entry of a point in it.
    pub fn rate_reads(&self, state: usize, variable: usize) -> bool {
        self.rates.reads(state, |operation| match operation {
            Operation::State(index) => index == variable,
            Operation::Input(index) => self.states + index == variable,
            _ => false,
        })
    }

    /// Whether any equation has.
    pub fn is_read(&self, variable: usize) -> bool {
        (0..self.states).any(|state| self.rate_reads(state, variable))
    }

    /// Whether a state's rate is just another state.
    pub fn is_position(&self, state: usize) -> bool {
        matches!(self.rates.operations[self.rates.outputs[state]], Operation::State(other) if other != state)
    }

    /// The nominal plant at a point, at t = 0.
    pub fn arguments<'a>(&self, point: &'a [f64]) -> Arguments<'a> {
        let (state, input) = point.split_at(self.states);
        Arguments { state, input, ..Arguments::default() }
    }

    pub fn rates_at(&self, point: &[f64]) -> Vec<f64> {
        let mut rates = vec![0.0; self.states];
        self.rates.evaluate(self.arguments(point), &mut rates);
        rates
    }

    /// [∂f/∂x ∂f/∂u] by forward differences, with every variable in units of its reach.
    pub fn jacobian(&self, point: &[f64]) -> DMatrix<f64> {
        let (rates, mut moved) = (self.rates_at(point), point.to_vec());
        let mut jacobian = DMatrix::zeros(self.states, point.len());
        for (index, column) in jacobian.as_mut_slice().chunks_exact_mut(self.states).enumerate() {
            let reach = self.variables[index].reach();
            moved[index] += (NUDGES[0] * reach).max(NUDGES[1] * point[index].abs());
            self.rates.evaluate(self.arguments(&moved), column);
            let nudge = (std::mem::replace(&mut moved[index], point[index]) - point[index]) / reach;
            for ((entry, rate), state) in column.iter_mut().zip(&rates).zip(&self.variables) {
                *entry = (*entry - rate) / (nudge * state.reach());
            }
        }
        jacobian
    }

    pub fn centre(&self) -> Vec<f64> {
        self.variables.iter().map(|variable| variable.range[0].midpoint(variable.range[1])).collect()
    }

    pub fn random_point(&self, random: &mut Random) -> Vec<f64> {
        self.variables.iter().map(|variable| random.uniform(variable.range[0], variable.range[1])).collect()
    }

    /// The first input of a point that is beyond its limits, as an index into the point.
    pub fn input_beyond_limits(&self, point: &[f64]) -> Option<usize> {
        (self.states..point.len()).find(|&index| {
            let [low, high] = self.variables[index].widened(1e-6);
            !(low..=high).contains(&point[index])
        })
    }
}
