//! A plant file as a [`Plant`].

use std::fmt;
use std::sync::Arc;

use super::describe::describe;
use super::exploration::episode;
use super::file;
use super::showcase::showcase;
use super::survey::Survey;
use super::syntax::{Checked, Mistake};
use super::system::System;
use super::tape::Arguments;
use crate::error::Result;
use crate::io::text::decode;
use crate::math::Random;
use crate::plant::preferences::{LqiWeights, Preferences, Schedule};
use crate::plant::showcase::Showcase;
use crate::plant::{Conditions, Coverage, Description, Experiment, Motion, Plant, Timebase};

/// A plant whose equations were typed as text. `docs/plant-files.md` describes the format.
///
/// Its MPC settings are only a start. A [`Design`](crate::design::Design) has searched for better ones.
#[derive(Clone)]
pub struct TypedPlant {
    text: Arc<str>,
    system: Arc<System>,
    survey: Arc<Survey>,
    /// The state that a run starts from, unless its reference is moved.
    start: Vec<f64>,
    pub(crate) description: Description,
}

impl TypedPlant {
    /// The most bytes of UTF-8 in a plant file.
    pub const MAX_BYTES: usize = file::MAX_BYTES;

    /// Reads a plant file in UTF-8, UTF-16 or Windows-1252.
    ///
    /// # Errors
    /// With the line and column of the first mistake.
    pub fn parse(bytes: impl AsRef<[u8]>) -> Result<Self> {
        Ok(Self::read(&decode(bytes.as_ref())?)?)
    }

    pub(crate) fn read(text: &str) -> Checked<Self> {
        let text = text.trim_start_matches('\u{feff}');
        let system = Arc::new(file::read(text)?);
        let survey = Arc::new(Survey::of(&system)?);
        let description = describe(text, &system, &survey);
        let mut start = survey.inverse.follow(&system.motions(0.0)).point[..system.states].to_vec();
        let plant = Self { text: text.into(), system, survey, start: Vec::new(), description };
        plant.start(&mut start);
        Ok(Self { start, ..plant })
    }

    /// The text that it was read from.
    pub fn text(&self) -> &str {
        &self.text
    }

    /// The states and then the inputs at which it rests in the middle of its reference, if it can rest there.
    pub fn operating_point(&self) -> Option<&[f64]> {
        let found = &self.survey.inverse.operating_point;
        found.holds().then_some(&found.point)
    }

    /// Why the inputs seem unable to follow the reference, if they do.
    pub(crate) fn doubt(&self) -> Option<&Mistake> {
        self.survey.doubt.as_ref()
    }

    /// The likeliest reason why no episode stayed within the ranges.
    pub(crate) fn lack_of_data(&self) -> Mistake {
        let problem = "near this reference the states leave their ranges within one step; widen them, or shorten the `step`";
        self.doubt().cloned().unwrap_or_else(|| self.system.tracks[0].place.mistake(problem))
    }

    pub(crate) fn has_varying_gain(&self) -> bool {
        self.survey.structure.has_varying_gain
    }

    /// Whether any equation has this state in it.
    pub(crate) fn is_read(&self, state: usize) -> bool {
        self.system.is_read(state)
    }

    /// The number of operations in its equations.
    pub(crate) fn length(&self) -> usize {
        self.system.rates.operations.len()
    }
}

/// All else follows from its text.
impl fmt::Debug for TypedPlant {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.debug_tuple("TypedPlant").field(&self.text).finish()
    }
}

impl Plant for TypedPlant {
    fn description(&self) -> &Description {
        &self.description
    }

    fn derivative(&self, state: &[f64], input: &[f64], conditions: &Conditions, rate: &mut [f64]) {
        self.derivative_at(0.0, state, input, conditions, rate);
    }

    fn derivative_at(
        &self,
        time: f64,
        state: &[f64],
        input: &[f64],
        conditions: &Conditions,
        rate: &mut [f64],
    ) {
        self.system.rates.evaluate(Arguments { time, state, input, scale: &conditions.scale }, rate);
        if let Some(push) = &conditions.push {
            rate.iter_mut().zip(&push.force).for_each(|(rate, push)| *rate += push);
        }
    }

    fn control_step(&self) -> f64 {
        self.system.step
    }

    fn experiment(&self, coverage: Coverage, random: &mut Random) -> Experiment {
        episode(&self.system, &self.survey, &self.start, coverage, random)
    }

    fn state_on_path(&self, motion: &[Motion], state: &mut [f64]) {
        state.copy_from_slice(&self.survey.inverse.follow(motion).point[..self.system.states]);
    }

    /// At rest on the reference, if the inputs can hold it there. `start` lines override that.
    fn start(&self, state: &mut [f64]) {
        let place =
            |state: &mut [f64]| self.system.starts.iter().for_each(|&(index, value)| state[index] = value);
        place(state);
        let rest = self
            .survey
            .inverse
            .rest(&self.system.tracks.iter().map(|track| state[track.state]).collect::<Vec<_>>());
        if rest.holds() && self.system.input_beyond_limits(&rest.point).is_none() {
            state.copy_from_slice(&rest.point[..self.system.states]);
            place(state);
        }
    }

    fn showcase(&self) -> Showcase {
        showcase(&self.system, &self.survey)
    }

    fn preferences(&self) -> Preferences {
        let schedule = Schedule { episode_factor: 6, epochs: 16, batch: 64, rollout: 4 };
        Preferences {
            schedule: Some(schedule),
            lqi: Some(LqiWeights::like_mpc(&self.description, Timebase::new(self.system.step))),
            observables: None,
        }
    }
}
