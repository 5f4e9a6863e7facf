//! The general solver: Clarabel's interior-point method.

use clarabel::algebra::CscMatrix;
use clarabel::solver::{DefaultSettings, DefaultSolver, IPSolver, NonnegativeConeT, SolverStatus};

use super::program::Qp;
use super::soft::Side;
use crate::math::all_finite;

/// Clarabel's own default, on the duality gap.
const TOLERANCE: f64 = 1e-8;

/// Adds ½·max(0, normalᵀx − bound)² to the cost: one side of a soft row.
struct Penalty {
    normal: Vec<f64>,
    bound: f64,
}

/// Returns whether `x` is a solution.
pub(in crate::control::mpc) fn solve_with_clarabel(qp: &Qp, x: &mut [f64]) -> bool {
    solve_to_tolerance(qp, TOLERANCE, x)
}

/// A limit that a solution respects costs nothing, so leaving it out changes nothing. Limits are
/// added until a solution passes none that was left out, which keeps the problem small.
pub(super) fn solve_to_tolerance(qp: &Qp, tolerance: f64, x: &mut [f64]) -> bool {
    let (mut values, mut included, mut penalties) = (vec![0.0; qp.soft.count()], Vec::new(), Vec::new());
    let mut is_solved = false;
    loop {
        for (row, &value) in values.iter().enumerate() {
            let side = qp.soft.side(row, value);
            if let Some(limit) = qp.soft.limit(row, side).filter(|_| !included.contains(&(row, side))) {
                let sign = if side == Side::Above { 1.0 } else { -1.0 };
                let normal = qp.soft.normal(row).map(|entry| sign * entry).collect();
                penalties.push(Penalty { normal, bound: sign * limit });
                included.push((row, side));
                is_solved = false;
            }
        }
        if is_solved || !solve_with_penalties(qp, &penalties, tolerance, x) {
            return is_solved;
        }
        qp.soft.write_values(x, &mut values);
        is_solved = true;
    }
}

fn solve_with_penalties(qp: &Qp, soft: &[Penalty], tolerance: f64, x: &mut [f64]) -> bool {
    x.fill(0.0);
    let scaling = Scaling::new(qp);
    if scaling.variables.is_empty() {
        return true;
    }
    let settings = DefaultSettings {
        verbose: false,
        tol_gap_abs: tolerance,
        tol_gap_rel: tolerance,
        // The problem is feasible and bounded by construction, so a certificate could only be false.
        tol_infeas_abs: 0.0,
        tol_infeas_rel: 0.0,
        ..DefaultSettings::default()
    };
    let (p, q) = scaling.objective(qp, soft.len());
    let (a, b) = scaling.constraints(qp, soft);
    let Ok(mut solver) = DefaultSolver::new(&p, &q, &a, &b, &[NonnegativeConeT(b.len())], settings) else {
        return false;
    };
    solver.solve();
    for (&(i, unit), value) in scaling.variables.iter().zip(&solver.solution.x) {
        x[i] = (unit * value).clamp(qp.lower[i], qp.upper[i]);
    }
    matches!(solver.solution.status, SolverStatus::Solved | SolverStatus::AlmostSolved) && all_finite(x)
}

/// Clarabel's view of the problem: the variables that have room to move, scaled to unit curvature,
/// then one slack for each soft row. Its own equilibration stops at factors of 10⁴.
struct Scaling {
    /// The index of each variable, and the change in it that Clarabel sees as 1.
    variables: Vec<(usize, f64)>,
    /// The cost that Clarabel sees as 1: the least curvature, so that the flattest variable is
    /// still found to the tolerance.
    cost: f64,
}

impl Scaling {
    fn new(qp: &Qp) -> Self {
        let movable = (0..qp.lower.len()).filter(|&i| qp.lower[i] < qp.upper[i]);
        let curvatures = movable.map(|i| (i, qp.hessian[(i, i)]));
        let positive =
            curvatures.clone().map(|(_, curvature)| curvature).filter(|&curvature| curvature > 0.0);
        let cost = positive.reduce(f64::min).unwrap_or(1.0);
        Self {
            variables: curvatures.map(|(i, curvature)| (i, (cost / curvature.max(cost)).sqrt())).collect(),
            cost,
        }
    }

    /// The upper triangle of P, and q.
    fn objective(&self, qp: &Qp, slacks: usize) -> (CscMatrix<f64>, Vec<f64>) {
        let size = self.variables.len() + slacks;
        let mut p = Columns::new();
        for (column, &(i, unit)) in self.variables.iter().enumerate() {
            let above = self.variables[..=column].iter();
            p.push(above.map(|&(j, other)| qp.hessian[(i, j)] * unit * other / self.cost).enumerate());
        }
        for slack in self.variables.len()..size {
            p.push([(slack, 1.0)]);
        }
        let mut q: Vec<f64> =
            self.variables.iter().map(|&(i, unit)| qp.gradient[i] * unit / self.cost).collect();
        q.resize(size, 0.0);
        (p.finish(size), q)
    }

    /// A and b of Ax ≤ b: the soft rows, each less its slack, then the finite bounds.
    fn constraints(&self, qp: &Qp, soft: &[Penalty]) -> (CscMatrix<f64>, Vec<f64>) {
        let slack_unit = self.cost.sqrt();
        let mut a = Columns::new();
        let mut b: Vec<f64> = soft.iter().map(|row| row.bound / slack_unit).collect();
        for &(i, unit) in &self.variables {
            let normals = soft.iter().map(|row| row.normal[i] * unit / slack_unit);
            let mut entries: Vec<_> = normals.enumerate().collect();
            for (sign, bound) in [(1.0, qp.upper[i]), (-1.0, qp.lower[i])] {
                if bound.is_finite() {
                    entries.push((b.len(), sign));
                    b.push(sign * bound / unit);
                }
            }
            a.push(entries);
        }
        for row in 0..soft.len() {
            a.push([(row, -1.0)]);
        }
        (a.finish(b.len()), b)
    }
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
