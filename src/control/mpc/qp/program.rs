//! The quadratic program.

use super::soft::SoftRows;
use crate::math::Symmetric;

/// Minimise ½xᵀHx + gᵀx, plus the soft rows' penalty, over lower ≤ x ≤ upper, where x = 0 is feasible.
#[derive(Clone, Debug)]
pub(in crate::control::mpc) struct Qp {
    pub hessian: Symmetric,
    pub gradient: Vec<f64>,
    pub lower: Vec<f64>,
    pub upper: Vec<f64>,
    pub soft: SoftRows,
}

impl Qp {
    pub fn new(size: usize, soft_rows: usize) -> Self {
        let zeros = vec![0.0; size];
        Self {
            hessian: Symmetric::zeros(size),
            gradient: zeros.clone(),
            lower: zeros.clone(),
            upper: zeros,
            soft: SoftRows::new(size, soft_rows),
        }
    }

    /// Whether variable `i`, at `value`, has room to move against `gradient`.
    #[inline(always)]
    pub(super) fn can_descend(&self, i: usize, value: f64, gradient: f64) -> bool {
        if gradient > 0.0 { value > self.lower[i] } else { value < self.upper[i] }
    }

    /// Whether variable `i` at `x` touches neither bound.
    #[inline(always)]
    pub(super) fn is_inside(&self, i: usize, x: f64) -> bool {
        self.lower[i] < x && x < self.upper[i]
    }
}
