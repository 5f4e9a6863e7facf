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
