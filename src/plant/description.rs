//! What a plant says about itself.

use serde::Serialize;

use super::Path;
use crate::error::{Result, check_len, check_range};

/// A state of a typed plant has run away once it is beyond its range by this many times the range's width.
const RUNAWAY: f64 = 2.0;

/// Everything about a plant except its equations.
///
/// Fill what you do not need with `..Description::default()`.
#[derive(Clone, Debug, Default, Serialize)]
pub struct Description {
    /// The name in scenarios.
    pub name: &'static str,
    /// The name for people.
    pub label: &'static str,
    /// The state: positions first, then their velocities in the same order. A typed plant has any order.
    pub states: Vec<State>,
    /// The inputs.
    pub inputs: Vec<Input>,
    /// How many states follow the path: the first ones, except in a typed plant. The error is measured on them.
    pub tracked: usize,
    /// Whether the error is the distance over the tracked states; otherwise it is their RMS.
    pub error_is_distance: bool,
    /// A run whose error passes this has diverged.
    pub error_bound: f64,
    /// The factors on parameters, in the order of [`Conditions::scale`](super::Conditions::scale).
    pub scales: Vec<Slider>,
    /// The wind speed, if the plant feels wind.
    pub wind: Option<Slider>,
    /// The constant disturbance torque, if the plant has motors. Its top is the largest amplitude too.
    pub torque: Option<Slider>,
    /// The bodies that can be pushed.
    pub bodies: Vec<String>,
    /// The components of a push.
    pub push: Vec<Slider>,
    /// The references; the first is the default.
    pub paths: Vec<Path>,
    /// How fast the reference moves along its path.
    pub speed: Slider,
    /// How far the path can be moved along each tracked coordinate.
    pub target_reach: f64,
    /// The default length of a run.
    pub seconds: f64,
    /// The default MPC settings.
    pub control: ControlDefaults,
    /// The default settings of the `paper` adapter.
    pub paper_adapter: PaperDefaults,
    /// The lifting network and the symmetries that it can use.
    pub network: NetworkDesign,
}

impl Description {
    /// The indices of the states that follow the path.
    pub fn tracked_states(&self) -> impl Iterator<Item = usize> + Clone {
        (0..self.states.len()).filter(|&state| self.is_tracked(state))
    }

    pub(crate) fn is_tracked(&self, state: usize) -> bool {
        self.states[state].role.map_or(state < self.tracked, |role| role.is_tracked)
    }

    /// Whether a state's rate is another state.
    pub(crate) fn is_position(&self, state: usize) -> bool {
        self.states[state].role.map_or(state < self.states.len() / 2, |role| role.is_position)
    }

    /// Whether it was read from a plant file, so that its states have ranges and any order.
    pub(crate) fn is_typed(&self) -> bool {
        self.states.first().is_some_and(|state| state.role.is_some())
    }

    /// The range that a typed plant's state is meant to keep to. One whose shift changes nothing has none.
    pub(crate) fn bounds(&self, state: usize) -> Option<[f64; 2]> {
        self.states[state]
            .range()
            .filter(|_| !self.network.shift_groups.iter().any(|group| group.contains(&state)))
    }

    /// The first state that has gone so far beyond its range that the run is lost.
    pub(crate) fn runaway(&self, state: &[f64]) -> Option<usize> {
        let is_far =
            |value: f64, [low, high]: [f64; 2]| (low - value).max(value - high) > RUNAWAY * (high - low);
        (0..state.len()).find(|&index| self.bounds(index).is_some_and(|bounds| is_far(state[index], bounds)))
    }

    /// The error between two states, or between two lists that start with the tracked states' velocities.
    pub(crate) fn error(&self, actual: &[f64], wanted: &[f64]) -> f64 {
        let errors = self.tracked_states().map(|state| actual[state] - wanted[state]);
        let squares: f64 = errors.map(|error| error * error).sum();
        if self.error_is_distance { squares.sqrt() } else { (squares / self.tracked as f64).sqrt() }
    }

    /// The sets of angles that can all turn by 2π together with no change to the motion.
    pub(crate) fn periodic_groups(&self) -> Vec<Vec<usize>> {
        let NetworkDesign { angles, shift_groups, .. } = &self.network;
        let is_angle = |index: &usize| self.states.get(*index).is_some_and(|state| state.unit == "rad");
        let alone = angles.iter().filter(|angle| !shift_groups.iter().any(|group| group.contains(angle)));
        let groups = shift_groups.iter().cloned().chain(alone.map(|&angle| vec![angle]));
        groups.filter(|group| !group.is_empty() && group.iter().all(is_angle)).collect()
    }

    /// Whether a model of the plant can fail because this state is far from its training data.
    pub(crate) fn is_nonlinear_in(&self, state: usize) -> bool {
        !self.network.shift_groups.iter().chain([&self.network.linear]).any(|group| group.contains(&state))
    }

    pub(crate) fn check_target(&self, target: &[f64]) -> Result<()> {
        check_len("target", target.len(), self.tracked)?;
        let reach = self.target_reach;
        target.iter().try_for_each(|&shift| check_range("target", shift, -reach, reach))
    }

    /// The unit of the tracking error; none if the tracked states of a typed plant differ in theirs.
    pub fn error_unit(&self) -> &'static str {
        let mut units = self.tracked_states().map(|state| self.states[state].unit);
        units.next().filter(|&first| !self.is_typed() || units.all(|unit| unit == first)).unwrap_or_default()
    }
}

/// One entry of the state.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct State {
    /// The column name, such as `x_theta`.
    pub name: String,
    /// The symbol, such as θ.
    pub label: String,
    /// The unit.
    pub unit: &'static str,
    /// The standard deviation of sensor noise at 0 dB.
    pub noise_scale: f64,
    #[serde(skip)]
    pub(super) role: Option<Role>,
}

/// What a plant file says of a state. In other plants, its place in the list says it.
#[derive(Clone, Copy, Debug)]
pub(super) struct Role {
    pub range: [f64; 2],
    pub is_tracked: bool,
    pub is_position: bool,
}

impl State {
    /// A state whose column is `x_` and `name`.
    pub fn new(name: &str, label: &str, unit: &'static str, noise_scale: f64) -> Self {
        Self { name: format!("x_{name}"), label: label.into(), unit, noise_scale, role: None }
    }

    /// Its operating range, which only the states of a typed plant have.
    pub fn range(&self) -> Option<[f64; 2]> {
        self.role.map(|role| role.range)
    }

    /// States numbered from 1 to `count`.
    pub(super) fn numbered(self, count: usize) -> impl Iterator<Item = Self> {
        (1..=count).map(move |number| Self {
            name: format!("{}{number}", self.name),
            label: format!("{}{number}", self.label),
            ..self
        })
    }
}

/// One input.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Input {
    /// The column name, such as `u_thrust1`.
    pub name: String,
    /// The symbol, such as T1.
    pub label: String,
    /// The unit.
    pub unit: &'static str,
    /// The lowest and highest value that the actuator gives.
    pub limits: [f64; 2],
    /// Its own weights on effort and on change, in place of those that [`ControlDefaults`] gives all inputs.
    #[serde(skip)]
    pub(crate) weights: Option<[f64; 2]>,
}

impl Input {
    /// An input whose column is `u_` and `name`.
    pub fn new(name: &str, label: &str, unit: &'static str, limits: [f64; 2]) -> Self {
        Self { name: format!("u_{name}"), label: label.into(), unit, limits, weights: None }
    }
}

/// A number that a visitor or a scenario can set.
#[derive(Clone, Debug, Default, Serialize)]
pub struct Slider {
    /// The key in scenarios.
    pub key: &'static str,
    /// The name for people.
    pub label: &'static str,
    /// The unit.
    pub unit: &'static str,
    /// One line on what it does.
    pub help: &'static str,
    /// The lowest and highest value allowed.
    pub range: [f64; 2],
    /// The value when nothing is set.
    pub default: f64,
}

impl Slider {
    /// A factor on a parameter, 1 by default.
    pub fn scale(key: &'static str, label: &'static str, help: &'static str, range: [f64; 2]) -> Self {
        Self { key, label, unit: "×", help, range, default: 1.0 }
    }

    /// A component of a push.
    pub(super) fn force(key: &'static str, help: &'static str, newtons: f64) -> Self {
        Self { key, label: "Push", unit: "N", help, range: [-newtons, newtons], default: 0.0 }
    }

    pub(super) fn torque(help: &'static str, most: f64) -> Self {
        Self {
            key: "constant", label: "Extra torque", unit: "N·m", help, range: [-most, most], default: 0.0
        }
    }

    /// The reference's speed as a multiple of the path's own.
    pub fn pace() -> Self {
        Self::scale(
            "reference_speed",
            "Reference speed",
            "How fast the target moves along its path.",
            [0.0, 3.0],
        )
    }

    pub(crate) fn check(&self, field: &str, value: f64) -> Result<()> {
        check_range(field, value, self.range[0], self.range[1])
    }
}

/// MPC settings in physical units; see [`MpcSettings`](crate::control::mpc::MpcSettings).
#[derive(Clone, Debug, Default, Serialize)]
pub struct ControlDefaults {
    /// Steps looked ahead.
    pub horizon: usize,
    /// Steps for which each planned input is held.
    pub block: usize,
    /// The diagonal of Q.
    pub state_weights: Vec<f64>,
    /// The factor on Q at the end of the horizon.
    pub terminal_weight: f64,
    /// R, on each input.
    pub input_weight: f64,
    /// The weight on each input's change.
    pub rate_weight: f64,
}

/// Settings of the `paper` adapter; see [`PaperSettings`](crate::adapt::PaperSettings).
#[derive(Clone, Copy, Debug, Serialize)]
pub struct PaperDefaults {
    /// Steps in the window.
    pub window: usize,
    /// Adam steps per control step.
    pub epochs: usize,
    /// Adam's learning rate.
    pub learning_rate: f64,
    /// β1 to β4.
    pub beta: [f64; 4],
}

impl Default for PaperDefaults {
    fn default() -> Self {
        Self { window: 10, epochs: 10, learning_rate: 1e-5, beta: [0.05; 4] }
    }
}

/// The lifting network of a plant.
#[derive(Clone, Debug, Default, Serialize)]
pub struct NetworkDesign {
    /// Widths of the tanh layers.
    pub hidden: Vec<usize>,
    /// The length of ψ.
    pub observables: usize,
    /// α2, the weight of the prediction loss; α1 and α3 are 1.
    pub prediction_weight: f64,
    /// γ1 and γ2, the weights of the L1 and L2 penalties.
    pub penalty: f64,
    /// Angles in which the dynamics are periodic. `tuned` networks see their sine and cosine.
    pub angles: Vec<usize>,
    /// States in which the dynamics are linear. `tuned` networks do not see them.
    pub linear: Vec<usize>,
    /// Groups of states whose common shift `tuned` models ignore.
    pub shift_groups: Vec<Vec<usize>>,
}
