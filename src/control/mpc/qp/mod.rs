//! Dense convex quadratic programs and their two solvers.

mod active_set;
mod interior;
mod soft;
mod tableau;
#[cfg(all(test, not(target_arch = "wasm32")))]
mod tests;

pub(super) use active_set::ActiveSet;
pub(super) use interior::solve_with_clarabel;
pub(super) use soft::{SoftRow, solve_with_slacks};
pub(super) use tableau::Tableau;

use crate::math::Symmetric;

/// Minimise ½xᵀHx + gᵀx over lower ≤ x ≤ upper, where x = 0 is feasible.
#[derive(Clone, Debug)]
pub(super) struct BoxQp {
    pub hessian: Symmetric,
    pub gradient: Vec<f64>,
    pub lower: Vec<f64>,
    pub upper: Vec<f64>,
}

impl BoxQp {
    pub fn new(size: usize) -> Self {
        let zeros = vec![0.0; size];
        Self { hessian: Symmetric::zeros(size), gradient: zeros.clone(), lower: zeros.clone(), upper: zeros }
    }

    /// Whether variable `i`, at `value`, has room to move against `gradient`.
    #[inline(always)]
    fn can_descend(&self, i: usize, value: f64, gradient: f64) -> bool {
        if gradient > 0.0 { value > self.lower[i] } else { value < self.upper[i] }
    }

    /// Whether variable `i` at `x` touches neither bound.
    #[inline(always)]
    fn is_inside(&self, i: usize, x: f64) -> bool {
        self.lower[i] < x && x < self.upper[i]
    }
}
