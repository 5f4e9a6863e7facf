//! One-sided quadratic penalties, and the box problem that they are equivalent to.

use super::{ActiveSet, BoxQp};
use crate::math::{LANES, add_scaled};

/// The active-set method's work grows as the cube of the rows and Clarabel's linearly.
const MAX_ROWS: usize = 256;

/// Adds ½·max(0, normalᵀx − bound)² to the cost. Entries beyond the normal's end are zero.
#[derive(Clone, Debug)]
pub(in crate::control::mpc) struct SoftRow {
    pub normal: Vec<f64>,
    pub bound: f64,
}

/// Solves by the active-set method, and returns whether `x` is a solution.
///
/// A row's cost is the least of ½(normalᵀx − bound + s)² over a slack s ≥ 0, which is a box problem.
pub(in crate::control::mpc) fn solve_with_slacks(qp: &BoxQp, soft: &[SoftRow], x: &mut [f64]) -> bool {
    if soft.len() > MAX_ROWS {
        return false;
    }
    let (size, stride) = (x.len(), x.len().next_multiple_of(LANES));
    let mut wider = BoxQp::new(size + soft.len());
    for i in 0..size {
        (wider.gradient[i], wider.lower[i], wider.upper[i]) = (qp.gradient[i], qp.lower[i], qp.upper[i]);
        (i..size).for_each(|j| wider.hessian[(j, i)] = qp.hessian[(j, i)]);
    }
    let mut normals = vec![0.0; soft.len() * stride];
    for ((slack, row), padded) in (size..).zip(soft).zip(normals.chunks_exact_mut(stride)) {
        // Each slack is measured from its best value at x = 0.
        let (room, excess) = (row.bound.max(0.0), (-row.bound).max(0.0));
        (wider.gradient[slack], wider.lower[slack], wider.upper[slack]) = (excess, -room, f64::INFINITY);
        add_scaled(&mut wider.gradient[..row.normal.len()], excess, &row.normal);
        wider.hessian[(slack, slack)] = 1.0;
        for (i, &entry) in row.normal.iter().enumerate() {
            (wider.hessian[(slack, i)], padded[i]) = (entry, entry);
        }
    }
    wider.hessian.add_outer_products(&normals, stride, size, &vec![1.0; soft.len()]);

    let mut solution = vec![0.0; size + soft.len()];
    let solved = ActiveSet::new(solution.len()).solve(&wider, &mut solution);
    x.copy_from_slice(&solution[..size]);
    solved
}
