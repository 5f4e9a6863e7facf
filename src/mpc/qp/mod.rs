//! Dense convex quadratic programs and their two solvers.

mod active_set;
mod interior;

pub(super) use active_set::ActiveSet;
pub(super) use interior::{SoftRow, solve_with_clarabel};

/// Minimise ½xᵀHx + gᵀx over lower ≤ x ≤ upper, where x = 0 is feasible.
#[derive(Clone, Debug)]
pub(super) struct BoxQp {
    pub hessian: Vec<f64>,
    pub gradient: Vec<f64>,
    pub lower: Vec<f64>,
    pub upper: Vec<f64>,
}

impl BoxQp {
    pub fn new(size: usize) -> Self {
        let zeros = vec![0.0; size];
        Self { hessian: vec![0.0; size * size], gradient: zeros.clone(), lower: zeros.clone(), upper: zeros }
    }
}
