//! Dense convex quadratic programs and their two solvers.

mod active_set;
mod interior;
mod program;
mod soft;
mod tableau;
#[cfg(all(test, not(target_arch = "wasm32")))]
mod tests;

pub(super) use active_set::ActiveSet;
pub(super) use interior::solve_with_clarabel;
pub(super) use program::Qp;
pub(super) use tableau::Tableau;
