//! The paper's loss L_nom on a mini-batch, and its gradient.
//!
//! Each squared error is divided by the mean square of the change that was to be predicted, so a
//! model that predicts no change scores 1 in every term.

use super::TrainSettings;
use super::barrier::Barrier;
use super::network::Pass;
use super::samples::Samples;
use super::table::{Lanes, Table};
use super::weights::Weights;
use crate::math::dot;

/// The barrier's weight as a share of the lifting loss's.
const BARRIER_SHARE: f64 = 0.01;
/// Added to the mean square increment of an observable before dividing by it.
const LEAST_CHANGE: f64 = 1e-12;

/// The loss on one batch.
#[derive(Clone, Copy, Debug)]
pub(super) struct Value {
    /// α₂·L_pred + α₃·L_lift
    pub fit: f64,
    /// The barrier and the norms of the weights.
    pub penalty: f64,
}

/// What the backward pass needs from one step of the rollout.
#[derive(Clone, Debug)]
struct Step {
    /// The weight of each state's squared error.
    weights: Vec<f64>,
    inputs: Table,
    regressors: Table,
    /// The slope of this step's loss with respect to the predicted [x, ψ].
    slopes: Table,
}

/// The loss's weights and workspace.
#[derive(Clone, Debug)]
pub(super) struct Loss {
    /// The weight of each observable's lifting loss.
    lift_weight: f64,
    l1: f64,
    l2: f64,
    /// ψ at the first and second row of each window.
    passes: [Pass; 2],
    barrier: Barrier,
    steps: Vec<Step>,
    /// The predicted [x, ψ] on the way forward, and its slope on the way back.
    moving: Table,
    increments: Table,
    regressor_slopes: Table,
}

impl Loss {
    /// A loss over `rollout` steps, scaled by the changes that follow the rows `starts`.
    pub fn new(
        settings: &TrainSettings,
        weights: &Weights,
        samples: &Samples,
        starts: &[usize],
        rollout: usize,
        batch: usize,
    ) -> Self {
        let stepper = &weights.stepper;
        let [_, prediction, lifting] = settings.loss_weights;
        // L_pred is a mean over x, and L_lift a mean over x and ψ.
        let lift_weight = lifting / stepper.moving() as f64;
        let state_weight = (prediction / stepper.states as f64 + lift_weight) / (rollout * batch) as f64;
        let step = |count| Step {
            weights: (samples.mean_square_change(starts, count).into_iter())
                .map(|change| if change > 0.0 { state_weight / change } else { 0.0 })
                .collect(),
            inputs: Table::new(batch, stepper.inputs),
            regressors: Table::new(batch, stepper.regressors()),
            slopes: Table::new(batch, stepper.moving()),
        };
        Self {
            lift_weight,
            l1: settings.l1,
            l2: settings.l2,
            passes: [weights.network.pass(batch), weights.network.pass(batch)],
            barrier: Barrier::new(batch, stepper.states, stepper.observables),
            steps: (1..=rollout).map(step).collect(),
            moving: Table::new(batch, stepper.moving()),
            increments: Table::new(batch, stepper.moving()),
            regressor_slopes: Table::new(batch, stepper.regressors()),
        }
    }

    /// The fit on the windows that begin at `starts`.
    pub fn fit(&mut self, weights: &Weights, samples: &Samples, starts: &[usize]) -> f64 {
        let (stepper, change) = (&weights.stepper, weights.change());
        for (offset, pass) in self.passes.iter_mut().enumerate() {
            weights.network.forward(
                &weights.parameters,
                starts,
                |row| samples.feature_values(row + offset),
                pass,
            );
        }
        self.moving.gather(starts, |row| samples.state(row));
        for (moving, psi) in self.moving.tiles_mut().zip(self.passes[0].output.tiles()) {
            moving[stepper.states..].copy_from_slice(psi);
        }
        let mut fit = 0.0;
        for index in 0..self.steps.len() {
            let step = &mut self.steps[index];
            step.inputs.gather(starts, |row| samples.input(row + index));
            stepper.regress(&self.moving, &step.inputs, &mut step.regressors);
            self.increments.set_product(stepper.moving(), change.as_slice(), &step.regressors);
            self.moving.add(&self.increments);
            step.slopes.clear();
            step.slopes.gather(starts, |row| samples.state(row + index + 1));
            fit += step.score_states(&self.moving);
            if index == 0 {
                fit += (0..stepper.observables)
                    .map(|output| self.score_lifting(stepper.states, output))
                    .sum::<f64>();
            }
        }
        fit
    }

    /// One observable's one-step error as a share of its increment. Both depend on the network.
    fn score_lifting(&mut self, states: usize, output: usize) -> f64 {
        let [now, next] = &mut self.passes;
        let differences = || {
            let tiles = self.moving.tiles().zip(now.output.tiles()).zip(next.output.tiles());
            tiles.map(|((moving, now), next)| {
                (moving[states + output] - next[output], next[output] - now[output])
            })
        };
        let (mut errors, mut changes) = (Lanes::default(), Lanes::default());
        for (error, change) in differences() {
            errors += error * error;
            changes += change * change;
        }
        let changes = changes.sum() + LEAST_CHANGE * self.moving.batch() as f64;
        let (share, factor) = (errors.sum() / changes, 2.0 * self.lift_weight / changes);
        let slopes = now.output_slope.tiles_mut().zip(next.output_slope.tiles_mut());
        for (((error, change), (now, next)), predicted) in
            differences().zip(slopes).zip(self.steps[0].slopes.tiles_mut())
        {
            predicted[states + output] = error * factor;
            now[output] = change * (share * factor);
            next[output] = (error + change * share) * -factor;
        }
        self.lift_weight * share
    }

    /// The loss on the windows that begin at `starts`. Writes its gradient.
    pub fn gradient(
        &mut self,
        weights: &Weights,
        samples: &Samples,
        starts: &[usize],
        gradient: &mut [f64],
    ) -> Value {
        let fit = self.fit(weights, samples, starts);
        let (stepper, change) = (&weights.stepper, weights.change());
        gradient.fill(0.0);
        let (network_gradient, change_gradient) = gradient.split_at_mut(weights.network.parameter_count());
        self.moving.clear();
        for step in self.steps.iter().rev() {
            self.moving.add(&step.slopes);
            self.moving.add_outer_products(&step.regressors, change_gradient);
            self.regressor_slopes.set_transposed_product(change.as_slice(), &self.moving);
            stepper.add_adjoint(&mut self.regressor_slopes, &step.inputs, &mut self.moving);
        }
        for (slope, scale) in change_gradient.iter_mut().zip(weights.row_scales.iter().cycle()) {
            *slope *= scale;
        }
        let first_slopes = &mut self.passes[0].output_slope;
        for (slopes, moving) in first_slopes.tiles_mut().zip(self.moving.tiles()) {
            slopes.iter_mut().zip(&moving[stepper.states..]).for_each(|(slope, &more)| *slope += more);
        }
        let barrier =
            self.barrier.apply(BARRIER_SHARE * self.lift_weight, &self.steps[0].regressors, first_slopes);
        for pass in &mut self.passes {
            weights.network.backward(&weights.parameters, pass, network_gradient);
        }
        Value { fit, penalty: barrier + self.penalise_norms(&weights.parameters, gradient) }
    }

    /// γ₁‖W‖₁ + γ₂‖W‖₂
    fn penalise_norms(&self, parameters: &[f64], gradient: &mut [f64]) -> f64 {
        let norm = dot(parameters, parameters).sqrt();
        for (slope, &parameter) in
            gradient.iter_mut().zip(parameters).filter(|(_, parameter)| **parameter != 0.0)
        {
            *slope += self.l1.copysign(parameter) + self.l2 / norm * parameter;
        }
        self.l1 * parameters.iter().map(|parameter| parameter.abs()).sum::<f64>() + self.l2 * norm
    }
}

impl Step {
    /// Turns the true states, which `slopes` holds on entry, into slopes. Returns their loss.
    fn score_states(&mut self, predicted: &Table) -> f64 {
        let mut sum = Lanes::default();
        for (slopes, predicted) in self.slopes.tiles_mut().zip(predicted.tiles()) {
            for ((slope, &predicted), &weight) in slopes.iter_mut().zip(predicted).zip(&self.weights) {
                let error = predicted - *slope;
                sum += error * error * weight;
                *slope = error * (2.0 * weight);
            }
        }
        sum.sum()
    }
}

#[cfg(test)]
mod tests;
