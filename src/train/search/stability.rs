//! How fast a candidate's free response grows, and the least change that stops it.

use nalgebra::{Cholesky, DMatrix};

use super::layout::Layout;
use crate::math::{dot, product};
use crate::model::Form;
use crate::train::samples::Samples;

/// The most growth per step that counts as none. It leaves room for a chain of integrators.
pub(super) const TOLERATED: f64 = 1e-5;
/// The growth is that of M^K with K = 2^SQUARINGS.
const SQUARINGS: i32 = 23;
/// The gradient's Gramians sum over 2^DOUBLINGS steps.
const DOUBLINGS: usize = 13;
const MAX_PROJECTIONS: usize = 30;
/// With more inputs than this, each is taken to its ends alone, and all of them together.
const MAX_COMBINED_INPUTS: usize = 3;

/// The stability of z′ = (A + Σ uⱼBⱼ)z, with the input held at each of some values.
#[derive(Clone, Debug)]
pub(super) struct Stability {
    layout: Layout,
    held_inputs: Vec<Vec<f64>>,
}

impl Stability {
    /// A bilinear model is checked at each combination of its inputs' least, mean and greatest values.
    pub fn new(layout: Layout, samples: &Samples) -> Self {
        let m = if layout.form == Form::Bilinear { layout.inputs } else { 0 };
        let ends = |input: usize| {
            let values = samples.training.iter().cloned().flatten().map(|row| samples.input(row)[input]);
            values.fold([0.0_f64; 2], |[low, high], value| [low.min(value), high.max(value)])
        };
        let ends: Vec<[f64; 2]> = (0..m).map(ends).collect();
        let mut held_inputs = vec![vec![0.0; m]];
        for (input, ends) in ends.iter().enumerate() {
            for base in 0..if m <= MAX_COMBINED_INPUTS { held_inputs.len() } else { 1 } {
                for &end in ends {
                    let mut held = held_inputs[base].clone();
                    held[input] = end;
                    held_inputs.push(held);
                }
            }
        }
        if m > MAX_COMBINED_INPUTS {
            held_inputs.extend([0, 1].map(|side| ends.iter().map(|ends| ends[side]).collect()));
        }
        Self { layout, held_inputs }
    }

    /// The number of held inputs.
    pub fn cases(&self) -> usize {
        self.held_inputs.len()
    }

    /// The matrix that steps x, ψ and the past states. The past inputs die out by themselves.
    fn transition(&self, change: &DMatrix<f64>, case: usize) -> DMatrix<f64> {
        let Layout { states, inputs, .. } = self.layout;
        let (moving, size) = (self.layout.moving(), self.layout.past_states().end - 1);
        DMatrix::from_fn(size, size, |row, column| {
            if row >= moving {
                return f64::from(column == if row < moving + states { row - moving } else { row - states });
            }
            let first_product = self.layout.lifted() + (1 + column) * inputs;
            let products =
                self.held_inputs[case].iter().zip(first_product..).map(|(u, at)| u * change[(row, at)]);
            f64::from(row == column) + change[(row, 1 + column)] + products.sum::<f64>()
        })
    }

    /// The logarithm of the spectral radius, as log‖M^K‖/K for a large K.
    pub fn growth(&self, change: &DMatrix<f64>, case: usize) -> f64 {
        let (mut power, mut growth, mut share) = (self.transition(change, case), 0.0, 1.0);
        for _ in 0..=SQUARINGS {
            let norm = dot(power.as_slice(), power.as_slice()).sqrt();
            if norm == 0.0 || !norm.is_finite() {
                return if norm == 0.0 { f64::NEG_INFINITY } else { f64::INFINITY };
            }
            growth += share * libm::log(norm);
            // This bounds the radius from above, so a clear decay needs no closer look.
            if growth < -1e-3 {
                break;
            }
            share /= 2.0;
            power *= 1.0 / norm;
            power = product(&power, &power);
        }
        growth
    }

    /// The case that grows fastest, and its growth.
    pub fn worst(&self, change: &DMatrix<f64>) -> (usize, f64) {
        let growths = (0..self.cases()).map(|case| (case, self.growth(change, case)));
        growths.max_by(|a, b| a.1.total_cmp(&b.1)).unwrap_or_default()
    }

    /// The gradient of a case's `growth` with respect to D.
    ///
    /// Scaled to radius 1, M has Gramians X = Σ MᵏMᵏᵀ and Y = Σ MᵏᵀMᵏ in which only its largest
    /// eigenvalues count. The gradient then lies along YMX, and its product with M is 1.
    pub fn gradient(&self, change: &DMatrix<f64>, case: usize, growth: f64) -> DMatrix<f64> {
        let matrix = self.transition(change, case);
        let mut power = &matrix * libm::exp(-growth);
        let [mut x, mut y] = [(); 2].map(|()| DMatrix::identity(matrix.nrows(), matrix.nrows()));
        for _ in 0..DOUBLINGS {
            let transposed = power.transpose();
            x += product(&product(&power, &x), &transposed);
            y += product(&product(&transposed, &y), &power);
            power = product(&power, &power);
        }
        let along = product(&product(&y, &matrix), &x);
        let along = &along / dot(along.as_slice(), matrix.as_slice());
        let mut gradient = DMatrix::zeros(change.nrows(), change.ncols());
        for (column, along) in along.rows(0, change.nrows()).column_iter().enumerate() {
            gradient.set_column(1 + column, &along);
            for (u, at) in
                self.held_inputs[case].iter().zip(self.layout.lifted() + (1 + column) * self.layout.inputs..)
            {
                gradient.set_column(at, &(along * *u));
            }
        }
        gradient
    }

    /// The stable D that changes one step's predictions least, given the regressors' `root` and the
    /// variance that each row's change is measured against.
    pub fn nearest(
        &self,
        change: DMatrix<f64>,
        root: &DMatrix<f64>,
        variances: &[f64],
    ) -> Option<DMatrix<f64>> {
        // What the data never explore must not come for free.
        let jitter = DMatrix::from_diagonal_element(root.nrows(), root.nrows(), 1e-9);
        let gram = Cholesky::new(product(&root.transpose(), root) + jitter)?;
        let variances = DMatrix::from_diagonal(&variances.to_vec().into());
        self.project(change, |gradient| gram.solve(&product(&variances, gradient).transpose()).transpose())
    }

    /// Moves D until nothing grows, by Newton steps that are shortest in the caller's metric.
    /// `inverse_metric` turns a gradient into a direction. Gives `None` if that fails.
    pub fn project(
        &self,
        mut change: DMatrix<f64>,
        inverse_metric: impl Fn(&DMatrix<f64>) -> DMatrix<f64>,
    ) -> Option<DMatrix<f64>> {
        for _ in 0..MAX_PROJECTIONS * self.cases().min(3) {
            let (case, growth) = self.worst(&change);
            if growth <= TOLERATED || !growth.is_finite() {
                return (growth <= TOLERATED).then_some(change);
            }
            let gradient = self.gradient(&change, case, growth);
            let direction = inverse_metric(&gradient);
            change -= &direction * ((growth + TOLERATED) / dot(direction.as_slice(), gradient.as_slice()));
        }
        None
    }
}
