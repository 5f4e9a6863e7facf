//! The playground's state: two twins, their clock and scene, and the open lesson.

mod charts;
mod clock;
mod controls;
mod display;
mod draft;
mod hand;
mod loop_status;
mod pair;
mod plant;
mod status;
mod trace;

use std::sync::Arc;

use wasm_bindgen::prelude::*;
use web_time::Instant;

use clock::Clock;
use controls::{Change, Control, Homes};
use draft::Draft;
use hand::Hand;
use loop_status::LoopStatus;
use pair::{OWN_MODEL, Pair};
use plant::{opening, prepared_pair};
use status::Status;
use trace::TraceExport;

use super::api::Refusal;
use super::scene::Stage;
use super::twin::Twin;
use crate::catalog::lesson::Lesson;
use crate::error::Error;
use crate::io::json;
use crate::model::Model;
use crate::scenario::Scenario;
use crate::sim::tracker::Tracker;

/// The real seconds that a frame may spend on stepping. Past that the run slows down, not the page.
const FRAME_BUDGET: f64 = 0.012;
/// Fresh seeds stay short enough to read out.
const SEEDS: u64 = 1_000_000;

/// One loaded scenario or lesson, and all that the visitor does to it.
#[wasm_bindgen]
pub struct Session {
    /// What `reset` goes back to.
    loaded: Scenario,
    own_model: Option<Arc<Model>>,
    lesson: Option<(Lesson, Tracker)>,
    run: Pair,
    clock: Clock,
    stage: Stage,
    hand: Hand,
    homes: Homes,
    /// Whether the chain is seen from a frame that turns with the reference.
    pub turning: bool,
}

impl Session {
    fn start(loaded: Scenario, own_model: Option<Arc<Model>>) -> Result<Self, Refusal> {
        let run = prepared_pair(&loaded, own_model.as_ref())?;
        let stage = Stage::new(run.leader().simulation.plant());
        let (clock, hand, homes) = Default::default();
        Ok(Self { loaded, own_model, lesson: None, run, clock, stage, hand, homes, turning: true })
    }

    fn teach(lesson: Lesson) -> Result<Self, Refusal> {
        let (mut session, tracker) =
            (Self::start(lesson.scenario.clone(), None)?, Tracker::new(&lesson.goal));
        let names = lesson.names.clone().unwrap_or_else(|| session.run.names().map(String::from));
        (session.run.fixed_names, session.run.readout) = (Some(names), lesson.readout.unwrap_or_default());
        Ok(Self { lesson: Some((lesson, tracker)), ..session })
    }

    fn replace_run(&mut self, scenario: &Scenario) -> Result<(), Refusal> {
        let mut run = prepared_pair(scenario, self.own_model.as_ref())?;
        (run.fixed_names, run.readout) = (self.run.fixed_names.take(), self.run.readout);
        self.run = run;
        self.clock = Clock::default();
        self.hand.drop_grip();
        if let Some((lesson, tracker)) = &mut self.lesson {
            *tracker = Tracker::new(&lesson.goal);
        }
        Ok(())
    }

    /// Starts again from the settings that the visitor has left, after an edit.
    fn restart_with(&mut self, edit: impl FnOnce(&mut Scenario)) -> Result<(), Refusal> {
        let mut scenario = self.run.as_set(self.own_model.as_ref())?;
        edit(&mut scenario);
        self.replace_run(&scenario)
    }

    /// Takes up to `steps` steps, within the frame's budget. Returns whether it took them all.
    fn take_steps(&mut self, steps: u32) -> crate::Result<bool> {
        let (started, mut taken) = (Instant::now(), 0);
        while taken < steps && (taken == 0 || started.elapsed().as_secs_f64() < FRAME_BUDGET) {
            self.run.step()?;
            if let Some((_, tracker)) = &mut self.lesson {
                tracker.update(&self.run.twins[0].simulation, &self.run.twins[1].simulation);
            }
            taken += 1;
        }
        if taken > 0 {
            self.run.twins.iter_mut().for_each(Twin::refresh_plan);
        }
        Ok(taken == steps)
    }

    fn control(&self, id: &str) -> crate::Result<Control> {
        let control = self.control_list().into_iter().find(|control| control.id == id);
        control.ok_or_else(|| Error::invalid(id, "this plant has no such control"))
    }

    fn control_list(&self) -> Vec<Control> {
        let mut controls =
            controls::list(&self.run, self.own_model.as_ref().map(|model| model.dynamics().form()));
        controls.iter_mut().for_each(|control| self.homes.mark(control));
        controls
    }
}

#[wasm_bindgen]
impl Session {
    /// Starts a scenario, on the text of a model file if one is given.
    #[wasm_bindgen(js_name = ofScenario)]
    pub fn of_scenario(scenario: &str, model: Option<String>) -> Result<Self, Refusal> {
        let mut scenario = Scenario::from_json(scenario)?;
        let model = model.map(Model::from_json).transpose()?.map(Arc::new);
        // A recording may use the file for its second twin alone.
        if model.is_some() && scenario.twin.model.as_deref() != Some(OWN_MODEL) {
            scenario.model = Some(OWN_MODEL.into());
        }
        Self::start(scenario, model)
    }

    /// Starts a plant's opening scenario.
    #[wasm_bindgen(js_name = ofPlant)]
    pub fn of_plant(plant: &str) -> Result<Self, Refusal> {
        Self::start(opening(plant, None), None)
    }

    /// Starts a lesson: a built-in one by its id, or one given as JSON text. It can open by replaying
    /// a recorded run; a reset still goes back to the lesson's own start.
    #[wasm_bindgen(js_name = ofLesson)]
    pub fn of_lesson(source: &str, recording: Option<String>) -> Result<Self, Refusal> {
        let lesson = if source.contains('{') { Lesson::from_json(source) } else { Lesson::named(source) }?;
        let mut session = Self::teach(lesson)?;
        if let Some(recording) = recording {
            let plant = |session: &Self| {
                let Scenario { plant, equations, .. } = &session.run.scenario;
                (plant.clone(), equations.clone(), session.state(false).len())
            };
            let taught = plant(&session);
            session.replace_run(&Scenario::from_json(recording)?)?;
            if plant(&session) != taught {
                return Err(Error::invalid("plant", "the run and its lesson are of different plants").into());
            }
        }
        Ok(session)
    }

    /// What a lesson could be made of, from the run as it stands, as JSON.
    pub fn draft(&self) -> Result<String, JsError> {
        if self.uses_own_model() {
            return Err(JsError::new(
                "A lesson runs on the built-in models, and this run uses a model file.",
            ));
        }
        Ok(serde_json::to_string(&Draft::of(&self.run)?)?)
    }

    /// The built-in lessons, as JSON.
    pub fn tour() -> String {
        json::write(&Lesson::built_in())
    }

    /// The open lesson, or `null`, as JSON.
    pub fn lesson(&self) -> String {
        json::write(&self.lesson.as_ref().map(|(lesson, _)| lesson))
    }

    /// Presses one of the lesson's buttons.
    pub fn act(&mut self, index: usize) -> Result<(), JsError> {
        let action = self.lesson.as_ref().and_then(|(lesson, _)| lesson.actions.get(index));
        Ok(action.map_or(Ok(()), |action| self.run.apply(action.event.clone()))?)
    }

    /// Moves on by `seconds` of real time at some speed. Returns whether the run kept up.
    pub fn advance(&mut self, seconds: f64, speed: f64) -> Result<bool, JsError> {
        self.hand.speed = speed;
        let steps = self.clock.due(seconds, speed);
        Ok(self.take_steps(steps)?)
    }

    /// Takes one control step.
    pub fn step(&mut self) -> Result<(), JsError> {
        Ok(self.take_steps(1).map(drop)?)
    }

    /// Goes back to the scenario as it was loaded.
    pub fn reset(&mut self) -> Result<(), Refusal> {
        self.replace_run(&self.loaded.clone())?;
        self.homes = Homes::default();
        Ok(())
    }

    /// Starts again with the present settings and fresh noise.
    pub fn reseed(&mut self) -> Result<(), Refusal> {
        let seed = getrandom::u64().map_err(|error| Error::invalid("seed", error))? % SEEDS;
        self.restart_with(|scenario| scenario.seed = Some(seed))
    }

    /// Whether the scene has a view that turns with the reference.
    #[wasm_bindgen(getter, js_name = canTurn)]
    pub fn can_turn(&self) -> bool {
        self.stage.can_turn()
    }

    /// Simulated seconds.
    #[wasm_bindgen(getter)]
    pub fn time(&self) -> f64 {
        self.run.time()
    }

    /// The control steps taken so far.
    #[wasm_bindgen(getter)]
    pub fn steps(&self) -> f64 {
        self.run.steps as f64
    }

    /// The decimals that tell one step's time from the next.
    #[wasm_bindgen(getter)]
    pub fn decimals(&self) -> usize {
        self.run.timebase.decimals()
    }

    /// The true state of the first or the second twin.
    pub fn state(&self, second: bool) -> Vec<f64> {
        self.run.twins[usize::from(second)].simulation.state().into()
    }

    /// The readouts, as JSON.
    pub fn status(&self) -> Result<String, JsError> {
        Ok(serde_json::to_string(&Status::of(&self.run, self.lesson.as_ref().map(|(_, tracker)| tracker)))?)
    }

    /// The figures in the diagram of the loop, as JSON.
    #[wasm_bindgen(js_name = loopStatus)]
    pub fn loop_status(&self) -> Result<String, JsError> {
        Ok(serde_json::to_string(&LoopStatus::of(&self.run))?)
    }

    /// Changes whenever the run itself may have changed a control.
    #[wasm_bindgen(getter)]
    pub fn revision(&self) -> usize {
        self.run.revision()
    }

    /// Every control with its present value, as JSON.
    pub fn controls(&self) -> Result<String, JsError> {
        Ok(serde_json::to_string(&self.control_list())?)
    }

    /// Sets a control: a slider's position, a choice's index, or 0 or 1 for a switch.
    pub fn set(&mut self, id: &str, value: f64) -> Result<(), Refusal> {
        // A second gust starts from the steady wind, not from the first gust.
        if let Change::Briefly(events, _) = self.control(id)?.change(value) {
            self.run.end_early(|ending| pair::overrides(&events[0], ending))?;
        }
        match self.homes.change(self.control(id)?, value) {
            Change::Apply(event) => self.run.apply(*event)?,
            Change::Briefly(events, seconds) => self.run.apply_for(seconds, *events)?,
            Change::Restart(edit) => self.restart_with(edit)?,
        }
        self.homes.settle(self.control(id)?);
        Ok(())
    }

    /// Says so if the scenario was saved with another model, or an event had to be skipped.
    pub fn warning(&self) -> Option<String> {
        self.run.twins.iter().find_map(|twin| twin.simulation.warning()).map(String::from)
    }

    /// The scenario that replays the run up to now.
    pub fn recording(&self) -> String {
        self.run.recording().to_json()
    }

    /// Whether either twin runs on the visitor's model file.
    #[wasm_bindgen(getter, js_name = usesOwnModel)]
    pub fn uses_own_model(&self) -> bool {
        self.run.twins.iter().any(|twin| twin.simulation.scenario().model.as_deref() == Some(OWN_MODEL))
    }

    /// Starts writing a twin's trace, from the start of the run up to now.
    pub fn trace(&self, second: bool) -> Result<TraceExport, JsError> {
        let recording = self.run.recording();
        let scenario = if second { recording.twin() } else { recording };
        TraceExport::new(pair::simulate(&scenario, self.own_model.as_ref())?, self.run.time())
    }
}
