//! The fast solver: a primal active-set method for box constraints.
//!
//! It starts from x = 0, which is the previous plan, and holds the variables that are on a bound
//! there. That is the warm start.

use super::BoxQp;
use super::tableau::Tableau;
use crate::math::vectorised;

/// A held variable is freed when its gradient passes this share of the terms that sum to it.
const RELEASE_TOLERANCE: f64 = 1e-13;
/// An answer is accepted when no entry of the gradient that could be followed passes this share of its terms.
const OPTIMALITY_TOLERANCE: f64 = 1e-10;
/// Each further search starts from the last answer and its exact gradient, which refines it.
const MAX_SEARCHES: usize = 3;
/// Guards against cycling.
const MAX_SWEEPS_PER_VARIABLE: usize = 10;

/// The solver's workspace.
#[derive(Clone, Debug)]
pub(in crate::control::mpc) struct ActiveSet {
    tableau: Tableau,
    /// Hx + g
    gradient: Vec<f64>,
    /// √Hᵢᵢ, which makes the tolerances independent of the variables' units.
    units: Vec<f64>,
}

impl ActiveSet {
    pub fn new(size: usize) -> Self {
        Self { tableau: Tableau::new(size), gradient: vec![0.0; size], units: vec![0.0; size] }
    }

    /// Returns whether `x` meets the optimality conditions. It is within the bounds either way.
    pub fn solve(&mut self, qp: &BoxQp, x: &mut [f64]) -> bool {
        vectorised(
            #[inline(always)]
            || {
                x.fill(0.0);
                self.gradient.copy_from_slice(&qp.gradient);
                for (i, unit) in self.units.iter_mut().enumerate() {
                    *unit = qp.hessian[(i, i)].sqrt();
                }
                for _ in 0..MAX_SEARCHES {
                    self.search(qp, x);

                    // The tableau gathers rounding, so the answer is judged on Hx + g itself.
                    self.gradient.copy_from_slice(&qp.gradient);
                    qp.hessian.add_product(&mut self.gradient, x);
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
        // Most problems meet no bound. They need only the Newton step −H⁻¹g, and not the whole tableau.
        let starts_inside = x.iter().enumerate().all(|(i, &x)| qp.is_inside(i, x));
        self.free_those_inside(qp, x, starts_inside);
        if starts_inside && !self.newton_step_stays_inside(qp, x) {
            self.free_those_inside(qp, x, false);
        }

        // Step towards the minimum over the free variables, x_F − H_FF⁻¹g_F, and hold the first that
        // meets a bound. At that minimum, free one whose multiplier has the wrong sign. With neither
        // to do, x is optimal.
        for _ in 0..MAX_SWEEPS_PER_VARIABLE * x.len() {
            match self.step_to_first_bound(qp, x).or_else(|| self.best_release(qp, x)) {
                Some(variable) => self.tableau.sweep(variable),
                None => return,
            }
        }
    }

    /// Builds the tableau with every variable free that touches no bound.
    #[inline(always)]
    fn free_those_inside(&mut self, qp: &BoxQp, x: &[f64], step_only: bool) {
        self.tableau.reset(&qp.hessian);
        self.tableau.vector.copy_from_slice(&self.gradient);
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
        // The ratio test: the longest step, up to 1, that keeps every free variable within its bounds.
        let (mut length, mut blocking) = (1.0, None);
        for i in 0..x.len() {
            let target = x[i] - length * vector[i];
            if free[i] & ((target < qp.lower[i]) | (target > qp.upper[i])) {
                let bound = if target < qp.lower[i] { qp.lower[i] } else { qp.upper[i] };
                (length, blocking) = ((x[i] - bound) / vector[i], Some((i, bound)));
            }
        }
        // Take it. What is left of the Newton step stays in the tableau.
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
        for (i, &gradient) in self.tableau.vector.iter().enumerate() {
            if !self.tableau.free[i]
                && qp.can_descend(i, x[i], gradient)
                && gradient.abs() > RELEASE_TOLERANCE * self.gradient_terms(qp, i, reach)
                && self.tableau.can_free(&qp.hessian, i)
            {
                // Freeing it lowers the cost by gᵢ²/2hᵢ, where hᵢ is the curvature left along it.
                let decrease = gradient * gradient / self.tableau.pivot(i);
                if decrease > largest {
                    (largest, best) = (decrease, Some(i));
                }
            }
        }
        best
    }

    /// The Karush–Kuhn–Tucker conditions, on the gradient of the problem itself: each variable is
    /// stationary or pressed against a bound.
    #[inline(always)]
    fn is_optimal(&self, qp: &BoxQp, x: &[f64]) -> bool {
        let reach = self.reach(x);
        self.gradient.iter().enumerate().all(|(i, &gradient)| {
            let stationary = gradient.abs() <= OPTIMALITY_TOLERANCE * self.gradient_terms(qp, i, reach);
            gradient.is_finite() && (stationary || !qp.can_descend(i, x[i], gradient))
        })
    }

    /// Σⱼ √Hⱼⱼ·|xⱼ|
    #[inline(always)]
    fn reach(&self, x: &[f64]) -> f64 {
        self.units.iter().zip(x).map(|(unit, x)| unit * x.abs()).sum()
    }

    /// A bound on |gᵢ| + Σⱼ |Hᵢⱼxⱼ|, against which rounding in entry i of the gradient is judged.
    #[inline(always)]
    fn gradient_terms(&self, qp: &BoxQp, i: usize, reach: f64) -> f64 {
        qp.gradient[i].abs() + self.units[i] * reach
    }
}

/// Clamps in two instructions, and takes NaN to the lower bound.
#[inline(always)]
fn within(value: f64, lower: f64, upper: f64) -> f64 {
    let value = if value > lower { value } else { lower };
    if value < upper { value } else { upper }
}
