//! Ridge regression by a running QR factorisation.
//!
//! The normal equations would square the condition number, which is large when episodes lie far
//! apart or states nearly repeat each other.

use nalgebra::DMatrix;

use super::{add_scaled, dot, vectorised};

/// Samples folded into the factor at a time.
const BLOCK: usize = 64;
/// Keeps coefficients that the data do not determine near zero.
const LEAST_PENALTY: f64 = 1e-16;

/// Finds the M that minimises Σ ‖target − M·regressor‖², in memory that does not grow with the sum.
pub(crate) struct LeastSquares {
    /// [R QᵀY]: a row for each regressor, a column for each regressor and target.
    factor: DMatrix<f64>,
    pending: Vec<[f64; BLOCK]>,
    filled: usize,
    samples: usize,
}

impl LeastSquares {
    /// Each regressor has its own penalty, which counts once for each of the `samples`.
    pub fn new(penalties: &[f64], targets: usize, samples: usize) -> Self {
        let columns = penalties.len() + targets;
        let mut factor = DMatrix::zeros(penalties.len(), columns);
        for (index, penalty) in penalties.iter().enumerate() {
            factor[(index, index)] = (penalty.max(LEAST_PENALTY) * samples as f64).sqrt();
        }
        Self { factor, pending: vec![[0.0; BLOCK]; columns], filled: 0, samples }
    }

    pub fn add(&mut self, regressor: &[f64], target: &[f64]) {
        for (column, &value) in self.pending.iter_mut().zip(regressor.iter().chain(target)) {
            column[self.filled] = value;
        }
        self.filled += 1;
        if self.filled == BLOCK {
            self.fold();
        }
    }

    /// Zeroes the pending samples with one Householder reflection for each regressor.
    fn fold(&mut self) {
        vectorised(
            #[inline(always)]
            || {
                for pivot in 0..self.factor.nrows() {
                    let (done, rest) = self.pending.split_at_mut(pivot + 1);
                    let tail = &done[pivot];
                    let diagonal = self.factor[(pivot, pivot)];
                    let reflected = -(diagonal * diagonal + dot(tail, tail)).sqrt().copysign(diagonal);
                    let head = diagonal - reflected;
                    self.factor[(pivot, pivot)] = reflected;
                    for (offset, column) in rest.iter_mut().enumerate() {
                        let entry = &mut self.factor[(pivot, pivot + 1 + offset)];
                        let share = (head * *entry + dot(tail, column)) / (reflected * head);
                        *entry += share * head;
                        add_scaled(column, share, tail);
                    }
                }
            },
        );
        self.pending.fill([0.0; BLOCK]);
        self.filled = 0;
    }

    /// The upper triangular R for which RᵀR is the regressors' mean square, with the penalties.
    pub fn root(&mut self) -> DMatrix<f64> {
        self.fold();
        self.factor.columns_range(..self.factor.nrows()) / (self.samples as f64).sqrt()
    }

    /// M, with a row for each target.
    pub fn solve(mut self) -> DMatrix<f64> {
        self.fold();
        let regressors = self.factor.nrows();
        let mut solution = self.factor.columns_range(regressors..).into_owned();
        // The penalties keep the diagonal from zero.
        self.factor.columns_range(..regressors).solve_upper_triangular_mut(&mut solution);
        solution.transpose()
    }
}
