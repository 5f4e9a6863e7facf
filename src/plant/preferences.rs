//! Defaults that were found by tuning on one plant.

use super::description::Description;
use super::timebase::Timebase;
use crate::error::{Result, check_len, check_range};

const LEAST_WEIGHT: f64 = 1e-12;
const MAX_WEIGHT: f64 = 1e12;

/// What works best on a plant, where that differs from the general rule.
#[derive(Clone, Debug, Default)]
pub struct Preferences {
    /// The length of ψ in its `tuned` models, if that is not the paper's.
    pub(crate) observables: Option<usize>,
    pub(crate) lqi: Option<LqiWeights>,
    pub(crate) schedule: Option<Schedule>,
}

/// How much data a plant's recipes gather, and how they train on it.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Schedule {
    /// Multiplies a recipe's number of episodes.
    pub episode_factor: usize,
    pub epochs: usize,
    pub batch: usize,
    /// Steps in the loss of the `tuned` recipe.
    pub rollout: usize,
}

impl Default for Schedule {
    /// MPC predicts many steps ahead, and a loss over several controls better than a one-step ridge refit.
    fn default() -> Self {
        Self { episode_factor: 1, epochs: 30, batch: 256, rollout: 10 }
    }
}

/// The cost that the `lqi` controller minimises, in physical units.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct LqiWeights {
    /// The diagonal of Q.
    pub state_weights: Vec<f64>,
    /// The diagonal of R.
    pub input_weights: Vec<f64>,
    /// The weights on each input's change from step to step.
    pub rate_weights: Vec<f64>,
    /// An error that has lasted this long costs as much again.
    pub integral_seconds: f64,
}

impl LqiWeights {
    /// MPC's Q, and the others by Bryson's rule: an input at its limit costs as much as tracking errors of
    /// the states' usual size.
    pub(crate) fn by_rule(plant: &Description, timebase: Timebase) -> Self {
        let states = plant.states.iter().zip(&plant.control.state_weights).enumerate();
        let tracked = states.filter(|&(index, _)| plant.is_tracked(index)).map(|(_, pair)| pair);
        let cost: f64 = tracked.map(|(state, weight)| weight * state.noise_scale * state.noise_scale).sum();
        let reaches = plant.inputs.iter().map(|input| (input.limits[1] - input.limits[0]) / 2.0);
        let weights = reaches.map(|reach| cost / (reach * reach));
        let input_weights: Vec<f64> = weights
            .map(|weight| if weight.is_normal() { weight.clamp(LEAST_WEIGHT, MAX_WEIGHT) } else { 1.0 })
            .collect();
        Self {
            state_weights: plant.control.state_weights.clone(),
            rate_weights: input_weights.clone(),
            input_weights,
            integral_seconds: timebase.stretch(),
        }
    }

    /// The cost of the plant's MPC, step by step, with an integrator as slow as its horizon. LQI cannot plan round
    /// a limit, so no weighted state and no input is let off with less than a share of what Bryson's rule gives it.
    pub(crate) fn like_mpc(plant: &Description, timebase: Timebase) -> Self {
        const LEAST_SHARE: f64 = 0.03;
        let (control, bryson) = (&plant.control, Self::by_rule(plant, timebase));
        let costs = plant
            .states
            .iter()
            .zip(&control.state_weights)
            .map(|(state, weight)| weight * state.noise_scale * state.noise_scale);
        let dearest = costs.fold(0.0, f64::max);
        let floors =
            plant.states.iter().map(|state| LEAST_SHARE * dearest / (state.noise_scale * state.noise_scale));
        let rates =
            plant.inputs.iter().map(|input| input.weights.map_or(control.rate_weight, |[_, rate]| rate));
        Self {
            state_weights: floors
                .zip(&control.state_weights)
                .map(|(floor, &weight)| if weight > 0.0 { floor.clamp(weight, MAX_WEIGHT) } else { 0.0 })
                .collect(),
            input_weights: bryson.input_weights.iter().map(|weight| LEAST_SHARE * weight).collect(),
            // A move's change, spread over its steps, costs as much.
            rate_weights: rates
                .map(|rate| (rate * control.block as f64).clamp(LEAST_WEIGHT, MAX_WEIGHT))
                .collect(),
            integral_seconds: timebase.time_at(control.horizon as u64),
        }
    }

    pub(crate) fn check(&self, plant: &Description, timebase: Timebase) -> Result<()> {
        let lists = [
            ("state_weights", &self.state_weights, plant.states.len(), 0.0),
            ("input_weights", &self.input_weights, plant.inputs.len(), 0.0),
            ("rate_weights", &self.rate_weights, plant.inputs.len(), LEAST_WEIGHT),
        ];
        for (field, weights, count, least) in lists {
            check_len(field, weights.len(), count)?;
            weights.iter().try_for_each(|&weight| check_range(field, weight, least, MAX_WEIGHT))?;
        }
        check_range("integral_seconds", self.integral_seconds, timebase.step(), 1e5 * timebase.step())
    }
}
