//! What to train, and how.

use crate::error::{Error, Result, check_range};
use crate::model::{Feature, Form, MAX_LAYERS, MAX_LIFTED, MAX_WIDTH, check_shift_groups};

const MAX_EPOCHS: usize = 100_000;
const MAX_BATCH: usize = 4096;
const MAX_ROLLOUT: usize = 200;
/// The most columns of [A B].
pub(super) const MAX_REGRESSORS: usize = 1024;

/// The settings of [`train`](super::train). The defaults have the paper's one-step loss;
/// [`TrainSettings::for_log`] suits them to a log.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct TrainSettings {
    /// Linear or bilinear.
    pub form: Form,
    /// The network's inputs; `None` stands for every standardised state.
    pub features: Option<Vec<Feature>>,
    /// Groups of states that can all be shifted by one amount without changing the increments.
    pub shift_groups: Vec<Vec<usize>>,
    /// Leaves states and inputs in their own units, with mean 0 and scale 1 in the model.
    pub raw_units: bool,
    /// The widths of the tanh layers.
    pub hidden: Vec<usize>,
    /// The length of ψ. With 0 there is no lifting, and A and B are fitted in closed form.
    pub observables: usize,
    /// Passes over the training data.
    pub epochs: usize,
    /// Samples in a mini-batch, rounded up to a multiple of 8.
    pub batch: usize,
    /// Adam's highest rate. It falls to zero along a half cosine.
    pub learning_rate: f64,
    /// The paper's α₁ to α₃: reconstruction, prediction and lifting. With x inside z the
    /// reconstruction loss is zero, so α₁ has no effect.
    pub loss_weights: [f64; 3],
    /// γ₁, the penalty on the weights' 1-norm.
    pub l1: f64,
    /// γ₂, the penalty on the weights' 2-norm.
    pub l2: f64,
    /// Steps in the prediction loss; the paper has 1. It is cut to the episodes' median length.
    pub rollout: usize,
    /// Refits A and B after training by one-step ridge regression, with this penalty per pair.
    pub ridge: Option<f64>,
    /// Fixes the first weights and the order of the batches.
    pub seed: u64,
    /// Whether the model records the range of each state in its data, for MPC to keep to.
    pub records_region: bool,
    /// The plant that the data come from, for the model's provenance.
    pub plant: Option<String>,
    /// The data recipe, for the model's provenance.
    pub recipe: String,
}

impl Default for TrainSettings {
    fn default() -> Self {
        Self {
            form: Form::Linear,
            features: None,
            shift_groups: Vec::new(),
            raw_units: false,
            hidden: vec![32, 32],
            observables: 10,
            epochs: 60,
            batch: 256,
            learning_rate: 5e-3,
            loss_weights: [1.0, 0.3, 1.0],
            l1: 0.0,
            l2: 0.0,
            rollout: 1,
            ridge: None,
            seed: 1,
            records_region: true,
            plant: None,
            recipe: "log".into(),
        }
    }
}

impl TrainSettings {
    /// The network's inputs for a system with this many states.
    pub(super) fn features_for(&self, states: usize) -> Vec<Feature> {
        match &self.features {
            _ if self.observables == 0 => Vec::new(),
            Some(features) => features.clone(),
            None => (0..states).map(Feature::State).collect(),
        }
    }

    /// Refuses values out of range for a system of this size.
    pub(crate) fn check(&self, states: usize, inputs: usize) -> Result<()> {
        check_range("observables", self.observables, 0, MAX_LIFTED - 1 - states)?;
        let lifted = 1 + states + self.observables;
        let regressors = lifted + self.form.input_terms(lifted, inputs);
        check_range("observables (columns of A and B together)", regressors, 1, MAX_REGRESSORS)?;
        check_range("hidden (count of layers)", self.hidden.len(), 0, MAX_LAYERS - 1)?;
        self.hidden.iter().try_for_each(|&width| check_range("hidden", width, 1, MAX_WIDTH))?;
        check_range("epochs", self.epochs, 1, MAX_EPOCHS)?;
        check_range("batch", self.batch, 1, MAX_BATCH)?;
        check_range("rollout", self.rollout, 1, MAX_ROLLOUT)?;
        check_range("learning_rate", self.learning_rate, 1e-12, 1e6)?;
        self.loss_weights.iter().try_for_each(|&weight| check_range("loss_weights", weight, 0.0, 1e6))?;
        check_range("l1", self.l1, 0.0, 1e6)?;
        check_range("l2", self.l2, 0.0, 1e6)?;
        check_range("ridge", self.ridge.unwrap_or(0.0), 0.0, 1e6)?;
        check_shift_groups(&self.shift_groups, states)?;
        self.check_features(states)
    }

    fn check_features(&self, states: usize) -> Result<()> {
        let features = self.features_for(states);
        check_range("features (count)", features.len(), self.observables.min(1), MAX_WIDTH)?;
        let group_of = |state| self.shift_groups.iter().position(|group| group.contains(&state));
        for feature in features {
            feature.check(states, 0)?;
            let shifts = match feature {
                Feature::State(state) => group_of(state).is_some(),
                Feature::Difference(first, second) => group_of(first) != group_of(second),
                Feature::Sin(_) | Feature::Cos(_) | Feature::Past(_) => false,
            };
            if shifts {
                return Err(Error::invalid("features", format!("{feature:?} moves with a shift group")));
            }
        }
        Ok(())
    }
}
