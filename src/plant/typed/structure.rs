//! What a model needs to know of the equations: which states they are linear or periodic in.

use std::f64::consts::TAU;

use nalgebra::DMatrix;

use super::system::System;
use crate::math::{Random, all_finite};

const PROBES: usize = 24;
/// A slope that changes by less than this share of its equation's largest is constant but for rounding.
const CONSTANT: f64 = 1e-5;
/// An input's effect varies if it changes by this share of its size.
const VARYING: f64 = 0.2;

#[derive(Clone, Debug)]
pub(super) struct Structure {
    /// For each state, whether the equations are nonlinear in it while the inputs are held.
    pub nonlinear: Vec<bool>,
    /// Whether they read it, and are the same a whole turn on.
    pub periodic: Vec<bool>,
    /// Whether the effect of an input depends much on the state.
    pub has_varying_gain: bool,
}

impl Structure {
    /// Compares the equations at pairs of random points with the same inputs.
    pub fn of(system: &System) -> Self {
        let (n, mut random) = (system.states, Random::new(0, 1));
        let periodic = (0..n).map(|state| system.is_read(state)).collect();
        let mut structure = Self { nonlinear: vec![false; n], periodic, has_varying_gain: false };
        for _ in 0..PROBES {
            let (point, mut other) = (system.random_point(&mut random), system.random_point(&mut random));
            other[n..].copy_from_slice(&point[n..]);
            let [here, there] = [&point, &other].map(|point| system.jacobian(point));
            if all_finite(here.as_slice()) && all_finite(there.as_slice()) {
                structure.compare(&here, &there);
                structure.turn(system, &point, &here);
            } else {
                // Only a nonlinear function can fail to be finite.
                (0..n).for_each(|state| structure.nonlinear[state] |= system.is_read(state));
                structure.periodic.fill(false);
            }
        }
        structure
    }

    fn compare(&mut self, here: &DMatrix<f64>, there: &DMatrix<f64>) {
        for (column, (slopes, others)) in here.column_iter().zip(there.column_iter()).enumerate() {
            let changes = slopes - others;
            match self.nonlinear.get_mut(column) {
                Some(nonlinear) => {
                    *nonlinear |= changes
                        .iter()
                        .enumerate()
                        .any(|(row, change)| change.abs() > CONSTANT * here.row(row).amax());
                }
                None => self.has_varying_gain |= changes.amax() > VARYING * slopes.amax(),
            }
        }
    }

    fn turn(&mut self, system: &System, point: &[f64], jacobian: &DMatrix<f64>) {
        let rates = system.rates_at(point);
        for (state, periodic) in self.periodic.iter_mut().enumerate() {
            let mut turned = point.to_vec();
            turned[state] += TAU;
            let changes = system.rates_at(&turned).into_iter().zip(&rates).zip(&system.variables).enumerate();
            *periodic &= changes.into_iter().all(|(row, ((turned, rate), variable))| {
                (turned - rate).abs() <= 1e-10 * (rate.abs() + variable.reach() * jacobian.row(row).amax())
            });
        }
    }
}
