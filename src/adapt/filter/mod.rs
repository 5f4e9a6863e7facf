//! A Kalman filter on the lifted state and on corrections to A and B, described in `docs/adapters.md`.
//!
//! Each entry of z has a small filter of its own for
//!
//! ```text
//! zᵢ′ = (nominal prediction)ᵢ + θᵢᵀφ + wᵢ        measured: zᵢ + noiseᵢ
//! ```
//!
//! Fitting raw residuals fails under sensor noise: the noise is in regressor and residual alike, and
//! feedback copies it into the input, so B is pulled towards the inverse of the controller. Here
//! the noise is part of the model and φ holds filtered states, which removes that pull.

mod constants;
mod noise;
mod prior;
mod regressors;
mod row;

use constants::{MODEL_ERROR, NONLINEARITY, SPILL, WARM_UP_STEPS};
use prior::Prior;
use regressors::Regressors;
use row::RowFilter;

use super::{Adapter, Transition};
use crate::math::{add_product, all_finite, vectorised};
use crate::model::{Dynamics, Model};

#[derive(Debug)]
pub(super) struct Filter {
    model: Model,
    /// The standardised input that is zero in physical units.
    no_input: Vec<f64>,
    /// (A − I)², entry by entry: how much of each state's variance reaches each increment.
    coupling: Vec<f64>,
    /// One for each entry of x and ψ. The rows that shift the past are exact.
    rows: Vec<RowFilter>,
    regressors: Regressors,
    steps: u64,
    /// Whether `estimate` belongs to the state that the next transition starts from.
    is_tracking: bool,
    estimate: Vec<f64>,
    variance: Vec<f64>,
    residual: Vec<f64>,
    nominal: Vec<f64>,
    unforced: Vec<f64>,
    spill: Vec<f64>,
    correction: Vec<f64>,
}

impl Filter {
    pub(super) fn new(model: &Model) -> Self {
        let size = model.lifted_size();
        let mut change = model.dynamics.a.clone();
        (0..size).for_each(|index| change[(index, index)] -= 1.0);
        Self {
            no_input: model.inputs.iter().map(|input| input.standardise(0.0)).collect(),
            coupling: change.iter().map(|entry| entry * entry).collect(),
            rows: (1..model.fitted_size()).map(|row| RowFilter::new(Prior::of(model, row))).collect(),
            regressors: Regressors::new(model),
            steps: 0,
            is_tracking: false,
            estimate: vec![0.0; size],
            variance: vec![0.0; size],
            residual: vec![0.0; size],
            nominal: vec![0.0; size],
            unforced: vec![0.0; size],
            spill: vec![0.0; size],
            correction: vec![0.0; size + model.inputs.len()],
            model: model.clone(),
        }
    }

    #[inline(always)]
    fn step(&mut self, seen: Transition<'_>, dynamics: &mut Dynamics) {
        self.steps += 1;

        // Size each sensor's noise R from how the residuals jump about.
        seen.residual(dynamics, &mut self.residual);
        for (row, &residual) in self.rows.iter_mut().zip(&self.residual[1..]) {
            row.noise.observe(residual, self.is_tracking);
        }

        // With no estimate to carry on from, start from the measurement. So does a model with lags,
        // whose past samples already filter the noise, and whose rows cannot be filtered one by one.
        if !self.is_tracking || self.model.past_size() > 0 || self.steps <= WARM_UP_STEPS + 1 {
            self.estimate.copy_from_slice(seen.z);
            self.rows.iter_mut().for_each(RowFilter::restart);
            self.is_tracking = true;
        }
        self.regressors.advance(&self.estimate, seen.u, self.steps == 1);
        // Until the noise has been sized, a residual cannot be told from it.
        if self.steps <= WARM_UP_STEPS {
            self.estimate.copy_from_slice(seen.next);
            return;
        }

        // The nominal prediction Aẑ + Bu, and the part of it that is not the input's doing.
        self.model.dynamics.predict(&self.estimate, seen.u, &mut self.nominal);
        self.model.dynamics.predict(&self.estimate, &self.no_input, &mut self.unforced);

        // The process noise of row i: Qᵢ = (model error)·sᵢ² + SPILL·Σⱼ (A − I)ᵢⱼ²·var(ẑⱼ).
        self.spill.fill(0.0);
        add_product(&mut self.spill, &self.coupling, &self.variance);
        let relative_error = MODEL_ERROR + NONLINEARITY * self.regressors.excursion();

        // Each row predicts, corrects, and writes its part of A and B.
        for index in 1..=self.rows.len() {
            let row = &mut self.rows[index - 1];
            self.regressors.set_input_effect(self.nominal[index] - self.unforced[index]);
            let disturbance = relative_error * row.prior.increment_variance + SPILL * self.spill[index];
            (self.estimate[index], self.variance[index]) =
                row.update(&self.regressors, self.nominal[index], disturbance, seen.next[index]);
            self.write_row(index, dynamics);
        }
    }

    /// Sets one row of A and B to the nominal row plus its correction.
    #[inline(always)]
    fn write_row(&mut self, row: usize, dynamics: &mut Dynamics) {
        let gain = self.regressors.uncentre(self.rows[row - 1].theta(), &mut self.correction);
        let (on_z, on_u) = self.correction.split_at(self.estimate.len());
        let nominal = &self.model.dynamics;
        for (column, change) in on_z.iter().enumerate() {
            dynamics.a[(row, column)] = nominal.a[(row, column)] + change;
        }
        // The gain acts on the physical input, u − no_input. Each block of B goes with one entry of z.
        let inputs = on_u.len();
        for block in 0..nominal.b.ncols() / inputs.max(1) {
            for (input, no_input) in self.no_input.iter().enumerate() {
                let place = (row, block * inputs + input);
                let extra = gain * nominal.b[place];
                dynamics.b[place] = nominal.b[place] + extra + if block == 0 { on_u[input] } else { 0.0 };
                dynamics.a[(row, block)] -= extra * no_input;
            }
        }
    }
}

impl Adapter for Filter {
    fn update(&mut self, seen: Transition<'_>, dynamics: &mut Dynamics) {
        if !(all_finite(seen.z) && all_finite(seen.u) && all_finite(seen.next)) {
            return self.interrupt();
        }
        vectorised(
            #[inline(always)]
            || self.step(seen, dynamics),
        );
        // Finite readings can still be large enough to overflow.
        if !(all_finite(&self.estimate) && all_finite(dynamics.a.as_slice())) {
            dynamics.clone_from(&self.model.dynamics);
            *self = Self::new(&self.model);
        }
    }

    fn interrupt(&mut self) {
        self.is_tracking = false;
    }

    fn estimate(&self) -> Option<&[f64]> {
        (self.is_tracking && self.model.past_size() == 0).then_some(&self.estimate)
    }
}

#[cfg(test)]
mod tests {
    use super::{Adapter, Filter, Transition};
    use crate::model::Model;

    /// With nothing to learn from, a filter that forgets exponentially would blow up.
    #[test]
    fn the_covariance_stays_within_the_prior_through_500_000_steps_of_hover() {
        let model =
            Model::from_json(include_str!("../../../pretrained/quadrotor-tuned-linear.json")).unwrap();
        let (z, mut u) = (model.lifter().lift(&[0.0; 6]).to_vec(), [0.0; 2]);
        model.standardise_input(&[9.81; 2], &mut u);
        let (mut filter, mut dynamics) = (Filter::new(&model), model.dynamics.clone());
        for _ in 0..500_000 {
            filter.update(Transition { z: &z, u: &u, next: &z }, &mut dynamics);
        }
        assert_eq!(filter.steps, 500_000, "it was never reset");
        for share in filter.rows.iter().flat_map(|row| row.variance_shares()) {
            assert!((0.0..=1.0 + 1e-9).contains(&share), "{share}");
        }
    }
}
