//! The scenario format, described in `docs/scenario.md`.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use super::event::{AdaptationFields, Event, Limits, MpcFields, is_default};
use super::settings::Settings;
use crate::adapt::AdapterKind;
use crate::error::{Error, Result, check_len, check_range};
use crate::json;
use crate::math::sort_by_key;
use crate::model::Form;
use crate::mpc::Solver;
use crate::plant::{Description, Push, Torque, Wind};

const VERSION: u32 = 1;
const MAX_BYTES: usize = 16 << 20;
const MAX_SECONDS: f64 = 1e5;
const MAX_EVENTS: usize = 100_000;
/// JavaScript numbers hold integers exactly up to here.
const MAX_SEED: u64 = (1 << 53) - 1;
const MAX_STATE: f64 = 1e6;
pub(super) const DEFAULT_MODEL: &str = "tuned";
pub(super) const DEFAULT_SEED: u64 = 1;

/// Everything that fixes a run. Only `plant` is required; the rest defaults to the best available.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Scenario {
    /// The format version.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub version: Option<u32>,
    /// `pendulum`, `arm` or `quadrotor`.
    pub plant: String,
    /// The length of the chain.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub pendulums: Option<usize>,
    /// The name of a [`Recipe`](super::Recipe), or a model file.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub model: Option<String>,
    /// The [hash](crate::model::Model::hash) of the model that the scenario was saved with.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub model_hash: Option<String>,
    /// Linear or bilinear.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub form: Option<Form>,
    /// The adapter.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub adapter: Option<AdapterKind>,
    /// Settings of the `paper` adapter.
    #[serde(default, skip_serializing_if = "is_default")]
    pub adaptation: AdaptationFields,
    /// The QP solver.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub solver: Option<Solver>,
    /// MPC settings.
    #[serde(default, skip_serializing_if = "is_default")]
    pub mpc: MpcFields,
    /// Limits on the named states and inputs.
    #[serde(default, skip_serializing_if = "BTreeMap::is_empty")]
    pub limits: Limits,
    /// The path to follow.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub reference: Option<String>,
    /// The speed along the path: rad/s for the chain, otherwise a multiple of the path's own.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub reference_speed: Option<f64>,
    /// Moves the path along each tracked coordinate.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub target: Option<Vec<f64>>,
    /// The state at t = 0.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub initial_state: Option<Vec<f64>>,
    /// The length of the run.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub seconds: Option<f64>,
    /// The time from which errors are scored.
    #[serde(default, skip_serializing_if = "is_default")]
    pub score_from: f64,
    /// The seed of the sensor noise.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub seed: Option<u64>,
    /// The sensors' signal-to-noise ratio. Without it there is no noise.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub snr_db: Option<f64>,
    /// Factors on the named parameters.
    #[serde(default, skip_serializing_if = "BTreeMap::is_empty")]
    pub scale: BTreeMap<String, f64>,
    /// The wind.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub wind: Option<Wind>,
    /// The torque added at the motors.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub torque: Option<Torque>,
    /// A force on a body.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub push: Option<Push>,
    /// How the second twin on the page differs.
    #[serde(default, skip_serializing_if = "is_default")]
    pub twin: Twin,
    /// Changes during the run, in any order.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub events: Vec<Event>,
}

/// How the second twin differs from the first. By default it is the same model, frozen.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Twin {
    /// Its model.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub model: Option<String>,
    /// The hash of the model that it was saved with.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub model_hash: Option<String>,
    /// Its form.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub form: Option<Form>,
    /// Its adapter.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub adapter: Option<AdapterKind>,
}

impl Scenario {
    /// The default run of a plant.
    pub fn new(plant: &str) -> Self {
        Self { plant: plant.into(), ..Self::default() }
    }

    /// Reads a scenario in UTF-8 or UTF-16. Its values are checked when a
    /// [`Simulation`](super::Simulation) is made from it.
    pub fn from_json(bytes: impl AsRef<[u8]>) -> Result<Self> {
        json::read("scenario", bytes.as_ref(), MAX_BYTES, VERSION)
    }

    /// The text of a scenario file. Save [`Simulation::scenario`](super::Simulation::scenario) to
    /// keep a run from changing with the defaults.
    pub fn to_json(&self) -> String {
        json::write(&self.clone().versioned())
    }

    /// The run of the second twin: the same plant, MPC settings, noise and disturbances.
    pub fn twin(&self) -> Self {
        let mut twin = self.clone();
        let differences = std::mem::take(&mut twin.twin);
        if differences.model.is_some() || differences.form.is_some() || differences.model_hash.is_some() {
            twin.model_hash = differences.model_hash;
        }
        twin.model = differences.model.or(twin.model);
        twin.form = differences.form.or(twin.form);
        twin.adapter = Some(differences.adapter.unwrap_or(AdapterKind::None));
        twin.events = self.events.iter().map(Event::for_twin).collect();
        twin
    }

    pub(super) fn versioned(self) -> Self {
        Self { version: Some(VERSION), ..self }
    }

    /// Checks every value against the plant, and returns the settings at t = 0.
    pub(super) fn check(&self, plant: &Description) -> Result<Settings> {
        check_range("version", self.version.unwrap_or(VERSION), 1, VERSION)?;
        let seconds = self.seconds.unwrap_or(plant.seconds);
        check_range("seconds", seconds, crate::plant::STEP, MAX_SECONDS)?;
        check_range("score_from", self.score_from, 0.0, MAX_SECONDS)?;
        if super::simulation::step_at(self.score_from) >= super::simulation::step_at(seconds) {
            return Err(Error::invalid("score_from", format!("must be before the run ends at {seconds} s")));
        }
        check_range("seed", self.seed.unwrap_or(DEFAULT_SEED), 0, MAX_SEED)?;
        if let Some(state) = &self.initial_state {
            check_len("initial_state", state.len(), plant.states.len())?;
            state.iter().try_for_each(|&value| check_range("initial_state", value, -MAX_STATE, MAX_STATE))?;
        }
        check_range("events (count)", self.events.len(), 0, MAX_EVENTS)?;

        let start = Settings::defaults(plant)?.after(&self.start(), plant)?;
        let mut in_order: Vec<(usize, &Event)> = self.events.iter().enumerate().collect();
        sort_by_key(&mut in_order, |(_, event)| super::simulation::step_at(event.at));
        in_order.into_iter().try_fold(start.clone(), |settings, (index, event)| {
            check_time(event.at)
                .and_then(|()| settings.after(event, plant))
                .map_err(|error| error.within(format_args!("events[{index}]")))
        })?;
        Ok(start)
    }

    /// What the scenario holds outside `events`, as an event at t = 0.
    fn start(&self) -> Event {
        Event {
            at: 0.0,
            scale: self.scale.clone(),
            wind: self.wind,
            torque: self.torque,
            push: Some(self.push.clone()),
            snr_db: Some(self.snr_db),
            reference: self.reference.clone(),
            reference_speed: self.reference_speed,
            target: self.target.clone(),
            limits: self.limits.clone(),
            solver: self.solver,
            mpc: self.mpc.clone(),
            adapter: self.adapter,
            twin_adapter: None,
            adaptation: self.adaptation.clone(),
        }
    }
}

impl Event {
    /// The same event as the second twin meets it.
    pub(crate) fn for_twin(&self) -> Self {
        Self { adapter: self.twin_adapter, twin_adapter: None, ..self.clone() }
    }
}

fn check_time(at: f64) -> Result<()> {
    if at.is_nan() {
        return Err(Error::invalid("at", "is missing"));
    }
    check_range("at", at, 0.0, MAX_SECONDS)
}
