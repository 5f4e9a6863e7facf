//! Rounding a model, so that its file is quick to download.

use nalgebra::DMatrix;

use super::{Form, Model};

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
        let inputs = self.inputs.len();
        let mut sums_in_b = Vec::new();
        let sums_in_a: Vec<Vec<usize>> =
            self.shift_groups.iter().map(|group| group.iter().map(|state| 1 + state).collect()).collect();
        if self.dynamics.form == Form::Bilinear {
            for group in &sums_in_a {
                sums_in_b.extend((0..inputs).map(|input| group.iter().map(|z| z * inputs + input).collect()));
            }
        }
        round_keeping_sums(&mut self.dynamics.a, &sums_in_a);
        round_keeping_sums(&mut self.dynamics.b, &sums_in_b);
        self
    }
}

/// A model ignores a group's shift only while each row's sum over the group's columns is exactly 0 or 1.
fn round_keeping_sums(matrix: &mut DMatrix<f64>, groups: &[Vec<usize>]) {
    matrix.apply(|entry| *entry = rounded(*entry, MATRIX_GRID));
    for mut row in matrix.row_iter_mut() {
        for columns in groups {
            let sum: f64 = columns.iter().map(|&column| row[column]).sum();
            row[columns[0]] = rounded(row[columns[0]] + sum.round() - sum, MATRIX_GRID);
        }
    }
}

fn rounded(value: f64, grid: f64) -> f64 {
    // Adding zero turns −0 into 0.
    (value * grid).round() / grid + 0.0
}
