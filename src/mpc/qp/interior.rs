//! The general solver: Clarabel's interior-point method.

use clarabel::algebra::CscMatrix;
use clarabel::solver::{DefaultSettings, DefaultSolver, IPSolver, NonnegativeConeT, SolverStatus};

use super::BoxQp;

/// Adds ½·max(0, normalᵀx − bound)² to the cost.
#[derive(Clone, Debug)]
pub(in crate::mpc) struct SoftRow {
    pub normal: Vec<f64>,
    pub bound: f64,
}

/// Returns whether x is a solution.
pub(in crate::mpc) fn solve_with_clarabel(qp: &BoxQp, soft: &[SoftRow], x: &mut [f64]) -> bool {
    let size = x.len();
    let free: Vec<usize> = (0..size).filter(|&i| qp.lower[i] < qp.upper[i]).collect();
    x.fill(0.0);
    if free.is_empty() {
        return true;
    }
    let (mut p, mut a) = (Columns::new(), Columns::new());
    let mut b: Vec<f64> = soft.iter().map(|row| row.bound).collect();
    for (column, &i) in free.iter().enumerate() {
        p.push(free[..=column].iter().map(|j| qp.hessian[i * size + j]).enumerate());
        let mut entries: Vec<_> = soft.iter().map(|row| row.normal[i]).enumerate().collect();
        for (sign, bound) in [(1.0, qp.upper[i]), (-1.0, qp.lower[i])] {
            if bound.is_finite() {
                entries.push((b.len(), sign));
                b.push(sign * bound);
            }
        }
        a.push(entries);
    }
    for row in 0..soft.len() {
        p.push([(free.len() + row, 1.0)]);
        a.push([(row, -1.0)]);
    }
    let q: Vec<f64> = free.iter().map(|&i| qp.gradient[i]).chain(soft.iter().map(|_| 0.0)).collect();
    let settings = DefaultSettings { verbose: false, ..DefaultSettings::default() };
    let cones = [NonnegativeConeT(b.len())];
    let Ok(mut solver) = DefaultSolver::new(&p.finish(q.len()), &q, &a.finish(b.len()), &b, &cones, settings)
    else {
        return false;
    };
    solver.solve();
    for (&i, value) in free.iter().zip(&solver.solution.x) {
        x[i] = value.clamp(qp.lower[i], qp.upper[i]);
    }
    matches!(solver.solution.status, SolverStatus::Solved | SolverStatus::AlmostSolved)
        && x.iter().all(|x| x.is_finite())
}

/// Builds a sparse matrix column by column.
struct Columns {
    starts: Vec<usize>,
    rows: Vec<usize>,
    values: Vec<f64>,
}

impl Columns {
    fn new() -> Self {
        Self { starts: vec![0], rows: Vec::new(), values: Vec::new() }
    }

    fn push(&mut self, entries: impl IntoIterator<Item = (usize, f64)>) {
        for (row, value) in entries.into_iter().filter(|&(_, value)| value != 0.0) {
            self.rows.push(row);
            self.values.push(value);
        }
        self.starts.push(self.rows.len());
    }

    fn finish(self, height: usize) -> CscMatrix<f64> {
        CscMatrix::new(height, self.starts.len() - 1, self.starts, self.rows, self.values)
    }
}
