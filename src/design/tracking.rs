//! Koopman MPC for a plant that this crate does not simulate.

use std::sync::Arc;

use serde::Deserialize;

use super::climb::{Tried, Wanted, climb};
use super::course::Course;
use super::modelled;
use super::targets::Targets;
use super::trial::{Test, Trial};
use crate::adapt::{AdapterKind, PaperSettings};
use crate::control::mpc::{MAX_HORIZON, MpcSettings, NO_LIMITS, SQP_ITERATIONS, Solver};
use crate::control::{Controller, KoopmanMpc, Report};
use crate::error::{Error, Result, check_len, position_of};
use crate::model::{Column, Form, Model, Wrap};
use crate::plant::PaperDefaults;
use crate::scenario::{AdaptationFields, Limits, MpcFields, set_limits};

/// An error of this share of a state's range is half that of ignoring a trial's targets.
const POOR: f64 = 0.05;

/// What a [`TrackingMpc`] is to do. All but `track` mean what they do in a scenario.
#[derive(Clone, Debug, Default, PartialEq, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Tracking {
    /// The names of the states that get targets, in the targets' order.
    pub track: Vec<String>,
    /// Limits by name. An input that is not named has none, unless the model is bilinear: then it keeps within
    /// four standard deviations of its training data.
    #[serde(default)]
    pub limits: Limits,
    /// The adapter: by default `filter`, or `offset` for a model with lags, on which `filter` can oscillate.
    pub adapter: Option<AdapterKind>,
    /// Settings of the `paper` adapter.
    #[serde(default)]
    pub adaptation: AdaptationFields,
    /// What is left out here is chosen by a short search, in closed loop with the model.
    #[serde(default)]
    pub mpc: MpcFields,
    /// Whether plans keep softly within the region that the model was trained in; they do by default.
    pub region: Option<bool>,
}

impl Tracking {
    /// Tracks these states, with no limits and the default adapter.
    pub fn new(track: &[&str]) -> Self {
        Self { track: track.iter().map(|&name| name.into()).collect(), ..Self::default() }
    }
}

/// A [`KoopmanMpc`] that needs only a model and targets: it chooses its own horizon and weights, and fills in the
/// reference of the other states.
#[derive(Debug)]
pub struct TrackingMpc {
    model: Arc<Model>,
    controller: KoopmanMpc,
    settings: MpcSettings,
    targets: Targets,
    /// The latest measurement and targets, with their angles unwrapped. Before the first, the state is the mean.
    state: Vec<f64>,
    given: Vec<f64>,
    reference: Vec<f64>,
    input: Vec<f64>,
    report: Report,
    warning: Option<String>,
}

impl TrackingMpc {
    /// A controller to be stepped every [`Model::step`] seconds.
    ///
    /// # Errors
    /// If a name is not the model's, or a setting is out of range.
    pub fn new(model: Arc<Model>, tracking: &Tracking) -> Result<Self> {
        let (n, m) = (model.states().len(), model.inputs().len());
        if m == 0 {
            return Err(Error::invalid("model", "it has no input to control with"));
        }
        let targets = Targets::new(&model, tracked_states(model.states(), &tracking.track)?);
        let mut adaptation = PaperSettings::from(PaperDefaults::default());
        tracking.adaptation.apply(&mut adaptation)?;
        let region = if tracking.region.unwrap_or(true) { model.region() } else { Vec::new() };

        // The limits and the given settings are checked before the search.
        let mut settings = untuned(n, m);
        let columns = model.states().iter().chain(model.inputs());
        set_limits(&mut settings, &tracking.limits, columns.map(|column| (column.name.as_str(), NO_LIMITS)))?;
        if model.dynamics().form() == Form::Bilinear {
            bound_open_limits(&mut settings.input_limits, model.inputs());
        }
        tracking.mpc.apply(&mut settings)?;
        let mut warning = None;
        if !tracking.mpc.is_complete() {
            let course = modelled::course(&model, &targets, &settings.input_limits);
            let (found, error) = search(course, &model, &region)?;
            warning = (error > POOR).then(|| poor_model(&model));
            settings = MpcSettings {
                input_limits: settings.input_limits,
                state_limits: settings.state_limits,
                ..found
            };
            tracking.mpc.apply(&mut settings)?;
        }

        let usual = if model.past_size() > 0 { AdapterKind::Offset } else { AdapterKind::default() };
        let adapter = tracking.adapter.unwrap_or(usual).build(&model, &adaptation)?;
        Ok(Self {
            controller: KoopmanMpc::new(Arc::clone(&model), settings.clone(), adapter)?.within(&region)?,
            state: model.states().iter().map(|state| state.mean).collect(),
            given: Vec::new(),
            reference: vec![0.0; settings.horizon * n],
            input: vec![0.0; m],
            report: Report::default(),
            warning,
            model,
            settings,
            targets,
        })
    }

    /// Returns the input to hold until the next measurement. `state` and the input are in the model's order.
    ///
    /// `targets` has a value for each tracked state at the next step, and may go on with later steps. Past the last,
    /// each target is taken to go on as it was going.
    ///
    /// # Errors
    /// If a list has the wrong length or a number is not finite. The controller is then unchanged.
    pub fn step(&mut self, state: &[f64], targets: &[f64]) -> Result<&[f64]> {
        let count = self.targets.tracked().len();
        check_len("state", state.len(), self.state.len())?;
        check_len("targets", targets.len(), targets.len().next_multiple_of(count).max(count))?;
        for (field, values) in [("state", state), ("targets", targets)] {
            if let Some(index) = values.iter().position(|value| !value.is_finite()) {
                return Err(Error::invalid(
                    format!("{field}[{index}]"),
                    format!("must be finite, found {}", values[index]),
                ));
            }
        }
        self.unwrap_angles(state, targets);
        self.targets.write_reference(&self.given, &mut self.reference);
        self.report = self.controller.step(&self.state, &self.reference, &mut self.input);
        Ok(&self.input)
    }

    /// The horizon, the weights and the limits in use.
    pub fn settings(&self) -> &MpcSettings {
        &self.settings
    }

    /// Says so if the search found no settings that track well.
    pub fn warning(&self) -> Option<&str> {
        self.warning.as_deref()
    }

    /// How the last solve went.
    pub fn report(&self) -> Report {
        self.report
    }

    /// An angle that its log kept within one turn is taken nearest to its last value, and its targets nearest to it.
    fn unwrap_angles(&mut self, state: &[f64], targets: &[f64]) {
        let nearest = |index: usize, value: f64, to: f64| match self
            .model
            .wraps
            .iter()
            .find(|wrap| wrap.state == index)
        {
            Some(Wrap { period, .. }) => value - period * ((value - to) / period).round(),
            None => value,
        };
        for (index, (kept, &measured)) in self.state.iter_mut().zip(state).enumerate() {
            *kept = nearest(index, measured, *kept);
        }
        let tracked = self.targets.tracked();
        self.given.clear();
        for (at, (&target, &index)) in targets.iter().zip(tracked.iter().cycle()).enumerate() {
            let before = at.checked_sub(tracked.len()).map_or(self.state[index], |before| self.given[before]);
            self.given.push(nearest(index, target, before));
        }
    }
}

fn tracked_states(states: &[Column], names: &[String]) -> Result<Vec<usize>> {
    if names.is_empty() {
        return Err(Error::invalid("track", "name at least one state"));
    }
    if let Some((_, name)) = names.iter().enumerate().find(|(index, name)| names[..*index].contains(name)) {
        return Err(Error::invalid("track", format!("`{name}` is named twice")));
    }
    names
        .iter()
        .map(|name| position_of("track", name, states.iter().map(|state| state.name.as_str())))
        .collect()
}

/// In a bilinear model the input multiplies z, so a plan with huge inputs finds shortcuts that the plant does not have.
fn bound_open_limits(limits: &mut [[f64; 2]], inputs: &[Column]) {
    for (limits, input) in limits.iter_mut().zip(inputs) {
        let familiar = modelled::familiar(input, *limits);
        *limits = [0, 1].map(|side| if limits[side].is_finite() { limits[side] } else { familiar[side] });
    }
}

fn untuned(states: usize, inputs: usize) -> MpcSettings {
    MpcSettings {
        horizon: 1,
        // The longest, so that it shrinks to fit any horizon that is given.
        block: MAX_HORIZON,
        state_weights: vec![1.0; states],
        terminal_weight: 1.0,
        input_weights: vec![1.0; inputs],
        rate_weights: vec![1.0; inputs],
        max_iterations: SQP_ITERATIONS,
        solver: Solver::default(),
        input_limits: vec![NO_LIMITS; inputs],
        state_limits: vec![NO_LIMITS; states],
    }
}

fn poor_model(model: &Model) -> String {
    let lags = match model.past_size() {
        0 => "",
        _ => " Lags that were fitted to a log without noise are a common cause, so try training with fewer.",
    };
    format!(
        "No horizon and weights tracked well in trials on this model. Check that the inputs can steer each \
         tracked state within their limits.{lags}"
    )
}

/// The best settings, and their error.
fn search(mut course: Course, model: &Arc<Model>, region: &[[f64; 2]]) -> Result<(MpcSettings, f64)> {
    let mut tried = Vec::new();
    loop {
        let Wanted { candidate, bound } = match climb(&tried, 1) {
            Ok(Tried { candidate, outcome }) => {
                return Ok((candidate.knobs.settings(&course, model), outcome.error));
            }
            Err(wanted) => wanted,
        };
        let mut trial = Trial::new(
            &course,
            model,
            candidate.knobs.settings(&course, model),
            region,
            Test::Rough { bound },
        )?;
        tried.extend(trial.advance(&mut course, f64::INFINITY).map(|outcome| Tried { candidate, outcome }));
    }
}
