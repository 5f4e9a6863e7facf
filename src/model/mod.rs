//! Koopman models: a lifting z = [1, x, ψ(x)] and matrices that step z forward. A model with
//! [`Lags`] also keeps past samples, at the end of z.
//!
//! Inside z and the matrices, states and inputs are standardised: (value − mean)/scale.

mod compact;
mod dynamics;
mod file;
mod fit;
mod hash;
mod lags;
mod lifting;
mod rows;
mod validate;
mod velocity;
mod wrap;

use nalgebra::DMatrix;
use serde::{Deserialize, Serialize};

pub use dynamics::{Dynamics, Form};
pub(crate) use fit::check_fit;
pub use lags::Lags;
pub(crate) use lags::push_sample;
pub use lifting::{Feature, Layer, Lifter, Lifting};
pub(crate) use validate::{MAX_INPUTS, MAX_LAYERS, MAX_LIFTED, MAX_STATES, MAX_WIDTH, check_shift_groups};
pub(crate) use velocity::is_velocity;
pub(crate) use wrap::Wrap;

use crate::plant::{Description, Plant};

const ANYWHERE: [f64; 2] = [f64::NEG_INFINITY, f64::INFINITY];

/// A state or an input, with the affine map that standardises it.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Column {
    /// The name in CSV files, such as `x_theta` or `u_thrust1`.
    pub name: String,
    /// The value that standardises to 0.
    pub mean: f64,
    /// The change that standardises to 1.
    pub scale: f64,
}

impl Column {
    /// From physical to standardised units.
    #[inline(always)]
    pub fn standardise(&self, value: f64) -> f64 {
        (value - self.mean) / self.scale
    }

    /// From standardised to physical units.
    #[inline(always)]
    pub fn restore(&self, value: f64) -> f64 {
        self.mean + self.scale * value
    }
}

/// How a model was made.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Provenance {
    /// The plant that was simulated for data; none for a model fitted to a log.
    pub plant: Option<String>,
    /// The data recipe, such as `tuned`.
    pub recipe: String,
    /// The seed of the data and of training.
    pub seed: u64,
    /// One-step RMS error on the validation episodes, as a share of each state's RMS increment.
    pub validation_error: f64,
}

/// A trained Koopman model. [`Model::from_json`] and [`Model::to_json`] read and write its file.
#[derive(Clone, Debug, PartialEq)]
pub struct Model {
    /// The file's version, unless the model needs a later one. The hash depends on it.
    pub(crate) least_version: u32,
    pub(crate) step: f64,
    pub(crate) states: Vec<Column>,
    pub(crate) inputs: Vec<Column>,
    pub(crate) lags: Lags,
    pub(crate) wraps: Vec<Wrap>,
    /// Groups of states that can all be shifted by one amount without changing the increments.
    /// The states of a group share one mean and scale.
    pub(crate) shift_groups: Vec<Vec<usize>>,
    /// The range of each state in the training data; empty if it was not recorded.
    pub(crate) region: Vec<[f64; 2]>,
    pub(crate) lifting: Lifting,
    pub(crate) dynamics: Dynamics,
    /// The RMS of z′ − z over the training data, for each entry of z.
    pub(crate) increment_scale: Vec<f64>,
    pub(crate) provenance: Provenance,
}

impl Model {
    /// The model that predicts no change: z = [1, x] in physical units, A = I and B = 0.
    pub(crate) fn standing_still(plant: &dyn Plant) -> Self {
        let (step, plant) = (plant.control_step(), plant.description());
        let unscaled = |name: &String| Column { name: name.clone(), mean: 0.0, scale: 1.0 };
        let (lifted, inputs) = (1 + plant.states.len(), plant.inputs.len());
        let (a, b) = (DMatrix::identity(lifted, lifted), DMatrix::zeros(lifted, inputs));
        Self {
            least_version: 1,
            step,
            states: plant.states.iter().map(|state| unscaled(&state.name)).collect(),
            inputs: plant.inputs.iter().map(|input| unscaled(&input.name)).collect(),
            lags: Lags::PRESENT,
            wraps: Vec::new(),
            shift_groups: Vec::new(),
            region: Vec::new(),
            lifting: Lifting::default(),
            dynamics: Dynamics { form: Form::Linear, a, b },
            increment_scale: vec![0.0; lifted],
            provenance: Provenance::default(),
        }
    }

    /// Seconds from z to z′.
    pub fn step(&self) -> f64 {
        self.step
    }

    /// The states, which are entries 1 to n of z.
    pub fn states(&self) -> &[Column] {
        &self.states
    }

    /// The inputs.
    pub fn inputs(&self) -> &[Column] {
        &self.inputs
    }

    /// The length of z.
    pub fn lifted_size(&self) -> usize {
        self.dynamics.a.nrows()
    }

    /// How many samples of the states and inputs a prediction reads.
    pub fn lags(&self) -> Lags {
        self.lags
    }

    /// The length of [1, x, ψ]. The rows of A and B after those only shift the past, and an adapter
    /// must leave them alone.
    pub fn fitted_size(&self) -> usize {
        1 + self.states.len() + self.lifting.outputs()
    }

    /// The entries of z that hold past samples.
    pub(crate) fn past_size(&self) -> usize {
        self.lags.past_size(self.states.len(), self.inputs.len())
    }

    /// The nominal matrices.
    pub fn dynamics(&self) -> &Dynamics {
        &self.dynamics
    }

    /// The range of each state that the model was trained in; empty if its file does not say. A state
    /// whose shift the model ignores has no bounds.
    pub fn region(&self) -> Vec<[f64; 2]> {
        let mut region = self.region.clone();
        for &state in self.shift_groups.iter().flatten().filter(|_| !self.region.is_empty()) {
            region[state] = ANYWHERE;
        }
        region
    }

    /// Its training region, in the states that the plant is nonlinear in. Empty if that is none.
    pub(crate) fn trusted_region(&self, plant: &Description) -> Vec<[f64; 2]> {
        let ranges = self.region().into_iter().enumerate();
        let region: Vec<_> = ranges
            .map(|(state, range)| if plant.is_nonlinear_in(state) { range } else { ANYWHERE })
            .collect();
        if region.iter().all(|range| *range == ANYWHERE) { Vec::new() } else { region }
    }

    /// How the model was made.
    pub fn provenance(&self) -> &Provenance {
        &self.provenance
    }

    /// A workspace that lifts states without allocating.
    pub fn lifter(&self) -> Lifter {
        Lifter::new(self.lifting.clone(), self.states.clone(), self.inputs.len(), self.lags)
    }

    /// The sets of columns of [A B] that move together when a group of states is shifted.
    pub(crate) fn shifted_columns(&self) -> Vec<Vec<usize>> {
        let (lifted, inputs) = (self.lifted_size(), self.inputs.len());
        let mut sets = Vec::new();
        for group in &self.shift_groups {
            let entries = group.iter().map(|state| 1 + state);
            sets.push(entries.clone().collect());
            if self.dynamics.form == Form::Bilinear {
                sets.extend((0..inputs).map(|u| entries.clone().map(|z| lifted + z * inputs + u).collect()));
            }
        }
        sets
    }

    /// Writes the standardised form of a physical input.
    pub fn standardise_input(&self, input: &[f64], standardised: &mut [f64]) {
        for ((out, column), &value) in standardised.iter_mut().zip(&self.inputs).zip(input) {
            *out = column.standardise(value);
        }
    }

    /// Writes the physical state that z holds: x = Cz.
    pub fn project(&self, z: &[f64], state: &mut [f64]) {
        for ((out, column), &value) in state.iter_mut().zip(&self.states).zip(z.iter().skip(1)) {
            *out = column.restore(value);
        }
    }
}

/// Subtracts each group's mean from its entries of z, leaving what the increments may depend on.
#[inline(always)]
pub(crate) fn remove_shifts(groups: &[Vec<usize>], z: &mut [f64]) {
    for group in groups {
        let mean = group.iter().map(|state| z[1 + state]).sum::<f64>() / group.len() as f64;
        for state in group {
            z[1 + state] -= mean;
        }
    }
}
