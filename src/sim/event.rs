//! Changes to a run at a given time.

use std::collections::BTreeMap;

use serde::{Deserialize, Deserializer, Serialize};

use crate::adapt::AdapterKind;
use crate::mpc::Solver;
use crate::plant::{Push, Torque, Wind};

/// Lower and upper limits by column name. `None` is no limit on a state, and the actuator's own on an input.
pub type Limits = BTreeMap<String, [Option<f64>; 2]>;

/// Values that hold from `at` on. They are absolute, and whatever is left out stays as it was.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Event {
    /// Seconds. The event applies before the first step at or after this time. Left out of
    /// JSON, it is NaN, which a scenario refuses.
    #[serde(default = "untimed")]
    pub at: f64,
    /// Factors on the named parameters.
    #[serde(default, skip_serializing_if = "BTreeMap::is_empty")]
    pub scale: BTreeMap<String, f64>,
    /// The wind.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub wind: Option<Wind>,
    /// The torque added at the motors.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub torque: Option<Torque>,
    /// A force on a body; `Some(None)`, or `null` in JSON, ends it.
    #[serde(default, deserialize_with = "present", skip_serializing_if = "Option::is_none")]
    pub push: Option<Option<Push>>,
    /// The sensors' signal-to-noise ratio; `Some(None)`, or `null` in JSON, ends the noise.
    #[serde(default, deserialize_with = "present", skip_serializing_if = "Option::is_none")]
    pub snr_db: Option<Option<f64>>,
    /// The path to follow.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub reference: Option<String>,
    /// The speed along the path.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub reference_speed: Option<f64>,
    /// Moves the path along each tracked coordinate.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub target: Option<Vec<f64>>,
    /// Limits on the named states and inputs.
    #[serde(default, skip_serializing_if = "BTreeMap::is_empty")]
    pub limits: Limits,
    /// The QP solver.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub solver: Option<Solver>,
    /// MPC settings.
    #[serde(default, skip_serializing_if = "is_default")]
    pub mpc: MpcFields,
    /// The adapter. A different one starts again from the nominal model.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub adapter: Option<AdapterKind>,
    /// The adapter of the second twin on the page.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub twin_adapter: Option<AdapterKind>,
    /// Settings of the `paper` adapter.
    #[serde(default, skip_serializing_if = "is_default")]
    pub adaptation: AdaptationFields,
}

/// The `mpc` of a scenario: the [`MpcSettings`](crate::mpc::MpcSettings) that it sets.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct MpcFields {
    /// Steps looked ahead.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub horizon: Option<usize>,
    /// Steps for which each planned input is held.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub block: Option<usize>,
    /// The diagonal of Q, in state order.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub state_weights: Option<Vec<f64>>,
    /// The factor on Q at the end of the horizon.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub terminal_weight: Option<f64>,
    /// The diagonal of R, in input order.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub input_weights: Option<Vec<f64>>,
    /// The weights on each input's change.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub rate_weights: Option<Vec<f64>>,
    /// The cap on SQP iterations.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub max_iterations: Option<usize>,
}

/// The `adaptation` of a scenario: the [`PaperSettings`](crate::adapt::PaperSettings) that it sets.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct AdaptationFields {
    /// Steps in the window.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub window: Option<usize>,
    /// Adam steps per control step.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub epochs: Option<usize>,
    /// Adam's learning rate.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub learning_rate: Option<f64>,
    /// The weight of ‖ΔA‖₁.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub beta1: Option<f64>,
    /// The weight of ‖ΔB‖₁.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub beta2: Option<f64>,
    /// The weight of ‖ΔA‖₂.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub beta3: Option<f64>,
    /// The weight of ‖ΔB‖₂.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub beta4: Option<f64>,
}

pub(super) fn is_default<T: Default + PartialEq>(value: &T) -> bool {
    *value == T::default()
}

/// Tells a `null` from a missing key.
fn present<'de, D: Deserializer<'de>, T: Deserialize<'de>>(deserializer: D) -> Result<Option<T>, D::Error> {
    T::deserialize(deserializer).map(Some)
}

fn untimed() -> f64 {
    f64::NAN
}
