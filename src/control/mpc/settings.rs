//! What a user chooses about the controller.

use serde::{Deserialize, Serialize};

use crate::error::{Error, Result, check_len, check_range};
use crate::plant::Description;

pub(crate) const MAX_HORIZON: usize = 1000;
const MAX_VARIABLES: usize = 1000;
/// Bounds the table of every predicted state's response to every variable, at 160 MB.
const MAX_RESPONSES: usize = 20_000_000;
const MAX_ITERATIONS: usize = 1000;
pub(crate) const MAX_WEIGHT: f64 = 1e12;
pub(crate) const SQP_ITERATIONS: usize = 20;
pub(crate) const NO_LIMITS: [f64; 2] = [f64::NEG_INFINITY, f64::INFINITY];

/// Which solver takes the quadratic programs.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Solver {
    /// A warm-started active-set method, and Clarabel whenever that fails its checks.
    #[default]
    Auto,
    /// Always Clarabel.
    Clarabel,
}

/// The optimal control problem, in physical units, for n states and m inputs.
#[derive(Clone, Debug, PartialEq)]
pub struct MpcSettings {
    /// Steps predicted, from 1 to 1000.
    pub horizon: usize,
    /// Steps for which each move is held. The last move takes what is left of the horizon.
    pub block: usize,
    /// The diagonal of Q: n weights on the squared error at each predicted step.
    pub state_weights: Vec<f64>,
    /// Multiplies Q at the last step.
    pub terminal_weight: f64,
    /// The diagonal of R: m weights on each step's squared distance from the training mean.
    pub input_weights: Vec<f64>,
    /// m weights on the squared change between moves, the first against the input last applied.
    pub rate_weights: Vec<f64>,
    /// The most SQP iterations that one step may take with a bilinear model.
    pub max_iterations: usize,
    /// Which solver takes the quadratic programs.
    pub solver: Solver,
    /// m hard limits, `[lower, upper]`. The two may be equal.
    pub input_limits: Vec<[f64; 2]>,
    /// n soft limits, `[lower, upper]`, infinite where there is none.
    pub state_limits: Vec<[f64; 2]>,
}

impl MpcSettings {
    /// A plant's default horizon and weights, its actuators' limits, and no limits on its states.
    pub fn for_plant(plant: &Description) -> Self {
        let control = &plant.control;
        let shared = [control.input_weight, control.rate_weight];
        let weights = plant.inputs.iter().map(|input| input.weights.unwrap_or(shared));
        Self {
            horizon: control.horizon,
            block: control.block,
            state_weights: control.state_weights.clone(),
            terminal_weight: control.terminal_weight,
            input_weights: weights.clone().map(|[effort, _]| effort).collect(),
            rate_weights: weights.map(|[_, rate]| rate).collect(),
            max_iterations: SQP_ITERATIONS,
            solver: Solver::default(),
            input_limits: plant.inputs.iter().map(|input| input.limits).collect(),
            state_limits: vec![NO_LIMITS; plant.states.len()],
        }
    }

    /// Checks the settings for a model of the given size.
    pub(crate) fn validate(&self, states: usize, inputs: usize) -> Result<()> {
        check_range("horizon", self.horizon, 1, MAX_HORIZON)?;
        check_range("block", self.block, 1, MAX_HORIZON)?;
        let variables = self.horizon.div_ceil(self.block) * inputs;
        let most = MAX_VARIABLES.min(MAX_RESPONSES / (self.horizon * states).max(1));
        if variables > most {
            let problem = format!(
                "{} steps in blocks of {} make {variables} variables, and at most {most} fit; \
                 shorten the horizon or lengthen the block",
                self.horizon, self.block
            );
            return Err(Error::invalid("horizon", problem));
        }
        check_weights("state_weights", &self.state_weights, states)?;
        check_range("terminal_weight", self.terminal_weight, 0.0, MAX_WEIGHT)?;
        check_weights("input_weights", &self.input_weights, inputs)?;
        check_weights("rate_weights", &self.rate_weights, inputs)?;
        check_range("max_iterations", self.max_iterations, 1, MAX_ITERATIONS)?;
        check_limits("input_limits", &self.input_limits, inputs)?;
        check_limits("state_limits", &self.state_limits, states)
    }
}

fn check_weights(field: &str, weights: &[f64], expected: usize) -> Result<()> {
    check_len(field, weights.len(), expected)?;
    weights.iter().try_for_each(|&weight| check_range(field, weight, 0.0, MAX_WEIGHT))
}

pub(super) fn check_limits(field: &str, limits: &[[f64; 2]], expected: usize) -> Result<()> {
    check_len(field, limits.len(), expected)?;
    for (index, &[lower, upper]) in limits.iter().enumerate() {
        if !(lower <= upper && lower < f64::INFINITY && upper > f64::NEG_INFINITY) {
            let problem = format!("no number lies between the lower limit {lower} and the upper {upper}");
            return Err(Error::invalid(format!("{field}[{index}]"), problem));
        }
    }
    Ok(())
}
