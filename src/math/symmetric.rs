//! A dense symmetric matrix laid out for vector arithmetic.

use std::ops::{Index, IndexMut};

use super::{LANES, Packed, add_scaled, dot, unrolled, update, write_scaled_sum};

/// A square of a matrix, column by column.
pub(crate) type Tile = [Packed<LANES>; LANES];

/// Stores the lower triangle, in columns that are padded to a whole number of vectors.
#[derive(Clone, Debug)]
pub(crate) struct Symmetric {
    size: usize,
    stride: usize,
    values: Vec<f64>,
}

impl Symmetric {
    pub fn zeros(size: usize) -> Self {
        let stride = size.next_multiple_of(LANES);
        Self { size, stride, values: vec![0.0; stride * stride] }
    }

    #[inline(always)]
    pub fn clear(&mut self) {
        self.values.fill(0.0);
    }

    /// Becomes `first` + `factor`·`second`.
    pub fn write_sum(&mut self, first: &Self, factor: f64, second: &Self) {
        write_scaled_sum(&mut self.values, &first.values, factor, &second.values);
    }

    /// The square of `LANES` columns at a place in the grid of such squares, with `row ≥ column`.
    /// Entries above the diagonal or beyond the size mean nothing.
    #[inline(always)]
    pub fn tile(&self, row: usize, column: usize) -> Tile {
        let mut tile = [Packed::ZERO; LANES];
        unrolled!(for lane in 0..LANES {
            tile[lane] = Packed::read(&self.values, (column * LANES + lane) * self.stride + row * LANES);
        });
        tile
    }

    /// Adds Σₖ weights\[k\]·vₖvₖᵀ, where vₖ starts at `vectors[k·stride]` and has `length` entries,
    /// followed by zeros up to a multiple of `LANES`.
    #[inline(always)]
    pub fn add_outer_products(&mut self, vectors: &[f64], stride: usize, length: usize, weights: &[f64]) {
        let tiles = length.div_ceil(LANES);
        for column in 0..tiles {
            for row in column..tiles {
                let mut tile = self.tile(row, column);
                let (mut down, mut across) = (row * LANES, column * LANES);
                for &weight in weights {
                    let weighted = Packed::read(vectors, down) * weight;
                    let factors = &vectors[across..across + LANES];
                    unrolled!(for lane in 0..LANES {
                        tile[lane] += weighted * factors[lane];
                    });
                    (down, across) = (down + stride, across + stride);
                }
                unrolled!(for lane in 0..LANES {
                    tile[lane].write(&mut self.values, (column * LANES + lane) * self.stride + row * LANES);
                });
            }
        }
    }

    /// Replaces each entry (i, j) by the sum of (i, j), (i + step, j + step) and so on to the edge.
    #[inline(always)]
    pub fn accumulate_diagonals(&mut self, step: usize) {
        for column in (step..self.size).rev() {
            let (earlier, later) = self.values.split_at_mut(column * self.stride);
            let target = &mut earlier[(column - step) * (self.stride + 1)..][..self.size - column];
            update(target, &later[column..self.size], |sum, value| sum + value);
        }
    }

    /// y += S·x
    #[inline(always)]
    pub fn add_product(&self, y: &mut [f64], x: &[f64]) {
        for (index, column) in self.values.chunks_exact(self.stride).take(self.size).enumerate() {
            y[index] += dot(&column[index..self.size], &x[index..]);
            add_scaled(&mut y[index + 1..], x[index], &column[index + 1..self.size]);
        }
    }

    #[inline(always)]
    fn place(&self, (row, column): (usize, usize)) -> usize {
        row.min(column) * self.stride + row.max(column)
    }
}

impl Index<(usize, usize)> for Symmetric {
    type Output = f64;

    #[inline(always)]
    fn index(&self, entry: (usize, usize)) -> &f64 {
        &self.values[self.place(entry)]
    }
}

impl IndexMut<(usize, usize)> for Symmetric {
    #[inline(always)]
    fn index_mut(&mut self, entry: (usize, usize)) -> &mut f64 {
        let place = self.place(entry);
        &mut self.values[place]
    }
}
