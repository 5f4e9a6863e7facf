//! The data and training settings behind each named model.

use serde::{Deserialize, Serialize};

use super::TrainSettings;
use crate::data::{Dataset, Episode};
use crate::math::Random;
use crate::model::{Feature, Form};
use crate::plant::{Conditions, Coverage, Description, Integrator, Plant};

/// Episode k draws from stream `FIRST_STREAM` + k, clear of the streams that training uses.
const FIRST_STREAM: u64 = 1 << 32;

/// How a model of a plant is made.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[cfg_attr(feature = "cli", derive(clap::ValueEnum))]
#[non_exhaustive]
pub enum Recipe {
    /// The paper's data, and its network on the raw state.
    Paper,
    /// Data over the operating range, and a network that respects the plant's symmetries.
    #[default]
    Tuned,
    /// As `paper`, with a fiftieth of the trajectories.
    Scarce,
    /// The `tuned` data with no network: a plain linear fit.
    Plain,
    /// As `paper`, done as in its authors' code: in raw units, and with the chain starting untwisted.
    Authors,
}

impl Recipe {
    /// Every recipe.
    pub const ALL: &[Self] = &[Self::Paper, Self::Tuned, Self::Scarce, Self::Plain, Self::Authors];

    /// The name in scenarios and model files.
    pub fn name(self) -> &'static str {
        match self {
            Self::Paper => "paper",
            Self::Tuned => "tuned",
            Self::Scarce => "scarce",
            Self::Plain => "plain",
            Self::Authors => "authors",
        }
    }

    /// The number of episodes that the recipe calls for.
    pub fn episodes(self) -> usize {
        if self == Self::Scarce { 2 } else { 100 }
    }

    /// The same for one plant. A typed plant's episodes are short, so it needs more of them.
    pub fn episodes_for(self, plant: &dyn Plant) -> usize {
        self.episodes() * plant.preferences().schedule.unwrap_or_default().episode_factor
    }

    /// Simulates `episodes` trajectories of the nominal plant.
    pub fn dataset(self, plant: &dyn Plant, episodes: usize, seed: u64) -> Dataset {
        let description = plant.description();
        Dataset {
            step: plant.control_step(),
            state_names: description.states.iter().map(|state| state.name.clone()).collect(),
            input_names: description.inputs.iter().map(|input| input.name.clone()).collect(),
            episodes: (0..episodes).map(|index| self.episode(plant, index, seed)).collect(),
        }
    }

    /// Simulates one trajectory of [`dataset`](Self::dataset).
    pub(crate) fn episode(self, plant: &dyn Plant, index: usize, seed: u64) -> Episode {
        let coverage = match self {
            Self::Paper | Self::Scarce => Coverage::Paper,
            Self::Tuned | Self::Plain => Coverage::Wide,
            Self::Authors => Coverage::Authors,
        };
        simulate(plant, coverage, &mut Random::new(seed, FIRST_STREAM + index as u64))
    }

    /// The training settings that the recipe calls for.
    pub fn settings(self, plant: &dyn Plant, form: Form, seed: u64) -> TrainSettings {
        let description = plant.description();
        let network = &description.network;
        let (tuned, schedule) = (self.is_tuned(), plant.preferences().schedule.unwrap_or_default());
        TrainSettings {
            form,
            features: tuned.then(|| symmetric_features(description)),
            shift_groups: if tuned { network.shift_groups.clone() } else { Vec::new() },
            raw_units: self == Self::Authors,
            hidden: network.hidden.clone(),
            observables: match self {
                Self::Plain => 0,
                Self::Tuned => plant.preferences().observables.unwrap_or(network.observables),
                _ => network.observables,
            },
            epochs: schedule.epochs,
            batch: schedule.batch,
            learning_rate: 5e-3,
            loss_weights: [1.0, network.prediction_weight, 1.0],
            l1: network.penalty,
            l2: network.penalty,
            rollout: if self == Self::Tuned { schedule.rollout } else { 1 },
            ridge: (self == Self::Plain).then_some(1e-6),
            seed,
            records_region: tuned,
            plant: Some(description.name.into()),
            recipe: self.name().into(),
            ..TrainSettings::default()
        }
    }

    fn is_tuned(self) -> bool {
        matches!(self, Self::Tuned | Self::Plain)
    }
}

fn simulate(plant: &dyn Plant, coverage: Coverage, random: &mut Random) -> Episode {
    let description = plant.description();
    let conditions = Conditions::nominal(description);
    let mut experiment = plant.experiment(coverage, random);
    let mut integrator = Integrator::default();
    let mut state = experiment.start;
    let mut input = vec![0.0; description.inputs.len()];
    let mut episode = Episode { states: state.clone(), inputs: Vec::new() };
    for step in 1..experiment.snapshots {
        let time = experiment.from + (step - 1) as f64 * plant.control_step();
        (experiment.policy)(time, &state, &mut input);
        for (input, dither) in input.iter_mut().zip(&experiment.dither) {
            *input += dither * random.normal();
        }
        for (input, actuator) in input.iter_mut().zip(&description.inputs) {
            *input = input.max(actuator.limits[0]).min(actuator.limits[1]);
        }
        integrator.advance(plant, &conditions, &mut state, &input, time..time + plant.control_step());
        if !state.iter().zip(&experiment.bounds).all(|(value, [low, high])| low <= value && value <= high) {
            break;
        }
        episode.inputs.extend(&input);
        episode.states.extend(&state);
    }
    episode
}

/// Network inputs that change neither with a whole turn of an angle nor with a group's common shift.
fn symmetric_features(plant: &Description) -> Vec<Feature> {
    let network = &plant.network;
    let mut features = Vec::new();
    for state in 0..plant.states.len() {
        if network.angles.contains(&state) {
            features.extend([Feature::Sin(state), Feature::Cos(state)]);
        } else if plant.is_nonlinear_in(state) {
            features.push(Feature::State(state));
        }
    }
    features
}
