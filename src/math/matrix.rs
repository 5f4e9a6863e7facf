//! Products of small matrices. nalgebra's own may fuse multiplications with additions.

use nalgebra::DMatrix;

use super::{vectorised, write_product};

/// left·right
pub(crate) fn product(left: &DMatrix<f64>, right: &DMatrix<f64>) -> DMatrix<f64> {
    let mut result = DMatrix::zeros(left.nrows(), right.ncols());
    let columns = result
        .as_mut_slice()
        .chunks_exact_mut(left.nrows())
        .zip(right.as_slice().chunks_exact(right.nrows()));
    vectorised(
        #[inline(always)]
        || {
            for (result, right) in columns {
                write_product(result, left.as_slice(), right);
            }
        },
    );
    result
}

/// The size of the largest eigenvalue, to a few per cent, as ‖Mᵏ‖^(1/k) with k = 2¹⁰.
pub(crate) fn spectral_radius(matrix: &DMatrix<f64>) -> f64 {
    let (mut power, mut logarithm) = (matrix.clone(), 0.0);
    for squarings in 0..=10 {
        let size = power.amax();
        if size == 0.0 {
            return 0.0;
        }
        logarithm += libm::log(size) / f64::from(1 << squarings);
        power /= size;
        power = product(&power, &power);
    }
    libm::exp(logarithm)
}
