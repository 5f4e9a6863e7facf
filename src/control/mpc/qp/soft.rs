//! Soft limits on linear functions of the variables.

use crate::math::write_product;

/// Each row nᵣ adds half the squared distance from nᵣᵀx to `lower[r]..=upper[r]` to the cost.
#[derive(Clone, Debug)]
pub(in crate::control::mpc) struct SoftRows {
    /// The matrix N whose rows they are, column-major.
    normals: Vec<f64>,
    pub lower: Vec<f64>,
    pub upper: Vec<f64>,
}

/// Where a row's value lies.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Side {
    Below,
    Within,
    Above,
}

impl SoftRows {
    pub fn new(variables: usize, rows: usize) -> Self {
        Self { normals: vec![0.0; variables * rows], lower: vec![0.0; rows], upper: vec![0.0; rows] }
    }

    #[inline(always)]
    pub fn count(&self) -> usize {
        self.lower.len()
    }

    /// Sets the leading entries of a row to `factor`·`normal`. The others stay as they are.
    pub fn set_normal(&mut self, row: usize, factor: f64, normal: &[f64]) {
        let count = self.count();
        for (column, entry) in self.normals.chunks_exact_mut(count).zip(normal) {
            column[row] = factor * entry;
        }
    }

    #[inline(always)]
    pub fn normal(&self, row: usize) -> impl Iterator<Item = f64> {
        self.normals.chunks_exact(self.count()).map(move |column| column[row])
    }

    /// values = N·x
    #[inline(always)]
    pub(super) fn write_values(&self, x: &[f64], values: &mut [f64]) {
        write_product(values, &self.normals, x);
    }

    #[inline(always)]
    pub(super) fn side(&self, row: usize, value: f64) -> Side {
        if value > self.upper[row] {
            Side::Above
        } else if value < self.lower[row] {
            Side::Below
        } else {
            Side::Within
        }
    }

    /// The limit that a row on this side has passed.
    #[inline(always)]
    pub(super) fn limit(&self, row: usize, side: Side) -> Option<f64> {
        match side {
            Side::Below => Some(self.lower[row]),
            Side::Within => None,
            Side::Above => Some(self.upper[row]),
        }
    }
}
