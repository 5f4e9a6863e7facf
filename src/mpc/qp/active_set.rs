//! A primal active-set method for box constraints.

use super::BoxQp;
use crate::math::{add_product, add_scaled, dot};

const PIVOT_TOLERANCE: f64 = 1e-13;
const OPTIMALITY_TOLERANCE: f64 = 1e-10;

#[derive(Clone, Debug)]
pub(in crate::mpc) struct ActiveSet {
    free: Vec<usize>,
    factor: Vec<f64>,
    slope: Vec<f64>,
    step: Vec<f64>,
}

impl ActiveSet {
    pub fn new(size: usize) -> Self {
        Self {
            free: Vec::with_capacity(size),
            factor: vec![0.0; size * size],
            slope: vec![0.0; size],
            step: vec![0.0; size],
        }
    }

    /// Starts from x = 0. Returns whether x meets the optimality conditions.
    #[inline(always)]
    pub fn solve(&mut self, qp: &BoxQp, x: &mut [f64]) -> bool {
        let size = x.len();
        x.fill(0.0);
        self.slope.copy_from_slice(&qp.gradient);
        self.free.clear();
        self.free.extend((0..size).filter(|&i| qp.lower[i] < 0.0 && 0.0 < qp.upper[i]));
        let scale = qp.gradient.iter().fold(0.0, |most: f64, g| most.max(g.abs()));
        let mut factored = 0;
        for _ in 0..10 * size + 10 {
            let count = self.free.len();
            for row in factored..count {
                let (done, new) = self.factor.split_at_mut(row * size);
                let hessian = &qp.hessian[self.free[row] * size..][..size];
                for column in 0..row {
                    let other = &done[column * size..][..=column];
                    new[column] =
                        (hessian[self.free[column]] - dot(&new[..column], &other[..column])) * other[column];
                }
                let pivot = hessian[self.free[row]] - dot(&new[..row], &new[..row]);
                if pivot <= PIVOT_TOLERANCE * hessian[self.free[row]] {
                    return false;
                }
                new[row] = 1.0 / pivot.sqrt();
            }
            factored = count;
            for row in 0..count {
                let factor = &self.factor[row * size..][..=row];
                self.step[row] =
                    (-self.slope[self.free[row]] - dot(&factor[..row], &self.step[..row])) * factor[row];
            }
            for row in (0..count).rev() {
                let factor = &self.factor[row * size..][..=row];
                self.step[row] *= factor[row];
                let value = self.step[row];
                add_scaled(&mut self.step[..row], -value, &factor[..row]);
            }
            let (mut length, mut blocking) = (1.0, None);
            for (place, (&i, &step)) in self.free.iter().zip(&self.step).enumerate() {
                let bound = if step > 0.0 { qp.upper[i] } else { qp.lower[i] };
                if (bound - x[i]).abs() < length * step.abs() {
                    (length, blocking) = ((bound - x[i]) / step, Some((place, bound)));
                }
            }
            for (&i, step) in self.free.iter().zip(&self.step) {
                x[i] = (x[i] + length * step).max(qp.lower[i]).min(qp.upper[i]);
            }
            if let Some((place, bound)) = blocking {
                x[self.free.remove(place)] = bound;
                factored = place;
            }
            self.slope.copy_from_slice(&qp.gradient);
            add_product(&mut self.slope, &qp.hessian, x);
            if blocking.is_some() {
                continue;
            }
            let (mut worst, mut release) = (OPTIMALITY_TOLERANCE * scale, None);
            for (i, &slope) in self.slope.iter().enumerate() {
                let can_descend = if slope > 0.0 { x[i] > qp.lower[i] } else { x[i] < qp.upper[i] };
                if can_descend && slope.abs() > worst {
                    (worst, release) = (slope.abs(), Some(i));
                }
            }
            match release {
                None => return self.slope.iter().all(|slope| slope.is_finite()),
                Some(i) if !self.free.contains(&i) => self.free.push(i),
                Some(_) => {}
            }
        }
        false
    }
}
