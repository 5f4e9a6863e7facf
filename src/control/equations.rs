//! A plant's equations over one control step, for the controllers that are built on them.

use std::sync::Arc;

use nalgebra::{DMatrix, DVector};

use crate::math::{add_scaled, write_products};
use crate::plant::{Conditions, Description, Integrator, MOST_SUBSTEPS, Plant};

/// A finite difference moves a state or an input by this share of its size.
const NUDGE: f64 = 1e-6;
/// One Runge–Kutta step follows a mode well up to this rate, in radians a step.
const SLOW_MODE: f64 = 0.8;
/// No plan can answer a torque with more cycles in a step than this, so it is left out.
const MOST_CYCLES: f64 = 0.25;

#[derive(Clone, Debug)]
pub(crate) struct Equations {
    plant: Arc<dyn Plant>,
    conditions: Conditions,
    integrator: Integrator,
    /// The usual size of each state, then the range of each input.
    sizes: Vec<f64>,
    /// [x u], f(x, u) and f at a nudged point.
    point: Vec<f64>,
    rate: Vec<f64>,
    nudged: Vec<f64>,
    /// h·[∂f/∂x ∂f/∂u] for a substep of length h, then [A B] and room to multiply it.
    jacobian: Vec<f64>,
    transition: Vec<f64>,
    product: Vec<f64>,
}

impl Equations {
    /// The nominal equations.
    pub fn new(plant: Arc<dyn Plant>) -> Self {
        let description = plant.description();
        let states = description.states.iter().map(|state| state.noise_scale);
        let inputs = description.inputs.iter().map(|input| input.limits[1] - input.limits[0]);
        let sizes: Vec<f64> =
            states.chain(inputs).map(|size| if size.is_normal() { size.abs() } else { 1.0 }).collect();
        let (rate, matrix) =
            (vec![0.0; description.states.len()], vec![0.0; description.states.len() * sizes.len()]);
        Self {
            conditions: Conditions::nominal(description),
            integrator: Integrator::with_substeps(1),
            point: sizes.clone(),
            nudged: rate.clone(),
            jacobian: matrix.clone(),
            transition: matrix.clone(),
            product: matrix,
            rate,
            sizes,
            plant,
        }
    }

    pub fn description(&self) -> &Description {
        self.plant.description()
    }

    /// Seconds between control steps.
    pub fn step(&self) -> f64 {
        self.plant.control_step()
    }

    pub fn state_sizes(&self) -> &[f64] {
        &self.sizes[..self.rate.len()]
    }

    pub fn input_sizes(&self) -> &[f64] {
        &self.sizes[self.rate.len()..]
    }

    /// Takes these parameters and disturbances to hold from now on.
    pub fn assume(&mut self, conditions: &Conditions) {
        if self.conditions != *conditions {
            self.conditions.clone_from(conditions);
            if conditions.torque.hz * self.step() > MOST_CYCLES {
                self.conditions.torque.amplitude = 0.0;
            }
        }
    }

    /// Moves `state` on by one step from `time`.
    pub fn advance(&mut self, state: &mut [f64], input: &[f64], time: f64) {
        self.integrator.advance(
            &*self.plant,
            &self.conditions,
            state,
            input,
            time..time + self.plant.control_step(),
        );
    }

    /// Takes one Runge–Kutta step in each control step, or a power of four where the plant has a fast mode.
    pub fn choose_substeps(&mut self, state: &[f64], input: &[f64]) {
        // The entries of (h·∂f/∂x/SLOW_MODE)¹⁶ are small unless an eigenvalue is beyond SLOW_MODE/h.
        let n = state.len();
        self.write_jacobian(state, input, 0.0, self.step() / SLOW_MODE);
        for _ in 0..4 {
            write_products(&mut self.product, &self.jacobian[..n * n], n, &self.jacobian[..n * n]);
            std::mem::swap(&mut self.jacobian, &mut self.product);
        }
        let largest = self.jacobian[..n * n].iter().fold(0.0, |most: f64, entry| most.max(entry.abs()));
        // A quarter of h divides them by 4¹⁶.
        let ladder = [(1, 1.0), (4, 4.3e9), (16, 1.8e19), (64, 7.9e28)];
        let enough = ladder.into_iter().find(|&(_, bound)| largest < bound);
        self.integrator.substeps = enough.map_or(MOST_SUBSTEPS, |(substeps, _)| substeps);
    }

    /// A and B of x′ ≈ Ax + Bu around a state and an input, column-major.
    #[inline(always)]
    pub fn linearise(&mut self, state: &[f64], input: &[f64], time: f64) -> (&[f64], &[f64]) {
        let (n, substeps) = (state.len(), self.integrator.substeps);
        self.write_jacobian(state, input, time, self.step() / substeps as f64);

        // With M = h·[∂f/∂x ∂f/∂u] and F its square part, a substep is [I 0] + M + FM/2 + F²M/6 + F³M/24.
        self.transition.copy_from_slice(&self.jacobian);
        for order in [4.0, 3.0, 2.0] {
            write_products(&mut self.product, &self.jacobian[..n * n], n, &self.transition);
            self.transition.copy_from_slice(&self.jacobian);
            add_scaled(&mut self.transition, 1.0 / order, &self.product);
        }
        self.transition.iter_mut().step_by(n + 1).take(n).for_each(|diagonal| *diagonal += 1.0);

        // Two steps of [A B] are [A² AB + B].
        for _ in 0..substeps.ilog2() {
            write_products(&mut self.product, &self.transition[..n * n], n, &self.transition);
            add_scaled(&mut self.product[n * n..], 1.0, &self.transition[n * n..]);
            std::mem::swap(&mut self.transition, &mut self.product);
        }
        self.transition.split_at(n * n)
    }

    /// The input that comes nearest to holding the plant at `state`.
    pub fn trim(&mut self, state: &[f64]) -> Vec<f64> {
        let limits = self.description().inputs.iter().map(|input| input.limits);
        let mut input: Vec<f64> = limits
            .map(|[low, high]| low.midpoint(high))
            .map(|middle| if middle.is_finite() { middle } else { 0.0 })
            .collect();
        self.choose_substeps(state, &input);
        for _ in 0..4 {
            self.steer(state, state, &mut input);
        }
        input
    }

    /// Corrects `input` towards the one that takes `state` to `next`, by a Gauss–Newton step. For a
    /// control-affine plant one step is as good as exact.
    pub fn steer(&mut self, state: &[f64], next: &[f64], input: &mut [f64]) {
        let (n, m) = (state.len(), input.len());
        let mut miss = DVector::from_column_slice(state);
        self.advance(miss.as_mut_slice(), input, 0.0);
        let mut b = DMatrix::from_column_slice(n, m, self.linearise(state, input, 0.0).1);
        for (row, size) in self.state_sizes().iter().enumerate() {
            miss[row] = (next[row] - miss[row]) / size;
            b.row_mut(row).unscale_mut(*size);
        }
        // (BᵀB + εI)·Δu = Bᵀ·miss. The ε settles inputs that do the same thing.
        let mut normal = b.tr_mul(&b);
        normal.set_diagonal(&normal.diagonal().add_scalar(1e-12 * normal.trace()));
        if let Some(change) = normal.lu().solve(&b.tr_mul(&miss)).filter(|change| change.sum().is_finite()) {
            add_scaled(input, 1.0, change.as_slice());
        }
    }

    /// Writes factor·[∂f/∂x ∂f/∂u], by forward differences.
    fn write_jacobian(&mut self, state: &[f64], input: &[f64], time: f64, factor: f64) {
        let (n, extra) = (state.len(), self.conditions.torque.at(time));
        self.point[..n].copy_from_slice(state);
        self.point[n..].iter_mut().zip(input).for_each(|(applied, input)| *applied = input + extra);
        self.plant.derivative_at(time, &self.point[..n], &self.point[n..], &self.conditions, &mut self.rate);
        for (index, column) in self.jacobian.chunks_exact_mut(n).enumerate() {
            let value = self.point[index];
            self.point[index] += NUDGE * self.sizes[index];
            self.plant.derivative_at(
                time,
                &self.point[..n],
                &self.point[n..],
                &self.conditions,
                &mut self.nudged,
            );
            let per_nudge = factor / (std::mem::replace(&mut self.point[index], value) - value);
            for ((entry, nudged), rate) in column.iter_mut().zip(&self.nudged).zip(&self.rate) {
                *entry = (nudged - rate) * per_nudge;
            }
        }
    }
}
