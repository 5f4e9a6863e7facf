//! The matrices that step the lifted state.

use nalgebra::{DMatrix, DMatrixViewMut};
use serde::{Deserialize, Serialize};

use crate::math::{add_product, add_scaled};

/// How the input enters the lifted dynamics.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[cfg_attr(feature = "cli", derive(clap::ValueEnum))]
pub enum Form {
    /// z′ = Az + Bu
    #[default]
    Linear,
    /// z′ = Az + B(z ⊗ u)
    Bilinear,
}

impl Form {
    /// The name in scenarios and model files.
    pub fn name(self) -> &'static str {
        match self {
            Self::Linear => "linear",
            Self::Bilinear => "bilinear",
        }
    }

    /// The number of columns of B.
    pub(crate) fn input_terms(self, lifted: usize, inputs: usize) -> usize {
        match self {
            Self::Linear => inputs,
            Self::Bilinear => lifted * inputs,
        }
    }

    /// Writes what [A B] multiplies: z, then u or z ⊗ u.
    #[inline(always)]
    pub(crate) fn regressor(self, z: &[f64], u: &[f64], out: &mut [f64]) {
        let (lifted, terms) = out.split_at_mut(z.len());
        lifted.copy_from_slice(z);
        // z starts with 1, so the linear terms are the first block of z ⊗ u.
        for (block, z) in terms.chunks_exact_mut(u.len().max(1)).zip(z) {
            for (term, u) in block.iter_mut().zip(u) {
                *term = z * u;
            }
        }
    }
}

/// A and B, on standardised states and inputs. Adapters change a copy of the model's.
#[derive(Clone, Debug, PartialEq)]
pub struct Dynamics {
    pub(crate) form: Form,
    pub(crate) a: DMatrix<f64>,
    pub(crate) b: DMatrix<f64>,
}

impl Dynamics {
    /// Linear or bilinear.
    pub fn form(&self) -> Form {
        self.form
    }

    /// A. Its first row keeps the constant at 1, and its first column is the offset.
    pub fn a(&self) -> &DMatrix<f64> {
        &self.a
    }

    /// B. In the bilinear form with m inputs, column i·m + j multiplies zᵢ·uⱼ.
    pub fn b(&self) -> &DMatrix<f64> {
        &self.b
    }

    /// A, for an adapter to correct. Leave its first row as it is.
    pub fn a_mut(&mut self) -> DMatrixViewMut<'_, f64> {
        self.a.as_view_mut()
    }

    /// B, for an adapter to correct. Leave its first row as it is.
    pub fn b_mut(&mut self) -> DMatrixViewMut<'_, f64> {
        self.b.as_view_mut()
    }

    /// Writes z′ for a standardised input.
    ///
    /// # Panics
    /// Unless `z` and `next` are as long as the lifted state, and `u` has one entry for each input.
    #[inline(always)]
    pub fn predict(&self, z: &[f64], u: &[f64], next: &mut [f64]) {
        let lifted = self.a.nrows();
        assert!(
            z.len() == lifted && next.len() == lifted,
            "`z` and `next` must be as long as the lifted state"
        );
        assert!(
            self.form.input_terms(lifted, u.len()) == self.b.ncols(),
            "`u` must have one entry for each input"
        );
        next.fill(0.0);
        add_product(next, self.a.as_slice(), z);
        let mut columns = self.b.as_slice().chunks_exact(self.b.nrows());
        // A linear B runs out after the block of z₀ = 1.
        for z in z {
            for (u, column) in u.iter().zip(&mut columns) {
                add_scaled(next, z * u, column);
            }
        }
    }
}
