//! The fast solver: a primal active-set method for box constraints.
//!
//! It starts from x = 0, which is the previous plan, and holds the variables that are on a bound
//! there. That is the warm start.

use super::BoxQp;
use super::tableau::Tableau;
use crate::math::vectorised;

/// A held variable is freed when its slope passes this share of the terms that sum to it.
const RELEASE_TOLERANCE: f64 = 1e-13;
/// An answer is accepted when no slope that could be followed passes this share of its terms.
const OPTIMALITY_TOLERANCE: f64 = 1e-10;
/// Each further search starts from the last answer and its exact slope, which refines it.
const MAX_SEARCHES: usize = 3;
/// Guards against cycling.
const MAX_SWEEPS_PER_VARIABLE: usize = 10;

/// The solver's workspace.
#[derive(Clone, Debug)]
pub(in crate::mpc) struct ActiveSet {
    tableau: Tableau,
    /// Hx + g
    slope: Vec<f64>,
    /// √Hᵢᵢ, which makes the tolerances independent of the variables' units.
    units: Vec<f64>,
}

impl ActiveSet {
    pub fn new(size: usize) -> Self {
        Self { tableau: Tableau::new(size), slope: vec![0.0; size], units: vec![0.0; size] }
    }

    /// Returns whether `x` meets the optimality conditions. It is within the bounds either way.
    pub fn solve(&mut self, qp: &BoxQp, x: &mut [f64]) -> bool {
        vectorised(
            #[inline(always)]
            || {
                x.fill(0.0);
                self.slope.copy_from_slice(&qp.gradient);
                for (i, unit) in self.units.iter_mut().enumerate() {
                    *unit = qp.hessian[(i, i)].sqrt();
                }
                for _ in 0..MAX_SEARCHES {
                    self.search(qp, x);
                    self.slope.copy_from_slice(&qp.gradient);
                    qp.hessian.add_product(&mut self.slope, x);
                    if self.is_optimal(qp, x) {
                        return true;
                    }
                }
                false
            },
        )
    }

    #[inline(always)]
    fn search(&mut self, qp: &BoxQp, x: &mut [f64]) {
        // Most problems meet no bound, and need only the Newton step from the tableau.
        let mut step_only = x.iter().enumerate().all(|(i, &x)| qp.is_inside(i, x));
        loop {
            self.free_those_inside(qp, x, step_only);
            if !step_only || self.newton_step_stays_inside(qp, x) {
                break;
            }
            step_only = false;
        }
        for _ in 0..MAX_SWEEPS_PER_VARIABLE * x.len() {
            match self.step_to_first_bound(qp, x).or_else(|| self.best_release(qp, x)) {
                Some(variable) => self.tableau.sweep(variable),
                None => return,
            }
        }
    }

    #[inline(always)]
    fn free_those_inside(&mut self, qp: &BoxQp, x: &[f64], step_only: bool) {
        self.tableau.reset(&qp.hessian);
        self.tableau.vector.copy_from_slice(&self.slope);
        for (i, &x) in x.iter().enumerate() {
            if qp.is_inside(i, x) && self.tableau.can_free(&qp.hessian, i) {
                self.tableau.sweep_below(i, if step_only { i } else { 0 });
            }
        }
    }

    #[inline(always)]
    fn newton_step_stays_inside(&self, qp: &BoxQp, x: &[f64]) -> bool {
        let Tableau { vector, free, .. } = &self.tableau;
        (0..x.len()).all(|i| free[i] && qp.is_inside(i, x[i] - vector[i]))
    }

    /// Moves towards the minimum over the free variables. Returns the one that met a bound first.
    #[inline(always)]
    fn step_to_first_bound(&mut self, qp: &BoxQp, x: &mut [f64]) -> Option<usize> {
        let Tableau { vector, free, .. } = &mut self.tableau;
        let (mut length, mut blocking) = (1.0, None);
        for i in 0..x.len() {
            let target = x[i] - length * vector[i];
            if free[i] & ((target < qp.lower[i]) | (target > qp.upper[i])) {
                let bound = if target < qp.lower[i] { qp.lower[i] } else { qp.upper[i] };
                (length, blocking) = ((x[i] - bound) / vector[i], Some((i, bound)));
            }
        }
        for (i, x) in x.iter_mut().enumerate() {
            let step = if free[i] { length * vector[i] } else { 0.0 };
            *x = within(*x - step, qp.lower[i], qp.upper[i]);
            vector[i] -= step;
        }
        let (variable, bound) = blocking?;
        x[variable] = bound;
        Some(variable)
    }

    /// The held variable whose multiplier has the wrong sign and promises the largest decrease.
    #[inline(always)]
    fn best_release(&self, qp: &BoxQp, x: &[f64]) -> Option<usize> {
        let reach = self.reach(x);
        let (mut largest, mut best) = (0.0, None);
        for (i, &slope) in self.tableau.vector.iter().enumerate() {
            if !self.tableau.free[i]
                && qp.can_descend(i, x[i], slope)
                && slope.abs() > RELEASE_TOLERANCE * self.slope_terms(qp, i, reach)
                && self.tableau.can_free(&qp.hessian, i)
            {
                let decrease = slope * slope / self.tableau.pivot(i);
                if decrease > largest {
                    (largest, best) = (decrease, Some(i));
                }
            }
        }
        best
    }

    /// The Karush–Kuhn–Tucker conditions, on the slope of the problem itself: each variable is
    /// stationary or pressed against a bound.
    #[inline(always)]
    fn is_optimal(&self, qp: &BoxQp, x: &[f64]) -> bool {
        let reach = self.reach(x);
        self.slope.iter().enumerate().all(|(i, &slope)| {
            let stationary = slope.abs() <= OPTIMALITY_TOLERANCE * self.slope_terms(qp, i, reach);
            slope.is_finite() && (stationary || !qp.can_descend(i, x[i], slope))
        })
    }

    /// Σⱼ √Hⱼⱼ·|xⱼ|
    #[inline(always)]
    fn reach(&self, x: &[f64]) -> f64 {
        self.units.iter().zip(x).map(|(unit, x)| unit * x.abs()).sum()
    }

    /// A bound on |gᵢ| + Σⱼ |Hᵢⱼxⱼ|, against which rounding in slope i is judged.
    #[inline(always)]
    fn slope_terms(&self, qp: &BoxQp, i: usize, reach: f64) -> f64 {
        qp.gradient[i].abs() + self.units[i] * reach
    }
}

/// Clamps in two instructions, and takes NaN to the lower bound.
#[inline(always)]
fn within(value: f64, lower: f64, upper: f64) -> f64 {
    let value = if value > lower { value } else { lower };
    if value < upper { value } else { upper }
}
