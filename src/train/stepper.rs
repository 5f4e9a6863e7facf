//! The regressor r(z, u) in z′ = z + D·r(z, u), and its adjoint.
//!
//! D is [A − I, B] without the constant's row.

use nalgebra::DMatrix;

use super::batch::{Batch, Lanes};
use crate::model::{Form, remove_shifts};

/// The sizes and symmetries of the lifted dynamics.
#[derive(Clone, Debug)]
pub(super) struct Stepper {
    pub form: Form,
    pub states: usize,
    pub observables: usize,
    pub inputs: usize,
    pub shift_groups: Vec<Vec<usize>>,
}

impl Stepper {
    /// The length of z.
    pub fn lifted(&self) -> usize {
        1 + self.moving()
    }

    /// The entries of z other than the constant: the rows of D.
    pub fn moving(&self) -> usize {
        self.states + self.observables
    }

    /// The columns of D.
    pub fn regressors(&self) -> usize {
        self.lifted() + self.form.input_terms(self.lifted(), self.inputs)
    }

    /// Where each copy of z lies in the regressor, as the place of its constant and its stride:
    /// z itself, then in the bilinear form z·uⱼ for each input.
    fn copies(&self) -> impl Iterator<Item = (usize, usize)> + use<> {
        let (lifted, inputs) = (self.lifted(), self.inputs);
        let products = if self.form == Form::Bilinear { inputs } else { 0 };
        std::iter::once((0, 1)).chain((0..products).map(move |input| (lifted + input, inputs)))
    }

    /// Writes the regressor of one sample, and leaves `z` without its shifts.
    pub fn regressor(&self, z: &mut [f64], u: &[f64], regressor: &mut [f64]) {
        remove_shifts(&self.shift_groups, z);
        self.form.regressor(z, u, regressor);
    }

    /// Writes the regressors of a batch from the moving entries of z.
    pub fn regress(&self, moving: &Batch, inputs: &Batch, regressors: &mut Batch) {
        for ((regressor, moving), u) in regressors.tiles_mut().zip(moving.tiles()).zip(inputs.tiles()) {
            let (z, terms) = regressor.split_at_mut(self.lifted());
            z[1..].copy_from_slice(moving);
            self.centre_groups(&mut z[1..]);
            for (block, &z) in terms.chunks_exact_mut(self.inputs.max(1)).zip(&*z) {
                for (term, &u) in block.iter_mut().zip(u) {
                    *term = z * u;
                }
            }
        }
    }

    /// Adds to the gradients of z's moving entries what the regressors' gradients imply.
    pub fn add_adjoint(&self, regressor_gradients: &mut Batch, inputs: &Batch, gradients: &mut Batch) {
        for ((regressor, u), gradients) in
            regressor_gradients.tiles_mut().zip(inputs.tiles()).zip(gradients.tiles_mut())
        {
            let (z, terms) = regressor.split_at_mut(self.lifted());
            for (block, z) in terms.chunks_exact(self.inputs.max(1)).zip(&mut *z) {
                for (&term, &u) in block.iter().zip(u) {
                    *z += term * u;
                }
            }
            // Centring is symmetric, so it is its own adjoint.
            self.centre_groups(&mut z[1..]);
            for (gradient, &change) in gradients.iter_mut().zip(&z[1..]) {
                *gradient += change;
            }
        }
    }

    /// The same dynamics as `change`, once each observable has become (ψ − mean)/spread.
    pub fn restandardised(&self, mut change: DMatrix<f64>, moments: &[(f64, f64)]) -> DMatrix<f64> {
        for (output, &(mean, spread)) in moments.iter().enumerate() {
            let entry = 1 + self.states + output;
            for (constant, stride) in self.copies() {
                let (mut offset, mut column) =
                    change.columns_range_pair_mut(constant, constant + entry * stride);
                offset.axpy(mean, &column, 1.0);
                column *= spread;
            }
            change.row_mut(entry - 1).unscale_mut(spread);
        }
        change
    }

    /// A and B, which act on z itself: the removal of shifts is folded into them.
    pub fn matrices(&self, change: DMatrix<f64>) -> (DMatrix<f64>, DMatrix<f64>) {
        let lifted = self.lifted();
        let mut both = change.insert_row(0, 0.0);
        for mut row in both.row_iter_mut() {
            for (constant, stride) in self.copies() {
                let mut copy: Vec<f64> = (0..lifted).map(|entry| row[constant + entry * stride]).collect();
                remove_shifts(&self.shift_groups, &mut copy);
                copy.into_iter()
                    .enumerate()
                    .for_each(|(entry, value)| row[constant + entry * stride] = value);
            }
        }
        let a = both.columns_range(..lifted) + DMatrix::identity(lifted, lifted);
        (a, both.columns_range(lifted..).into_owned())
    }

    fn centre_groups(&self, states: &mut [Lanes]) {
        for group in &self.shift_groups {
            let sum = group.iter().fold(Lanes::default(), |sum, &state| sum + states[state]);
            for &state in group {
                states[state] = states[state] - sum * (1.0 / group.len() as f64);
            }
        }
    }
}
