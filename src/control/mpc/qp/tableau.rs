//! The sweep operator, which frees or holds one variable with a single rank-one update.
//!
//! With the free variables F swept and the rest B held, the tableau and its vector are
//!
//! ```text
//! −H_FF⁻¹        H_FF⁻¹H_FB                  H_FF⁻¹g_F                 minus the Newton step
//! H_BF·H_FF⁻¹    H_BB − H_BF·H_FF⁻¹H_FB      g_B − H_BF·H_FF⁻¹g_F      the gradient after that step
//! ```
//!
//! Unlike an updated Cholesky factor it needs no triangular solves, so all the work vectorises.

use crate::math::{LANES, Packed, Symmetric, Tile, add_scaled, dot, unrolled, vectorised};

/// A variable whose curvature falls below this share of its own depends on the free ones.
const PIVOT_TOLERANCE: f64 = 1e-13;
/// Taking a row out divides by 1 − q. Below this, too few of its digits are right.
const LEAST_DIVISOR: f64 = 1e-6;

#[derive(Clone, Debug)]
pub(in crate::control::mpc) struct Tableau {
    /// The lower triangle of tiles, row by row. Tiles on the diagonal are filled on both sides.
    tiles: Vec<Tile>,
    pivot_column: Vec<[f64; LANES]>,
    /// The entries of a row that belong to the free variables.
    free_part: Vec<[f64; LANES]>,
    pub vector: Vec<f64>,
    pub free: Vec<bool>,
}

impl Tableau {
    pub fn new(size: usize) -> Self {
        let side = size.div_ceil(LANES);
        Self {
            tiles: vec![Tile::default(); row_start(side)],
            pivot_column: vec![[0.0; LANES]; side],
            free_part: vec![[0.0; LANES]; side],
            vector: vec![0.0; size],
            free: vec![false; size],
        }
    }

    /// Whether every variable of `matrix` can be freed.
    pub fn is_positive_definite(&mut self, matrix: &Symmetric) -> bool {
        vectorised(
            #[inline(always)]
            || {
                self.reset(matrix);
                self.vector.fill(0.0);
                for variable in 0..self.free.len() {
                    if !self.can_free(matrix, variable) {
                        return false;
                    }
                    self.sweep_below(variable, variable);
                }
                true
            },
        )
    }

    /// Whether a held variable has enough curvature left to pivot on.
    #[inline(always)]
    pub fn can_free(&self, hessian: &Symmetric, variable: usize) -> bool {
        self.pivot(variable) > PIVOT_TOLERANCE * hessian[(variable, variable)].abs()
    }

    /// Starts again with every variable held. The vector is then to be set to the gradient.
    #[inline(always)]
    pub fn reset(&mut self, hessian: &Symmetric) {
        for row in 0..self.pivot_column.len() {
            let tiles = &mut self.tiles[row_start(row)..][..=row];
            for (column, tile) in tiles.iter_mut().enumerate() {
                *tile = hessian.tile(row, column);
            }
            let lower = tiles[row];
            for (across, column) in tiles[row].iter_mut().enumerate() {
                for (entry, mirror) in column.0[..across].iter_mut().zip(&lower) {
                    *entry = mirror.0[across];
                }
            }
        }
        self.free.fill(false);
    }

    /// For a held variable, the curvature along it once the free ones have adjusted.
    #[inline(always)]
    pub fn pivot(&self, variable: usize) -> f64 {
        let (place, lane) = (variable / LANES, variable % LANES);
        self.tiles[row_start(place) + place][lane].0[lane]
    }

    /// Frees a held variable, or holds a free one.
    #[inline(always)]
    pub fn sweep(&mut self, variable: usize) {
        self.sweep_below(variable, 0);
    }

    /// A sweep that may spoil the rows above `first`. The vector stays right while later sweeps are
    /// all below them, so freeing the variables in order can save a third of the work.
    #[inline(always)]
    pub fn sweep_below(&mut self, variable: usize, first: usize) {
        let (place, lane) = (variable / LANES, variable % LANES);
        let inverse = 1.0 / self.pivot(variable);
        self.read_column(place, lane);
        self.add_outer_product(-inverse, first);
        let value = self.vector[variable];
        add_scaled(&mut self.vector, -value * inverse, &self.pivot_column.as_flattened()[..self.free.len()]);

        let factor = if self.free[variable] { -inverse } else { inverse };
        self.write_column(place, lane, factor);
        self.tiles[row_start(place) + place][lane].0[lane] = -inverse;
        self.vector[variable] = factor * value;
        self.free[variable] ^= true;
    }

    /// Makes this the tableau of H + sign·nnᵀ, at the same gradient. Returns whether it could do so accurately.
    #[inline(always)]
    pub fn change_hessian(&mut self, sign: f64, normal: impl Iterator<Item = f64>) -> bool {
        // Sweep n as the vector was swept: ñ = (0, n_B) − T·(n_F, 0).
        let size = self.free.len();
        self.pivot_column.fill([0.0; LANES]);
        for (i, (entry, &free)) in normal.zip(&self.free).enumerate() {
            self.free_part.as_flattened_mut()[i] = if free { entry } else { 0.0 };
            self.pivot_column.as_flattened_mut()[i] = if free { 0.0 } else { entry };
        }
        if self.free.contains(&true) {
            self.subtract_product();
        }
        self.pivot_column.as_flattened_mut()[size..].fill(0.0);

        // Sherman and Morrison: T gains sign·ññᵀ/(1 + sign·q), where q = n_FᵀH_FF⁻¹n_F.
        let free_part = &self.free_part.as_flattened()[..size];
        let divisor = 1.0 + sign * dot(free_part, &self.pivot_column.as_flattened()[..size]);
        let along = dot(free_part, &self.vector);
        add_scaled(&mut self.vector, -along * sign / divisor, &self.pivot_column.as_flattened()[..size]);
        self.add_outer_product(sign / divisor, 0);
        divisor > LEAST_DIVISOR
    }

    /// pivot_column −= T·free_part
    #[inline(always)]
    fn subtract_product(&mut self) {
        for (row, down) in self.free_part.iter().enumerate() {
            for (column, tile) in self.tiles[row_start(row)..][..=row].iter().enumerate() {
                let (mut sums, across) = (Packed(self.pivot_column[row]), &self.free_part[column]);
                unrolled!(for lane in 0..LANES {
                    sums += tile[lane] * -across[lane];
                });
                self.pivot_column[row] = sums.0;
                // The tile's mirror image above the diagonal.
                if column < row {
                    for (entry, values) in self.pivot_column[column].iter_mut().zip(tile) {
                        *entry -= dot(&values.0, down);
                    }
                }
            }
        }
    }

    /// T += factor·ccᵀ for the pivot column c, in the rows from `first` down.
    #[inline(always)]
    fn add_outer_product(&mut self, factor: f64, first: usize) {
        let mut tiles = &mut self.tiles[row_start(first / LANES)..];
        for (row, down) in (first / LANES..).zip(&self.pivot_column[first / LANES..]) {
            let down = Packed(*down) * factor;
            let (current, rest) = tiles.split_at_mut(row + 1);
            for (tile, &across) in current.iter_mut().zip(&self.pivot_column) {
                unrolled!(for lane in 0..LANES {
                    tile[lane] += down * across[lane];
                });
            }
            tiles = rest;
        }
    }

    #[inline(always)]
    fn read_column(&mut self, place: usize, lane: usize) {
        let (above, below) = self.pivot_column.split_at_mut(place);
        for (out, tile) in above.iter_mut().zip(&self.tiles[row_start(place)..]) {
            *out = [tile[0].0[lane], tile[1].0[lane], tile[2].0[lane], tile[3].0[lane]];
        }
        for (row, out) in (place..).zip(below) {
            *out = self.tiles[row_start(row) + place][lane].0;
        }
    }

    /// Writes the column that was read, times `factor`, back as both column and row.
    #[inline(always)]
    fn write_column(&mut self, place: usize, lane: usize, factor: f64) {
        for (row, &values) in self.pivot_column.iter().enumerate().skip(place) {
            self.tiles[row_start(row) + place][lane] = Packed(values) * factor;
        }
        for (tile, &values) in self.tiles[row_start(place)..][..=place].iter_mut().zip(&self.pivot_column) {
            let Packed(values) = Packed(values) * factor;
            unrolled!(for column in 0..LANES {
                tile[column].0[lane] = values[column];
            });
        }
    }
}

#[inline(always)]
fn row_start(row: usize) -> usize {
    row * (row + 1) / 2
}
