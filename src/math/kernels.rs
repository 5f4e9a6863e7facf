//! Dense vector kernels.

use super::packed::STEP;
use super::simd::uses_avx2;
use super::{Packed, update};

/// The numbers in one AVX2 register, or in two of simd128.
pub(crate) const LANES: usize = 4;

/// y += factor·x, for slices of one length.
#[inline(always)]
pub(crate) fn add_scaled(y: &mut [f64], factor: f64, x: &[f64]) {
    update(y, x, |y, x| y + x * factor);
}

/// out = y + factor·x, for slices of one length.
#[inline(always)]
pub(crate) fn write_scaled_sum(out: &mut [f64], y: &[f64], factor: f64, x: &[f64]) {
    debug_assert!(out.len() == y.len() && out.len() == x.len());
    let (out_blocks, out_rest) = out.as_chunks_mut::<STEP>();
    let ((y_blocks, y_rest), (x_blocks, x_rest)) = (y.as_chunks(), x.as_chunks());
    for ((out, y), x) in out_blocks.iter_mut().zip(y_blocks).zip(x_blocks) {
        *out = (Packed(*y) + Packed(*x) * factor).0;
    }
    if let ([out], [y], [x]) = (out_rest, y_rest, x_rest) {
        *out = y + x * factor;
    }
}

/// xᵀy for slices of one length, summed in four lanes whatever the vector width.
#[inline(always)]
pub(crate) fn dot(x: &[f64], y: &[f64]) -> f64 {
    debug_assert_eq!(x.len(), y.len());
    let (x_blocks, x_rest) = x.as_chunks::<LANES>();
    let (y_blocks, y_rest) = y.as_chunks::<LANES>();
    let mut sums = Packed::ZERO;
    for (x, y) in x_blocks.iter().zip(y_blocks) {
        sums += Packed(*x) * Packed(*y);
    }
    let Packed(lanes) = sums;
    let sum = (lanes[0] + lanes[2]) + (lanes[1] + lanes[3]);
    x_rest.iter().zip(y_rest).fold(sum, |sum, (x, y)| sum + x * y)
}

/// y += M·x, where M has `y.len()` rows. Each entry sums its columns from left to right.
#[inline(always)]
pub(crate) fn add_product(y: &mut [f64], matrix: &[f64], x: &[f64]) {
    debug_assert_eq!(matrix.len(), y.len() * x.len());
    product::<true>(y, matrix, y.len(), x);
}

/// As [`add_product`], for the top `y.len()` rows of a matrix whose columns lie `stride` apart.
#[inline(always)]
pub(crate) fn add_strided_product(y: &mut [f64], matrix: &[f64], stride: usize, x: &[f64]) {
    product::<true>(y, matrix, stride, x);
}

/// y = M·x, where M has `y.len()` rows.
#[inline(always)]
pub(crate) fn write_product(y: &mut [f64], matrix: &[f64], x: &[f64]) {
    debug_assert_eq!(matrix.len(), y.len() * x.len());
    product::<false>(y, matrix, y.len(), x);
}

/// Y = M·X for a square M of the given `size`, with the same result as one column at a time.
#[inline(always)]
pub(crate) fn write_products(mut y: &mut [f64], matrix: &[f64], size: usize, mut x: &[f64]) {
    // Sixteen sums are too few to keep AVX2 busy, so two columns go together.
    while size == 16 && x.len() >= 32 && uses_avx2() {
        let (mut first, mut second) = (Packed::ZERO, Packed::ZERO);
        for (index, column) in matrix.as_chunks::<16>().0[..16].iter().enumerate() {
            first += Packed(*column) * x[index];
            second += Packed(*column) * x[16 + index];
        }
        y[..16].copy_from_slice(&first.0);
        y[16..32].copy_from_slice(&second.0);
        (y, x) = (&mut y[32..], &x[32..]);
    }
    while !x.is_empty() {
        write_product(&mut y[..size], matrix, &x[..size]);
        (y, x) = (&mut y[size..], &x[size..]);
    }
}

/// Inlining brings it under AVX2. In wasm that would only add to the download.
#[cfg_attr(not(target_arch = "wasm32"), inline(always))]
#[cfg_attr(target_arch = "wasm32", inline(never))]
fn product<const ADD: bool>(y: &mut [f64], matrix: &[f64], stride: usize, x: &[f64]) {
    let mut row = 0;
    row = row_blocks::<16, ADD>(y, matrix, stride, x, row);
    if row == y.len() {
        return;
    }
    row = row_blocks::<8, ADD>(y, matrix, stride, x, row);
    row = row_blocks::<4, ADD>(y, matrix, stride, x, row);
    row = row_blocks::<2, ADD>(y, matrix, stride, x, row);
    row_blocks::<1, ADD>(y, matrix, stride, x, row);
}

/// Works on `N` rows at a time, whose sums stay in registers. Returns the first row left over.
#[inline(always)]
fn row_blocks<const N: usize, const ADD: bool>(
    y: &mut [f64],
    matrix: &[f64],
    stride: usize,
    x: &[f64],
    mut row: usize,
) -> usize {
    while let Some(y) = y[row..].first_chunk_mut::<N>() {
        let mut sums = if ADD { Packed(*y) } else { Packed::ZERO };
        let mut start = row;
        for &factor in x {
            sums += Packed::read(matrix, start) * factor;
            start += stride;
        }
        *y = sums.0;
        row += N;
    }
    row
}

/// Whether no value is NaN or infinite. It never stops early, so that it vectorises natively.
#[inline(always)]
pub(crate) fn all_finite(values: &[f64]) -> bool {
    values.iter().fold(true, |finite, value| finite & value.is_finite())
}
