//! The equations, solved backwards: the states and inputs that go with a motion of the tracked states.

use std::sync::Arc;

use nalgebra::{DMatrix, DVector};

use super::system::System;
use crate::math::{Random, inverse};
use crate::plant::Motion;

const ITERATIONS: usize = 30;
const HALVINGS: usize = 8;
/// Gauss–Newton has converged once a step is under this many reaches.
const TOLERANCE: f64 = 1e-5;
/// Settles the unknowns that no equation decides, by leaving them where they are.
const DAMPING: f64 = 1e-10;
/// An equation holds if it misses by less than this share of the largest effect on it.
const HOLDS: f64 = 1e-4;
/// A sinusoid has ω² = −(jerk)/(velocity). Near its turning points, the usual ω² has this much say.
const ANCHOR: f64 = 0.05;
/// Guesses at the operating point, besides the middle of the ranges.
const GUESSES: usize = 24;

/// A point at which the equations give certain rates, as nearly as they can.
#[derive(Clone, Debug)]
pub(super) struct Solution {
    pub point: Vec<f64>,
    /// How far the equations are from holding, as a share of the largest effect on each.
    pub miss: f64,
}

impl Solution {
    pub fn holds(&self) -> bool {
        self.miss < HOLDS
    }
}

#[derive(Clone, Debug)]
pub(super) struct Inverse {
    system: Arc<System>,
    /// The states whose equations need not hold: nothing tracks or reads them, so they may drift.
    drifting: Vec<bool>,
    /// Where each search starts: the plant at rest, in the middle of its reference.
    pub operating_point: Solution,
    /// How many of the reference's derivatives, beyond its velocity, are carried over to the other states.
    pub depth: usize,
    /// If the other states are taken to swing like a sinusoid, the square of its usual angular frequency.
    pub swing: Option<f64>,
}

impl Inverse {
    /// `middle` has a value for each tracked state.
    pub fn new(system: Arc<System>, middle: &[f64]) -> Self {
        let drifting =
            (0..system.states).map(|state| !system.is_tracked(state) && !system.is_read(state)).collect();
        let operating_point = Solution { point: system.centre(), miss: f64::INFINITY };
        let mut solver =
            Self { system: Arc::clone(&system), drifting, operating_point, depth: 0, swing: None };
        let fault = |found: &Solution| {
            found.miss.max(HOLDS) * if system.input_beyond_limits(&found.point).is_some() { 2.0 } else { 1.0 }
        };
        let (mut guess, mut random) = (system.centre(), Random::new(0, 0));
        for index in 0..=GUESSES {
            let found = solver.rest_from(guess, middle);
            if index == 0 || fault(&found) < 0.99 * fault(&solver.operating_point) {
                solver.operating_point = found;
            }
            guess = system.random_point(&mut random);
        }
        // Rounding leaves crumbs where a value is zero.
        for (value, variable) in solver.operating_point.point.iter_mut().zip(&system.variables) {
            *value = if value.abs() < TOLERANCE * variable.reach() { 0.0 } else { *value };
        }
        solver
    }

    /// The plant at rest, with the tracked states at these values.
    pub fn rest(&self, tracked: &[f64]) -> Solution {
        self.rest_from(self.operating_point.point.clone(), tracked)
    }

    fn rest_from(&self, mut point: Vec<f64>, tracked: &[f64]) -> Solution {
        self.system.tracks.iter().zip(tracked).for_each(|(track, &value)| point[track.state] = value);
        self.solve(point, &DVector::zeros(self.system.states))
    }

    /// The plant following a motion of its tracked states.
    pub fn follow(&self, motion: &[Motion]) -> Solution {
        let System { tracks, variables, states, .. } = &*self.system;
        let mut point = self.operating_point.point.clone();
        tracks.iter().zip(motion).for_each(|(track, motion)| point[track.state] = motion.position);
        // The tracked states' derivatives of some order, in reaches, with zeros for the other states.
        let known = |order: usize| {
            let mut derivatives = DVector::zeros(*states);
            for (track, motion) in tracks.iter().zip(motion) {
                let derivative = [motion.velocity, motion.acceleration, motion.jerk][order - 1];
                derivatives[track.state] = derivative / variables[track.state].reach();
            }
            derivatives
        };

        // First as if the other states stood still.
        let still = self.solve(point, &known(1));
        let Some(linear) = (self.depth > 0).then(|| self.linearise(&still.point)).flatten() else {
            return still;
        };

        // Differentiating ẋ = f(x, u) gives x⁽ᵏ⁺¹⁾ = J·[x u]⁽ᵏ⁾. So from the highest order down, each
        // derivative of all the states yields the one before it, and at last ẋ.
        let mut higher = known(self.depth + 1);
        for order in (1..=self.depth).rev() {
            let tracked = known(order);
            let others = linear.undo(higher - linear.jacobian.columns(0, *states) * &tracked);
            higher = tracked + others.rows(0, *states);
        }

        // That took their third derivative for zero. In a sinusoid it is −ω²ẋ, so (I + ω²P²)ẋ is what was
        // found, where P is the part of the pseudoinverse from the other states' rates to the other states.
        if let Some(usual) = self.swing {
            let [first, second, third] = [1, 2, 3].map(known);
            let squared = (ANCHOR * second.dot(&second) - first.dot(&third))
                / (ANCHOR * second.dot(&second) / usual + first.dot(&first));
            let p = linear.pseudoinverse.rows(0, *states) * DMatrix::from_diagonal(&linear.weights);
            let mut matrix = &p * &p * squared.clamp(0.0, 25.0 * usual);
            tracks.iter().for_each(|track| matrix.column_mut(track.state).fill(0.0));
            let exact =
                inverse(matrix + DMatrix::identity(*states, *states)).map(|inverse| inverse * &higher);
            higher = exact.filter(|rates| rates.sum().is_finite()).unwrap_or(higher);
        }
        self.solve(still.point, &higher)
    }

    /// Gauss–Newton on f(x, u) = `rates`, which are in reaches. The tracked states stay as they are.
    fn solve(&self, mut point: Vec<f64>, rates: &DVector<f64>) -> Solution {
        let system = &*self.system;
        let residual_at = |point: &[f64]| {
            let found = system.rates_at(point);
            DVector::from_fn(system.states, |row, _| rates[row] - found[row] / system.variables[row].reach())
        };
        let (mut residual, mut miss) = (residual_at(&point), f64::INFINITY);
        for _ in 0..ITERATIONS {
            let Some(linear) = self.linearise(&point) else { break };
            let size = |residual: &DVector<f64>| residual.component_mul(&linear.weights).norm();
            miss = size(&residual);
            let change = linear.undo(residual.clone());

            // Halve the step until the miss falls. A linearisation is not trusted for more than a reach.
            let longest = change.rows(0, system.states).amax().max(1.0).recip();
            let lengths = std::iter::successors(Some(longest), |length| Some(length / 2.0)).take(HALVINGS);
            let tried = lengths.map(|length| self.moved(&point, &change, length));
            let better =
                tried.map(|trial| (residual_at(&trial), trial)).find(|(residual, _)| size(residual) < miss);
            let Some(better) = better else { break };
            let before = std::mem::replace(&mut miss, size(&better.0));
            (residual, point) = better;
            if change.amax() < TOLERANCE || miss < TOLERANCE * TOLERANCE || miss > 0.999 * before {
                break;
            }
        }
        Solution { point, miss: if miss.is_nan() { f64::INFINITY } else { miss } }
    }

    /// States stay within their ranges. Inputs may pass their limits, to show what would be needed.
    fn moved(&self, point: &[f64], change: &DVector<f64>, length: f64) -> Vec<f64> {
        let entries = point.iter().zip(change).zip(&self.system.variables).enumerate();
        let moved = entries.map(|(index, ((value, change), variable))| {
            let value = value + length * change * variable.reach();
            let is_bounded = index < self.system.states && !self.system.is_tracked(index);
            if is_bounded { value.clamp(variable.range[0], variable.range[1]) } else { value }
        });
        moved.collect()
    }

    fn linearise(&self, point: &[f64]) -> Option<Linearisation> {
        let jacobian = self.system.jacobian(point);
        let weights = DVector::from_fn(jacobian.nrows(), |row, _| match jacobian.row(row).amax() {
            _ if self.drifting[row] => 0.0,
            0.0 => self.system.seconds,
            largest => largest.recip(),
        });
        let mut free = DMatrix::from_fn(jacobian.nrows(), jacobian.ncols(), |row, column| {
            weights[row] * jacobian[(row, column)]
        });
        self.system.tracks.iter().for_each(|track| free.column_mut(track.state).fill(0.0));
        let transposed = free.transpose();
        let mut normal = free * &transposed;
        normal.set_diagonal(&normal.diagonal().add_scalar(DAMPING));
        let pseudoinverse = transposed * inverse(normal)?;
        pseudoinverse.sum().is_finite().then_some(Linearisation { jacobian, weights, pseudoinverse })
    }
}

struct Linearisation {
    jacobian: DMatrix<f64>,
    /// W, which gives each equation's largest effect the size 1.
    weights: DVector<f64>,
    /// (WJ)⁺, without the tracked states' columns of J.
    pseudoinverse: DMatrix<f64>,
}

impl Linearisation {
    /// The least change of the point that changes the rates by this much.
    fn undo(&self, rates: DVector<f64>) -> DVector<f64> {
        &self.pseudoinverse * rates.component_mul(&self.weights)
    }
}
