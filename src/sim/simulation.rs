//! The closed loop: a plant, its sensors and a controller.

use std::sync::Arc;

use web_time::Instant;

use super::loss::{LossWatch, first_outside};
use super::preview::ReferenceWindow;
use super::sample::Sample;
use super::score::{Score, Summary};
use super::setup;
use crate::adapt::Adapter;
use crate::catalog::{Parts, parts};
use crate::control::{Controller, ControllerKind, KoopmanMpc, Truth, Tuning};
use crate::design::Design;
use crate::error::Result;
use crate::math::Random;
use crate::model::{Dynamics, Model, check_fit};
use crate::plant::{Conditions, Integrator, Plant, Reference, Timebase};
use crate::scenario::{Event, Scenario, Settings};

const NOISE_STREAM: u64 = 0;

/// A run in progress. Its memory does not grow with its length.
#[derive(Debug)]
pub struct Simulation {
    plant: Arc<dyn Plant>,
    /// With every default written out, and its events in order.
    scenario: Scenario,
    next_event: usize,
    settings: Settings,
    model: Arc<Model>,
    /// Where the model holds; empty if that is everywhere, or not known.
    region: Vec<[f64; 2]>,
    controller: Box<dyn Controller>,
    preview: ReferenceWindow,
    integrator: Integrator,
    noise: Random,
    steps: u64,
    state: Vec<f64>,
    measured: Vec<f64>,
    input: Vec<f64>,
    /// The state and reference that the latest sample shows.
    sampled: [Vec<f64>; 2],
    score: Score,
    loss_watch: LossWatch,
    divergence: Option<String>,
    warning: Option<String>,
    design: Option<Arc<Design>>,
}

impl Simulation {
    /// Starts a scenario on the plant and the model that it names. A typed plant is [designed](crate::design)
    /// first, which takes seconds; the last few designs are remembered.
    pub fn new(scenario: &Scenario) -> Result<Self> {
        Self::of_parts(parts(scenario, None)?)
    }

    /// Starts a scenario on the plant that it names, with a model of your own.
    pub fn with_model(scenario: &Scenario, model: Arc<Model>) -> Result<Self> {
        Self::of_parts(parts(scenario, Some(model))?)
    }

    fn of_parts(Parts { scenario, plant, model, design }: Parts) -> Result<Self> {
        let simulation = Self::with_plant(&scenario, plant, model)?;
        let warning = simulation.warning.or_else(|| design.as_ref()?.warning());
        Ok(Self { warning, design, ..simulation })
    }

    /// Starts a scenario on any plant. The rivals of Koopman MPC make no use of the model.
    pub fn with_plant(scenario: &Scenario, plant: Arc<dyn Plant>, model: Arc<Model>) -> Result<Self> {
        let (plant, settings) = scenario.resolve(plant)?;
        let kind = scenario.controller.unwrap_or_default();
        let mut written = Scenario { controller: Some(kind), ..scenario.clone() };
        let (model, other_model) = if kind == ControllerKind::Koopman {
            check_fit(&model, &*plant, scenario.form)?;
            (written.model_hash, written.form) = (Some(model.hash()), Some(model.dynamics.form));
            (Arc::clone(&model), setup::other_model(scenario, &model))
        } else {
            (Arc::new(Model::standing_still(&*plant)), None)
        };
        let region = model.trusted_region(plant.description());
        let controller = setup::controller(kind, &plant, &model, &settings, settings.tuning(&region))?;
        let simulation = Self::start(written, settings, plant, model, controller);
        let warning = other_model.or_else(|| setup::other_method(scenario, &simulation.state));
        Ok(Self { region, warning, ..simulation })
    }

    /// Starts a scenario on any plant, with a controller of your own. The plant gets its inputs
    /// within the scenario's limits. [`model`](Self::model) is then one that predicts no change.
    pub fn with_controller(
        scenario: &Scenario,
        plant: Arc<dyn Plant>,
        controller: Box<dyn Controller>,
    ) -> Result<Self> {
        let (plant, settings) = scenario.resolve(plant)?;
        let model = Arc::new(Model::standing_still(&*plant));
        Ok(Self::start(scenario.clone(), settings, plant, model, controller))
    }

    /// Goes on with Koopman MPC on the nominal model and an adapter of your own, until an event
    /// changes the scenario's `adapter`.
    pub fn with_adapter(mut self, adapter: Box<dyn Adapter>) -> Result<Self> {
        let tuning = self.tuning();
        let controller = KoopmanMpc::new(Arc::clone(&self.model), tuning.mpc.clone(), adapter)?;
        self.controller = Box::new(controller.within(tuning.region)?);
        self.look_ahead(self.preview.reference().clone());
        Ok(self)
    }

    fn start(
        mut scenario: Scenario,
        settings: Settings,
        plant: Arc<dyn Plant>,
        model: Arc<Model>,
        controller: Box<dyn Controller>,
    ) -> Self {
        let description = plant.description();
        let preview = ReferenceWindow::new(&*plant, settings.reference(description), 0, controller.horizon());
        let mut state = preview.now().to_vec();
        match &scenario.initial_state {
            Some(given) => state = setup::without_whole_turns(description, given, &state),
            None => plant.start(&mut state),
        }

        scenario.seconds.get_or_insert(description.seconds);
        scenario.seed = Some(scenario.noise_seed());
        settings.write_into(&mut scenario, description);
        scenario.events.sort_by_cached_key(|event| settings.timebase.step_at(event.at));

        Self {
            next_event: 0,
            integrator: Integrator::default(),
            noise: Random::new(scenario.noise_seed(), NOISE_STREAM),
            steps: 0,
            measured: state.clone(),
            input: vec![0.0; description.inputs.len()],
            sampled: [state.clone(), state.clone()],
            score: Score::new(scenario.score_from, settings.timebase),
            loss_watch: LossWatch::new(description.inputs.len(), settings.timebase),
            region: Vec::new(),
            divergence: None,
            warning: None,
            design: None,
            scenario: scenario.versioned(),
            plant,
            model,
            controller,
            settings,
            preview,
            state,
        }
    }

    /// Takes one control step, whatever the scenario's length. Returns `None` once the run has diverged.
    pub fn step(&mut self) -> Option<Sample<'_>> {
        if self.divergence.is_some() {
            return None;
        }
        self.apply_due_events();
        self.measure();
        self.controller.reveal(Truth {
            time: self.time(),
            state: &self.state,
            conditions: &self.settings.conditions,
        });
        let clock = Instant::now();
        let report = self.controller.step(&self.measured, self.preview.ahead(), &mut self.input);
        let step_us = clock.elapsed().as_secs_f64() * 1e6;
        for (input, &[lower, upper]) in self.input.iter_mut().zip(&self.settings.mpc.input_limits) {
            *input = input.clamp(lower, upper);
        }

        let time = self.time();
        self.sampled[0].clone_from(&self.state);
        self.preview.now().clone_into(&mut self.sampled[1]);
        self.steps += 1;
        let (span, input) = (time..self.time(), &self.input);
        self.integrator.advance(&*self.plant, &self.settings.conditions, &mut self.state, input, span);
        if let Some(snr_db) = self.settings.snr_db {
            self.settings.noise.disturb(
                snr_db,
                self.plant.description(),
                &self.sampled[0],
                &mut self.state,
                &mut self.noise,
            );
        }
        self.preview.slide(&*self.plant, self.steps);
        let limits = &self.settings.mpc.input_limits;
        self.loss_watch.note(input, limits, self.outside_region());
        let now = [&self.state[..], self.preview.now()];
        self.divergence = self.loss_watch.reason(self.plant.description(), limits, now, self.time());

        let [state, reference] = &self.sampled;
        let error = self.plant.description().error(state, reference);
        let prediction_error = self.controller.prediction_error();
        let sample = Sample { time, state, reference, input, error, prediction_error, report, step_us };
        self.score.add(&sample, self.plant.description(), &self.settings.mpc);
        Some(sample)
    }

    /// Steps until the scenario ends or the run diverges, showing each step to `observe`.
    pub fn run(&mut self, mut observe: impl FnMut(&Sample<'_>)) -> Summary {
        while !self.is_finished() {
            if let Some(sample) = self.step() {
                observe(&sample);
            }
        }
        self.summary()
    }

    /// Whether the run has reached the scenario's length, or diverged.
    pub fn is_finished(&self) -> bool {
        self.divergence.is_some()
            || self.scenario.seconds.is_none_or(|seconds| self.steps >= self.timebase().step_at(seconds))
    }

    /// Makes `event` happen now, whatever its `at`, exactly as if the scenario had listed it last
    /// at this time. A refused event changes nothing.
    pub fn apply(&mut self, event: &Event) -> Result<()> {
        self.apply_due_events();
        self.change(event)
    }

    /// The results so far.
    pub fn summary(&self) -> Summary {
        self.score.summary(self.time(), self.divergence.clone(), self.floor())
    }

    /// The scenario with every default written out and the model's hash: the form to save.
    pub fn scenario(&self) -> &Scenario {
        &self.scenario
    }

    /// Says so if a saved run may not give its old numbers, or an event had to be skipped.
    pub fn warning(&self) -> Option<&str> {
        self.warning.as_deref()
    }

    /// What was chosen for a typed plant, unless the scenario left nothing to choose.
    pub fn design(&self) -> Option<&Design> {
        self.design.as_deref()
    }

    /// Why the run has diverged, if it has.
    pub fn divergence(&self) -> Option<&str> {
        self.divergence.as_deref()
    }

    /// The index of a state that is now outside the region in which the model was trained, if any is.
    pub fn outside_region(&self) -> Option<usize> {
        first_outside(&self.region, &self.state)
    }

    /// Simulated seconds.
    pub fn time(&self) -> f64 {
        self.timebase().time_at(self.steps)
    }

    /// The true state now.
    pub fn state(&self) -> &[f64] {
        &self.state
    }

    /// The reference state now.
    pub fn reference(&self) -> &[f64] {
        self.preview.now()
    }

    /// The plant.
    pub fn plant(&self) -> &dyn Plant {
        &*self.plant
    }

    /// The plant's parameters and disturbances now.
    pub fn conditions(&self) -> &Conditions {
        &self.settings.conditions
    }

    /// The nominal model.
    pub fn model(&self) -> &Model {
        &self.model
    }

    /// A and B as the adapter has them now.
    pub fn dynamics(&self) -> &Dynamics {
        self.controller.dynamics().unwrap_or(&self.model.dynamics)
    }

    /// The latest lifted measurement; empty before the first step.
    pub fn lifted(&self) -> &[f64] {
        self.controller.lifted()
    }

    /// The states that the controller plans over its horizon, one after another; empty before the first step.
    pub fn planned_states(&self) -> Vec<f64> {
        self.controller.planned_states()
    }

    /// The error that no controller can get below under the present conditions.
    pub fn floor(&self) -> Option<f64> {
        self.plant.floor(&self.settings.conditions, self.settings.speed)
    }

    #[cfg(any(feature = "web", feature = "probe"))]
    pub(crate) fn settings(&self) -> &Settings {
        &self.settings
    }

    pub(crate) fn timebase(&self) -> Timebase {
        self.settings.timebase
    }

    pub(crate) fn tuning(&self) -> Tuning<'_> {
        self.settings.tuning(&self.region)
    }

    #[cfg(feature = "web")]
    pub(crate) fn has_region(&self) -> bool {
        !self.region.is_empty()
    }

    #[cfg(feature = "web")]
    pub(crate) fn path(&self) -> &Reference {
        self.preview.reference()
    }

    fn apply_due_events(&mut self) {
        while let Some(event) = self
            .scenario
            .events
            .get(self.next_event)
            .filter(|event| self.timebase().step_at(event.at) <= self.steps)
        {
            let event = event.clone();
            self.next_event += 1;
            // Events were checked in order, so only a change made by `apply` since can clash with one.
            if let Err(error) = self.change(&event) {
                self.warning = Some(format!("the event at {} s was skipped: {error}", event.at));
            }
        }
    }

    fn change(&mut self, event: &Event) -> Result<()> {
        let description = self.plant.description();
        let (old, new) = (&self.settings, self.settings.clone().after(event, description)?);
        self.controller.retune(old.tuning(&self.region), new.tuning(&self.region))?;
        let (current, wanted) = (self.preview.reference(), new.reference(description));
        if !wanted.is_like(current) {
            self.look_ahead(wanted.continuing(current, self.time()));
        } else if self.controller.horizon() != self.preview.horizon() {
            self.look_ahead(current.clone());
        }
        self.settings = new;
        Ok(())
    }

    fn look_ahead(&mut self, reference: Reference) {
        self.preview = ReferenceWindow::new(&*self.plant, reference, self.steps, self.controller.horizon());
    }

    fn measure(&mut self) {
        self.measured.clone_from(&self.state);
        if let Some(snr_db) = self.settings.snr_db {
            self.settings.noise.measure(
                snr_db,
                self.plant.description(),
                &mut self.measured,
                &mut self.noise,
            );
        }
    }
}
