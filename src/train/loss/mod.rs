//! The paper's loss L_nom on a mini-batch, and its gradient.
//!
//! Each squared error is divided by the mean square of the change that was to be predicted, so a
//! model that predicts no change scores 1 in every term.

use super::TrainSettings;
use super::barrier::Barrier;
use super::batch::{Batch, Lanes};
use super::network::Pass;
use super::samples::Samples;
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
struct RolloutStep {
    /// The weight of each state's squared error.
    weights: Vec<f64>,
    inputs: Batch,
    regressors: Batch,
    /// The gradient of this step's loss with respect to the predicted [x, ψ].
    gradients: Batch,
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
    steps: Vec<RolloutStep>,
    /// The predicted [x, ψ] on the way forward, and its gradient on the way back.
    moving: Batch,
    increments: Batch,
    regressor_gradients: Batch,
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
        let step = |count| RolloutStep {
            weights: (samples.mean_square_change(starts, count).into_iter())
                .map(|change| if change > 0.0 { state_weight / change } else { 0.0 })
                .collect(),
            inputs: Batch::new(batch, stepper.inputs.max(1)),
            regressors: Batch::new(batch, stepper.regressors()),
            gradients: Batch::new(batch, stepper.moving()),
        };
        Self {
            lift_weight,
            l1: settings.l1,
            l2: settings.l2,
            passes: [weights.network.pass(batch), weights.network.pass(batch)],
            barrier: Barrier::new(batch, stepper.states, stepper.observables),
            steps: (1..=rollout).map(step).collect(),
            moving: Batch::new(batch, stepper.moving()),
            increments: Batch::new(batch, stepper.moving()),
            regressor_gradients: Batch::new(batch, stepper.regressors()),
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
            step.gradients.clear();
            step.gradients.gather(starts, |row| samples.state(row + index + 1));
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
        let gradients = now.output_gradient.tiles_mut().zip(next.output_gradient.tiles_mut());
        for (((error, change), (now, next)), predicted) in
            differences().zip(gradients).zip(self.steps[0].gradients.tiles_mut())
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
            self.moving.add(&step.gradients);
            self.moving.add_outer_products(&step.regressors, change_gradient);
            self.regressor_gradients.set_transposed_product(change.as_slice(), &self.moving);
            stepper.add_adjoint(&mut self.regressor_gradients, &step.inputs, &mut self.moving);
        }
        for (gradient, scale) in change_gradient.iter_mut().zip(weights.row_scales.iter().cycle()) {
            *gradient *= scale;
        }
        let first_gradients = &mut self.passes[0].output_gradient;
        for (gradients, moving) in first_gradients.tiles_mut().zip(self.moving.tiles()) {
            gradients
                .iter_mut()
                .zip(&moving[stepper.states..])
                .for_each(|(gradient, &more)| *gradient += more);
        }
        let barrier =
            self.barrier.apply(BARRIER_SHARE * self.lift_weight, &self.steps[0].regressors, first_gradients);
        for pass in &mut self.passes {
            weights.network.backward(&weights.parameters, pass, network_gradient);
        }
        Value { fit, penalty: barrier + self.penalise_norms(&weights.parameters, gradient) }
    }

    /// γ₁‖W‖₁ + γ₂‖W‖₂
    fn penalise_norms(&self, parameters: &[f64], gradient: &mut [f64]) -> f64 {
        let norm = dot(parameters, parameters).sqrt();
        for (gradient, &parameter) in
            gradient.iter_mut().zip(parameters).filter(|(_, parameter)| **parameter != 0.0)
        {
            *gradient += self.l1.copysign(parameter) + self.l2 / norm * parameter;
        }
        self.l1 * parameters.iter().map(|parameter| parameter.abs()).sum::<f64>() + self.l2 * norm
    }
}

impl RolloutStep {
    /// Turns the true states, which `gradients` holds on entry, into gradients. Returns their loss.
    fn score_states(&mut self, predicted: &Batch) -> f64 {
        let mut sum = Lanes::default();
        for (gradients, predicted) in self.gradients.tiles_mut().zip(predicted.tiles()) {
            for ((gradient, &predicted), &weight) in gradients.iter_mut().zip(predicted).zip(&self.weights) {
                let error = predicted - *gradient;
                sum += error * error * weight;
                *gradient = error * (2.0 * weight);
            }
        }
        sum.sum()
    }
}

#[cfg(test)]
mod tests;
