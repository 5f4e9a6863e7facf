//! φ, what the corrections multiply: 1, the lifted state, the input, and the input's nominal effect.
//!
//! State and input are measured from their recent average. A plant at rest then informs the
//! constant's column alone, and an angle that grows for ever stays a bounded regressor.

use super::constants::{CENTRE_RATE, POWER_RATE};
use crate::math::dot;
use crate::model::{Model, remove_shifts};

#[derive(Debug)]
pub(super) struct Regressors {
    shift_groups: Vec<Vec<usize>>,
    lifted: usize,
    pub(super) values: Vec<f64>,
    /// How far the centre moved on the latest step.
    pub(super) centre_step: Vec<f64>,
    /// 1/(1 + mean square). It keeps a large regressor from making its correction drift faster.
    pub(super) weights: Vec<f64>,
    centre: Vec<f64>,
    power: Vec<f64>,
}

impl Regressors {
    pub(super) fn new(model: &Model) -> Self {
        let zeros = vec![0.0; model.lifted_size() + model.inputs.len() + 1];
        Self {
            shift_groups: model.shift_groups.clone(),
            lifted: model.lifted_size(),
            weights: vec![1.0; zeros.len()],
            values: zeros.clone(),
            centre_step: zeros.clone(),
            centre: zeros.clone(),
            power: zeros,
        }
    }

    #[inline(always)]
    pub(super) fn advance(&mut self, z: &[f64], u: &[f64], is_first: bool) {
        let last = self.values.len() - 1;
        self.values[..self.lifted].copy_from_slice(z);
        remove_shifts(&self.shift_groups, &mut self.values);
        self.values[self.lifted..last].copy_from_slice(u);
        let rate = if is_first { 1.0 } else { CENTRE_RATE };
        for index in 1..last {
            self.centre_step[index] = rate * (self.values[index] - self.centre[index]);
            self.centre[index] += self.centre_step[index];
            self.values[index] -= self.centre[index];
            self.power[index] += POWER_RATE * (self.values[index] * self.values[index] - self.power[index]);
            self.weights[index] = 1.0 / (1.0 + self.power[index]);
        }
    }

    /// The last regressor differs from row to row. Its coefficient is a gain on the whole row of B,
    /// which is what a change of mass or inertia amounts to.
    #[inline(always)]
    pub(super) fn set_input_effect(&mut self, effect: f64) {
        let last = self.values.len() - 1;
        self.values[last] = effect;
    }

    /// The mean square of state times input: the size of the products that a linear correction leaves out.
    #[inline(always)]
    pub(super) fn excursion(&self) -> f64 {
        let (z, u) = self.values[..self.values.len() - 1].split_at(self.lifted);
        let state: f64 = z.iter().zip(&self.weights).skip(1).map(|(z, weight)| z * z * weight).sum();
        state * dot(u, u) / (z.len() * u.len().max(1)) as f64
    }

    /// Rewrites coefficients on φ as coefficients on z and u themselves, and returns the gain.
    #[inline(always)]
    pub(super) fn uncentre(&self, theta: &[f64], correction: &mut [f64]) -> f64 {
        correction.copy_from_slice(&theta[..correction.len()]);
        correction[0] -= dot(theta, &self.centre);
        // Removing the shifts is a symmetric projection, so it acts on coefficients as on z.
        remove_shifts(&self.shift_groups, correction);
        theta[correction.len()]
    }
}
