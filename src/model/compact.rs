//! Rounding a model, so that its file is quick to download.

use super::{Dynamics, Model};

/// Reciprocals of the steps that are rounded to. Both steps are far below the training error.
const NETWORK_GRID: f64 = 1e4;
const MATRIX_GRID: f64 = 1e7;

impl Model {
    /// The model with its network rounded to four decimals and its matrices to seven, which makes
    /// its file a third of the size.
    pub fn compact(mut self) -> Self {
        for layer in &mut self.lifting.layers {
            for weight in layer.weights.iter_mut().chain(&mut layer.bias) {
                *weight = rounded(*weight, NETWORK_GRID);
            }
        }
        let (sets, lifted) = (self.shifted_columns(), self.lifted_size());
        let Dynamics { a, b, .. } = &mut self.dynamics;
        a.iter_mut().chain(b.iter_mut()).for_each(|entry| *entry = rounded(*entry, MATRIX_GRID));
        // A model ignores a shift only while each row's sum over these columns is exactly 0 or 1.
        for set in sets {
            let (matrix, first) = if set[0] < lifted { (&mut *a, 0) } else { (&mut *b, lifted) };
            for mut row in matrix.row_iter_mut() {
                let sum: f64 = set.iter().map(|column| row[column - first]).sum();
                row[set[0] - first] = rounded(row[set[0] - first] + sum.round() - sum, MATRIX_GRID);
            }
        }
        self
    }
}

fn rounded(value: f64, grid: f64) -> f64 {
    // Adding zero turns −0 into 0.
    (value * grid).round() / grid + 0.0
}
