//! The coordinates that a lifted candidate is trained in.
//!
//! Neighbouring lags nearly repeat each other, and what counts is their small difference. With
//! D = D₀ + S·Φ·W, where W whitens the regressors and S sizes each row, one learning rate suits all of Φ.

use nalgebra::DMatrix;

use super::arx::{Arx, for_each_pair};
use super::folds::Part;
use super::layout::Layout;
use crate::math::{LeastSquares, product};
use crate::model::Form;
use crate::train::samples::Samples;

/// How much of itself each observable keeps over a step at the start, from the first to the last.
const MEMORIES: [f64; 2] = [0.5, 0.97];
/// The size of ψ's rows of S, times √(1 − memory). A state's is its ARX residual.
const PSI_SCALE: f64 = 0.1;
const WHITENING_PAIRS: usize = 4096;

pub(super) struct Coordinates {
    /// D₀: the ARX model, and a ψ that fades without effect on it.
    first: DMatrix<f64>,
    row_scales: DMatrix<f64>,
    whitening: DMatrix<f64>,
    /// From z to the network's inputs: the states and the past, whitened.
    pub features: DMatrix<f64>,
}

impl Coordinates {
    /// `layout` has the lags of `arx`.
    pub fn new(arx: &Arx, layout: Layout, samples: &Samples, part: &Part) -> Self {
        let (n, q) = (layout.states, layout.observables);
        let mut first = DMatrix::zeros(layout.moving(), layout.regressors());
        for (column, entries) in arx.change.column_iter().enumerate() {
            first.view_mut((0, if column > n { column + q } else { column }), (n, 1)).copy_from(&entries);
        }
        let variances = arx.residual_variances(samples, part);
        let mut scales: Vec<f64> = variances.iter().map(|variance| variance.sqrt()).collect();
        for output in 0..q {
            let memory = MEMORIES[0] + (MEMORIES[1] - MEMORIES[0]) * output as f64 / (q.max(2) - 1) as f64;
            first[(n + output, 1 + n + output)] = memory - 1.0;
            scales.push(PSI_SCALE * (1.0 - memory).sqrt());
        }
        let whitening =
            whitening(layout, samples, part, variances.into_iter().fold(1.0, f64::min).max(1e-10));
        // It is triangular, so its top left corner whitens z alone.
        let features = whitening.view((0, 0), (layout.lifted(), layout.lifted())).into_owned();
        let features = features.remove_rows(1 + n, q).remove_row(0);
        Self { first, row_scales: DMatrix::from_diagonal(&scales.into()), whitening, features }
    }

    /// D, from Φ by columns.
    pub fn change(&self, phi: &[f64]) -> DMatrix<f64> {
        &self.first
            + self.unwhitened(&DMatrix::from_column_slice(self.first.nrows(), self.first.ncols(), phi))
    }

    /// From a move of Φ to that of D.
    pub fn unwhitened(&self, phi: &DMatrix<f64>) -> DMatrix<f64> {
        product(&product(&self.row_scales, phi), &self.whitening)
    }

    /// From a gradient with respect to D to that with respect to Φ.
    pub fn whitened(&self, gradient: &DMatrix<f64>) -> DMatrix<f64> {
        product(&self.whitening, &product(&self.row_scales, gradient).transpose()).transpose()
    }
}

/// The lower triangular W. It brings the differences between the states' samples to unit size, as far
/// as they exceed `noise`. It magnifies nothing else: those between a smooth input's samples would
/// only let the model learn the log by heart.
fn whitening(layout: Layout, samples: &Samples, part: &Part, noise: f64) -> DMatrix<f64> {
    let is_magnified = |column: usize| match column.checked_sub(layout.lifted()) {
        None => column <= layout.states || layout.past_states().contains(&column),
        Some(term) => layout.form == Form::Bilinear && (1..=layout.states).contains(&(term / layout.inputs)),
    };
    let penalties: Vec<f64> =
        (0..layout.regressors()).map(|column| if is_magnified(column) { noise } else { 1.0 }).collect();
    let pairs = part.starts(layout.lags.reach(), 1).count().min(WHITENING_PAIRS);
    let mut moments = LeastSquares::new(&penalties, 0, pairs);
    for_each_pair(layout, samples, part, pairs, |regressor, _| moments.add(regressor, &[]));
    let mut whitening = DMatrix::identity(penalties.len(), penalties.len());
    moments.root().tr_solve_upper_triangular_mut(&mut whitening);
    whitening
}
