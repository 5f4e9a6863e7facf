//! Dense vector kernels.

const LANES: usize = 4;

/// y += factor·x
#[inline(always)]
pub(crate) fn add_scaled(y: &mut [f64], factor: f64, x: &[f64]) {
    for (y, x) in y.iter_mut().zip(x) {
        *y += factor * x;
    }
}

/// xᵀy for slices of one length, summed in four lanes whatever the vector width.
#[inline(always)]
pub(crate) fn dot(x: &[f64], y: &[f64]) -> f64 {
    let (x_blocks, x_rest) = x.as_chunks::<LANES>();
    let (y_blocks, y_rest) = y.as_chunks::<LANES>();
    let mut lanes = [0.0; LANES];
    for (x, y) in x_blocks.iter().zip(y_blocks) {
        for lane in 0..LANES {
            lanes[lane] += x[lane] * y[lane];
        }
    }
    let sum = (lanes[0] + lanes[2]) + (lanes[1] + lanes[3]);
    x_rest.iter().zip(y_rest).fold(sum, |sum, (x, y)| sum + x * y)
}

/// y += M·x, where M has `y.len()` rows. Each entry sums its columns from left to right.
#[inline(always)]
pub(crate) fn add_product(y: &mut [f64], matrix: &[f64], x: &[f64]) {
    let mut row = 0;
    row = add_row_blocks::<16>(y, matrix, x, row);
    row = add_row_blocks::<8>(y, matrix, x, row);
    row = add_row_blocks::<4>(y, matrix, x, row);
    row = add_row_blocks::<2>(y, matrix, x, row);
    add_row_blocks::<1>(y, matrix, x, row);
}

/// Works on `N` rows at a time, whose sums stay in registers. Returns the first row left over.
#[inline(always)]
fn add_row_blocks<const N: usize>(y: &mut [f64], matrix: &[f64], x: &[f64], mut row: usize) -> usize {
    let rows = y.len();
    while row + N <= rows {
        let mut sums = [0.0; N];
        sums.copy_from_slice(&y[row..row + N]);
        for (column, &factor) in x.iter().enumerate() {
            add_scaled(&mut sums, factor, &matrix[column * rows + row..][..N]);
        }
        y[row..row + N].copy_from_slice(&sums);
        row += N;
    }
    row
}
