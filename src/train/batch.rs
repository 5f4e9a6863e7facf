//! Mini-batches, laid out so that one instruction works on several samples.

use std::slice::{ChunksExact, ChunksExactMut};

use crate::math::{Packed, tanh, unrolled, vectorised};

pub(super) const LANES: usize = 8;
/// How many sums of [`Lanes`] a product keeps in registers. With simd128 each takes twice as many as with AVX2.
const AT_ONCE: usize = if cfg!(target_feature = "simd128") { 2 } else { 4 };

/// One quantity for eight samples.
pub(super) type Lanes = Packed<LANES>;

/// A column-major matrix, read as it is or transposed.
#[derive(Clone, Copy)]
pub(super) struct MatrixView<'a> {
    values: &'a [f64],
    row_step: usize,
    column_step: usize,
}

impl<'a> MatrixView<'a> {
    #[inline(always)]
    pub fn new(values: &'a [f64], rows: usize) -> Self {
        Self { values, row_step: 1, column_step: rows }
    }

    #[inline(always)]
    pub fn transposed(self) -> Self {
        Self { row_step: self.column_step, column_step: self.row_step, ..self }
    }

    #[inline(always)]
    fn entry(self, row: usize, column: usize) -> f64 {
        self.values[row * self.row_step + column * self.column_step]
    }
}

/// A vector for each sample of a batch, stored as tiles of eight samples.
#[derive(Clone, Debug)]
pub(super) struct Batch {
    width: usize,
    cells: Vec<Lanes>,
}

impl Batch {
    /// A table of ones, so that an entry which is never written serves as the constant.
    pub fn new(batch: usize, width: usize) -> Self {
        Self { width, cells: vec![Lanes::splat(1.0); batch / LANES * width] }
    }

    pub fn width(&self) -> usize {
        self.width
    }

    /// The number of samples.
    pub fn batch(&self) -> usize {
        self.cells.len() / self.width * LANES
    }

    pub fn tiles(&self) -> ChunksExact<'_, Lanes> {
        self.cells.chunks_exact(self.width)
    }

    pub fn tiles_mut(&mut self) -> ChunksExactMut<'_, Lanes> {
        self.cells.chunks_exact_mut(self.width)
    }

    #[inline(always)]
    pub fn tile(&self, index: usize) -> &[Lanes] {
        &self.cells[index * self.width..][..self.width]
    }

    #[inline(always)]
    pub fn tile_mut(&mut self, index: usize) -> &mut [Lanes] {
        &mut self.cells[index * self.width..][..self.width]
    }

    pub fn clear(&mut self) {
        self.cells.fill(Lanes::default());
    }

    pub fn add(&mut self, other: &Batch) {
        self.cells.iter_mut().zip(&other.cells).for_each(|(cell, &other)| *cell += other);
    }

    /// Copies `row(start)` into the leading entries of each sample.
    pub fn gather<'a>(&mut self, starts: &[usize], row: impl Fn(usize) -> &'a [f64]) {
        for (tile, starts) in self.tiles_mut().zip(starts.chunks_exact(LANES)) {
            for (lane, &start) in starts.iter().enumerate() {
                for (cell, &value) in tile.iter_mut().zip(row(start)) {
                    cell.0[lane] = value;
                }
            }
        }
    }

    /// Copies one sample's vector.
    pub fn read(&self, sample: usize, values: &mut [f64]) {
        for (value, cell) in values.iter_mut().zip(&self.cells[sample / LANES * self.width..]) {
            *value = cell.0[sample % LANES];
        }
    }

    /// Applies tanh to the first `count` entries of each sample.
    pub fn apply_tanh(&mut self, count: usize) {
        vectorised(
            #[inline(always)]
            || {
                for tile in self.tiles_mut() {
                    for cell in &mut tile[..count] {
                        *cell = tanh(*cell);
                    }
                }
            },
        );
    }

    /// Sets the first `rows` entries of each sample to M·input, for a column-major M.
    pub fn set_product(&mut self, rows: usize, matrix: &[f64], input: &Batch) {
        self.set_combinations(rows, MatrixView::new(matrix, rows), input);
    }

    /// Sets each sample to Mᵀ·input, leaving out the columns of M beyond this table's width.
    pub fn set_transposed_product(&mut self, matrix: &[f64], input: &Batch) {
        self.set_combinations(self.width, MatrixView::new(matrix, input.width).transposed(), input);
    }

    fn set_combinations(&mut self, count: usize, matrix: MatrixView, input: &Batch) {
        vectorised(
            #[inline(always)]
            || {
                for (output, input) in self.tiles_mut().zip(input.tiles()) {
                    multiply(&mut output[..count], matrix, input);
                }
            },
        );
    }

    /// Adds the sum over the samples of self·rightᵀ to a column-major matrix.
    pub fn add_outer_products(&self, right: &Batch, matrix: &mut [f64]) {
        vectorised(
            #[inline(always)]
            || {
                for (index, column) in matrix.chunks_exact_mut(self.width).enumerate() {
                    let done = correlate::<AT_ONCE>(column, 0, self, right, index);
                    correlate::<1>(column, done, self, right, index);
                }
            },
        );
    }
}

/// Sets one tile to `matrix`·`input`. Inlining brings it under AVX2, and in wasm would only add to the download.
#[cfg_attr(not(target_arch = "wasm32"), inline(always))]
pub(super) fn multiply(output: &mut [Lanes], matrix: MatrixView, input: &[Lanes]) {
    let done = combine::<AT_ONCE>(output, 0, matrix, input);
    combine::<1>(output, done, matrix, input);
}

/// Fills `N` outputs at a time, whose sums stay in registers. Returns the first one left over.
#[inline(always)]
fn combine<const N: usize>(
    output: &mut [Lanes],
    mut first: usize,
    matrix: MatrixView,
    input: &[Lanes],
) -> usize {
    while first + N <= output.len() {
        let mut sums = [Lanes::default(); N];
        for (index, &value) in input.iter().enumerate() {
            unrolled!(for offset in 0..N {
                sums[offset] += value * matrix.entry(first + offset, index);
            });
        }
        unrolled!(for offset in 0..N {
            output[first + offset] = sums[offset];
        });
        first += N;
    }
    first
}

/// Adds Σ left·right[index] to `N` entries of `column` at a time. Returns the first one left over.
#[inline(always)]
fn correlate<const N: usize>(
    column: &mut [f64],
    mut first: usize,
    left: &Batch,
    right: &Batch,
    index: usize,
) -> usize {
    let tiles = left.batch() / LANES;
    while first + N <= column.len() {
        let mut sums = [Lanes::default(); N];
        for tile in 0..tiles {
            let factor = right.cells[tile * right.width + index];
            let values = &left.cells[tile * left.width + first..][..N];
            unrolled!(for offset in 0..N {
                sums[offset] += values[offset] * factor;
            });
        }
        unrolled!(for offset in 0..N {
            column[first + offset] += std::hint::black_box(sums[offset]).sum();
        });
        first += N;
    }
    first
}
