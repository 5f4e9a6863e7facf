//! Reading, writing and checking a scenario.

use std::sync::Arc;

use super::fields::{Event, Scenario};
use super::preset::Preset;
use super::settings::Settings;
use crate::adapt::AdapterKind;
use crate::error::{Error, Result, check_len, check_range};
use crate::io::json;
use crate::plant::{Description, Plant};
use crate::train::Recipe;

const VERSION: u32 = 2;
const MAX_BYTES: usize = 16 << 20;
const MAX_STEPS: u64 = 10_000_000;
const MAX_EVENTS: usize = 100_000;
/// JavaScript numbers hold integers exactly up to here.
const MAX_SEED: u64 = (1 << 53) - 1;
const MAX_STATE: f64 = 1e6;
const DEFAULT_SEED: u64 = 1;

impl Scenario {
    /// The default run of a plant.
    pub fn new(plant: &str) -> Self {
        Self { plant: plant.into(), ..Self::default() }
    }

    /// Reads a scenario in UTF-8 or UTF-16. Its values are checked when a
    /// [`Simulation`](crate::sim::Simulation) is made from it.
    pub fn from_json(bytes: impl AsRef<[u8]>) -> Result<Self> {
        json::read("scenario", bytes.as_ref(), MAX_BYTES, VERSION)
    }

    /// The text of a scenario file. Save [`Simulation::scenario`](crate::sim::Simulation::scenario) to
    /// keep a run from changing with the defaults.
    pub fn to_json(&self) -> String {
        json::write(&Self { version: self.version.or(Some(VERSION)), ..self.clone() })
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
        twin.controller = differences.controller.or(twin.controller);
        twin.adapter = Some(differences.adapter.unwrap_or(AdapterKind::None));
        twin.events = self.events.iter().map(Event::for_twin).collect();
        twin
    }

    pub(crate) fn model_name(&self) -> &str {
        let (recipe, _) = self.preset.map(Preset::method).unwrap_or_default();
        self.model.as_deref().unwrap_or(recipe.name())
    }

    /// Whether its `model` is the name of a recipe, and not of a file.
    #[cfg(feature = "web")]
    pub(crate) fn names_recipe(&self) -> bool {
        Recipe::ALL.iter().any(|recipe| self.model.as_deref() == Some(recipe.name()))
    }

    /// The recipe of the shipped model. Under the authors' preset, the paper's is carried out their way.
    pub(crate) fn recipe_name(&self) -> &str {
        match (self.preset, self.model_name()) {
            (Some(Preset::Authors), name) if name == Recipe::Paper.name() => Recipe::Authors.name(),
            (_, name) => name,
        }
    }

    pub(crate) fn noise_seed(&self) -> u64 {
        self.seed.unwrap_or(DEFAULT_SEED)
    }

    /// Only a saved run names its model's hash. One that was written by hand takes today's defaults.
    pub(crate) fn was_saved_in_version_1(&self) -> bool {
        self.version == Some(1) && self.model_hash.is_some()
    }

    pub(crate) fn versioned(self) -> Self {
        Self { version: Some(VERSION), ..self }
    }

    /// Checks every value. Returns the plant as the preset describes it, and the settings at t = 0.
    pub(crate) fn resolve(&self, plant: Arc<dyn Plant>) -> Result<(Arc<dyn Plant>, Settings)> {
        let (plant, mut defaults) = match self.preset {
            Some(preset) => preset.defaults(&*plant, self.form.unwrap_or_default())?,
            None => (Arc::clone(&plant), Settings::defaults(&*plant)?),
        };
        defaults.heeds_region &= !self.was_saved_in_version_1();
        let settings = self.check(plant.description(), defaults)?;
        Ok((plant, settings))
    }

    fn check(&self, plant: &Description, defaults: Settings) -> Result<Settings> {
        check_range("version", self.version.unwrap_or(VERSION), 1, VERSION)?;
        let timebase = defaults.timebase;
        let (step_at, latest) = (|time| timebase.step_at(time), timebase.time_at(MAX_STEPS));
        let seconds = self.seconds.unwrap_or(plant.seconds);
        check_range("seconds", seconds, timebase.step(), latest)?;
        check_range("score_from", self.score_from, 0.0, latest)?;
        if step_at(self.score_from) >= step_at(seconds) {
            return Err(Error::invalid("score_from", format!("must be before the run ends at {seconds} s")));
        }
        check_range("seed", self.noise_seed(), 0, MAX_SEED)?;
        if let Some(state) = &self.initial_state {
            check_len("initial_state", state.len(), plant.states.len())?;
            for (&value, state) in state.iter().zip(&plant.states) {
                let [low, high] = state.range().unwrap_or_default();
                let most = MAX_STATE.max(10.0 * low.abs().max(high.abs()));
                check_range("initial_state", value, -most, most)?;
            }
        }
        check_range("events (count)", self.events.len(), 0, MAX_EVENTS)?;

        let start = defaults.after(&self.start(), plant)?;
        let mut in_order: Vec<(usize, &Event)> = self.events.iter().enumerate().collect();
        in_order.sort_by_cached_key(|(_, event)| step_at(event.at));
        in_order.into_iter().try_fold(start.clone(), |settings, (index, event)| {
            check_range("at", event.at, 0.0, latest)
                .and_then(|()| settings.after(event, plant))
                .map_err(|error| error.within(format_args!("events[{index}]")))
        })?;
        Ok(start)
    }
}

impl Event {
    /// The same event as the second twin meets it.
    pub(crate) fn for_twin(&self) -> Self {
        Self { adapter: self.twin_adapter, twin_adapter: None, ..self.clone() }
    }
}
