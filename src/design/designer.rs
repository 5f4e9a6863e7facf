//! The work behind a design, in slices.

use std::sync::Arc;

use serde::Serialize;

use super::choices::{Choices, Design};
use super::climb::{Candidate, POLISH_WORK, Tried, Wanted, climb};
use super::course::Course;
use super::fitting::{Fitting, Kind};
use super::simulated;
use super::trial::{Outcome, Test, Trial};
use crate::control::mpc::MpcSettings;
use crate::error::Result;
use crate::model::{Form, Model};
use crate::plant::{Plant, Timebase, TypedPlant};
use crate::scenario::MpcFields;
use crate::train::Recipe;

/// The most steps in a trial, and in the run that confirms the winner.
const TRIAL_STEPS: usize = 3000;
const CONFIRMED_STEPS: usize = 20_000;
/// A winner that errs by more than this on the longer run, and did better on the shorter, was misled by it.
const MISLED: f64 = 0.01;
/// The work in a slice, and the steps of the reference that one lays out.
const SLICE: f64 = 2e6;
const LAID_OUT: usize = 100;

/// How far a design has come.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize)]
#[non_exhaustive]
pub struct DesignProgress {
    /// What is being done, in words.
    pub stage: &'static str,
    /// An estimate, from 0 to 1. A hard plant takes longer than an easy one.
    pub fraction: f64,
    /// Whether only [`Designer::finish`] is left.
    pub done: bool,
}

/// A design that can be run in slices. The result depends on the plant file alone.
#[derive(Debug)]
pub struct Designer {
    plant: TypedPlant,
    course: Course,
    /// The models on offer, in order of preference, and those that have been trained.
    kinds: Vec<Kind>,
    models: Vec<Arc<Model>>,
    /// The steps of the plant's run, as far as any is followed.
    run_steps: usize,
    tried: Vec<Tried>,
    /// The trials of an earlier search, on a shorter course.
    earlier: Vec<Tried>,
    task: Task,
}

#[derive(Debug)]
enum Task {
    LayOut,
    Fit(Box<Fitting>),
    Try(Candidate, Box<Trial>),
    /// The winner runs once more, for longer and with no noise. That gives the error to expect.
    Confirm(Tried, MpcSettings, Box<Trial>),
    Done(usize, Choices),
}

impl Design {
    /// Designs in one call. [`Designer`] does the same in slices, and reports progress.
    ///
    /// # Errors
    /// As [`Designer::finish`].
    pub fn of(plant: &TypedPlant) -> Result<Self> {
        Designer::new(plant).finish()
    }
}

impl Designer {
    /// Starts a design.
    pub fn new(plant: &TypedPlant) -> Self {
        let steps = Timebase::new(plant.control_step()).step_at(plant.description().seconds) as usize;
        Self {
            plant: plant.clone(),
            course: simulated::course(plant, steps.min(TRIAL_STEPS)),
            run_steps: steps.min(CONFIRMED_STEPS),
            earlier: Vec::new(),
            kinds: kinds(plant),
            models: Vec::new(),
            tried: Vec::new(),
            task: Task::LayOut,
        }
    }

    /// Works for a few milliseconds.
    ///
    /// # Errors
    /// If the first model cannot be trained.
    pub fn advance(&mut self) -> Result<DesignProgress> {
        let is_over = match &mut self.task {
            Task::LayOut => self.course.lay_out(self.run_steps, LAID_OUT),
            Task::Fit(fitting) => match fitting.advance() {
                Ok(model) => model.map(|model| self.models.push(Arc::new(model))).is_some(),
                Err(error) if self.kinds.len() == 1 => return Err(error),
                Err(_) => {
                    self.kinds.remove(self.models.len());
                    true
                }
            },
            &mut Task::Try(candidate, ref mut trial) => {
                let outcome = trial.advance(&mut self.course, SLICE);
                outcome.map(|outcome| self.tried.push(Tried { candidate, outcome })).is_some()
            }
            Task::Confirm(winner, mpc, trial) => match trial.advance(&mut self.course, SLICE) {
                Some(Outcome { error, .. })
                    if self.course.steps < self.run_steps && error > MISLED.max(winner.outcome.error) =>
                {
                    (self.course.steps, self.earlier) = (self.run_steps, std::mem::take(&mut self.tried));
                    true
                }
                Some(Outcome { error, .. }) => {
                    let (model, trials) = (winner.candidate.model, self.earlier.len() + self.tried.len());
                    let (kind, mpc) = (self.kinds[model], MpcFields::all_of(mpc));
                    let choices = Choices { kind, mpc, error: error.is_finite().then_some(error), trials };
                    self.task = Task::Done(model, choices);
                    false
                }
                None => false,
            },
            Task::Done(..) => false,
        };
        if is_over {
            self.task = self.next_task()?;
        }
        Ok(self.progress())
    }

    /// Does the work that is left, and returns the design.
    ///
    /// # Errors
    /// If no model can be trained, or if the inputs cannot reach the reference.
    pub fn finish(mut self) -> Result<Design> {
        loop {
            if let Task::Done(model, choices) = self.task {
                return Design::new(self.plant, self.models.swap_remove(model), choices);
            }
            self.advance()?;
        }
    }

    fn next_task(&self) -> Result<Task> {
        Ok(match climb(&self.tried, self.kinds.len()) {
            Err(Wanted { candidate, .. }) if candidate.model == self.models.len() => {
                Task::Fit(Box::new(Fitting::new(&self.plant, self.kinds[candidate.model])))
            }
            Err(Wanted { candidate, bound }) => {
                Task::Try(candidate, self.trial(candidate, Test::Rough { bound })?.1)
            }
            Ok(winner) => {
                let (settings, trial) = self.trial(winner.candidate, Test::Calm { steps: self.run_steps })?;
                Task::Confirm(winner, settings, trial)
            }
        })
    }

    fn trial(&self, Candidate { model, knobs }: Candidate, test: Test) -> Result<(MpcSettings, Box<Trial>)> {
        let model = &self.models[model];
        let (settings, region) =
            (knobs.settings(&self.course, model), model.trusted_region(self.plant.description()));
        Ok((settings.clone(), Box::new(Trial::new(&self.course, model, settings, &region, test)?)))
    }

    fn progress(&self) -> DesignProgress {
        const FIRST_FIT: f64 = 0.35;
        let past: f64 = self.earlier.iter().chain(&self.tried).map(|tried| tried.outcome.work).sum();
        let searched = |work: f64| 1.0 - (1.0 - FIRST_FIT) / (1.0 + 3.0 * work / POLISH_WORK);
        let (stage, fraction) = match &self.task {
            Task::LayOut => ("Finding an operating point", 0.0),
            Task::Fit(fitting) => (
                fitting.stage(),
                if self.models.is_empty() { FIRST_FIT * fitting.fraction() } else { searched(past) },
            ),
            Task::Try(_, trial) | Task::Confirm(.., trial) => {
                ("Choosing horizon and weights", searched(past + trial.work()))
            }
            Task::Done(..) => ("Done", 1.0),
        };
        DesignProgress { stage, fraction, done: matches!(self.task, Task::Done(..)) }
    }
}

/// The paper's lifted linear model comes first, since it is the cheapest to plan with that sees the nonlinearity.
fn kinds(plant: &TypedPlant) -> Vec<Kind> {
    use {Form::*, Recipe::*};
    let kinds: &[(Recipe, Form)] =
        match (plant.description().network.observables > 0, plant.has_varying_gain()) {
            (false, false) => &[(Plain, Linear)],
            (false, true) => &[(Plain, Bilinear), (Plain, Linear)],
            (true, false) => &[(Tuned, Linear), (Plain, Linear), (Tuned, Bilinear)],
            (true, true) => &[(Tuned, Linear), (Plain, Linear), (Tuned, Bilinear), (Plain, Bilinear)],
        };
    kinds.iter().map(|&(recipe, form)| Kind { recipe, form }).collect()
}
