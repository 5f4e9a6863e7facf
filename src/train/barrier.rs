//! A penalty that keeps ψ from collapsing.
//!
//! Alone, the lifting loss is least when ψ is constant or repeats the states. The penalty is
//! tr Cov(ψ) − log det Cov(ψ | x) − q for q observables. It is near zero for outputs of unit spread
//! that are uncorrelated with each other and with x, and grows steeply as one becomes redundant.

use nalgebra::{Cholesky, DMatrix};

use super::batch::{Batch, Lanes};

/// Added to the variances, as states may be constant or sum to zero.
const JITTER: f64 = 1e-5;

#[derive(Clone, Debug)]
pub(super) struct Barrier {
    states: usize,
    /// [x, ψ] less its mean over the batch.
    centred: Batch,
    solved: Batch,
}

impl Barrier {
    pub fn new(batch: usize, states: usize, observables: usize) -> Self {
        let centred = Batch::new(batch, states + observables);
        Self { states, solved: centred.clone(), centred }
    }

    /// Returns `weight` times the penalty for regressors that begin [1, x, ψ], and adds its
    /// gradients to those of ψ.
    pub fn apply(&mut self, weight: f64, regressors: &Batch, gradients: &mut Batch) -> f64 {
        let (size, batch) = (self.centred.width(), self.centred.batch() as f64);
        for entry in 0..size {
            let mean =
                regressors.tiles().fold(Lanes::default(), |sum, tile| sum + tile[1 + entry]).sum() / batch;
            for (centred, tile) in self.centred.tiles_mut().zip(regressors.tiles()) {
                centred[entry] = tile[1 + entry] - Lanes::splat(mean);
            }
        }
        let mut covariance = DMatrix::from_diagonal_element(size, size, JITTER * batch);
        self.centred.add_outer_products(&self.centred, covariance.as_mut_slice());
        covariance /= batch;
        let trace: f64 = (self.states..size).map(|entry| covariance[(entry, entry)] - 1.0).sum();
        let Some(factor) = Cholesky::new(covariance) else {
            return f64::NAN;
        };
        // With x first, the factor's last block is that of the conditional covariance.
        let log_root: f64 =
            (self.states..size).map(|entry| libm::log(factor.l_dirty()[(entry, entry)])).sum();
        self.solved.set_product(size, factor.inverse().as_slice(), &self.centred);
        for ((gradients, centred), solved) in
            gradients.tiles_mut().zip(self.centred.tiles()).zip(self.solved.tiles())
        {
            for (gradient, entry) in gradients.iter_mut().zip(self.states..) {
                *gradient += (centred[entry] - solved[entry]) * (2.0 * weight / batch);
            }
        }
        weight * (trace - 2.0 * log_root)
    }
}
