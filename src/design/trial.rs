//! One closed loop on a course, run in slices.

use std::sync::Arc;

use super::course::Course;
use crate::adapt::{AdapterKind, PaperSettings};
use crate::control::mpc::MpcSettings;
use crate::control::{Controller, KoopmanMpc};
use crate::error::Result;
use crate::math::Random;
use crate::model::{Form, Model};

/// In the third and the last quarter of a rough trial: the factor on each input's effect, and the sign of the load.
const MISMATCHES: [(f64, f64); 2] = [(0.65, 1.0), (1.25, -1.0)];
/// An input that changes by its whole range at every step costs as much as an error of this share of a state's.
const CHATTER: f64 = 0.05;
/// A rough trial counts as lost once it has had so many solves for each of its steps: its solver is struggling.
const MOST_SOLVES: f64 = 6.0;
/// A run that is lost costs at least this, and more the sooner that happens.
const LOST: f64 = 10.0;

/// How a trial went. Errors are over the last three quarters, as shares of the states' ranges.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Outcome {
    /// The RMS of error and chatter together.
    pub cost: f64,
    /// A trial that was given up is not whole, and has only the cost that it had run up by then.
    pub is_whole: bool,
    /// The RMS error of the worst tracked state.
    pub error: f64,
    /// About how many nanoseconds it took. A clock would make the search differ from machine to machine.
    pub work: f64,
}

#[derive(Clone, Copy, Debug)]
pub(super) enum Test {
    /// The course, given up past this cost. Its second half has noise, a load, and inputs that are weaker
    /// and then stronger than the model's.
    Rough { bound: f64 },
    /// So many steps with nothing amiss.
    Calm { steps: usize },
}

#[derive(Debug)]
pub(super) struct Trial {
    controller: KoopmanMpc,
    test: Test,
    steps: usize,
    noise: Random,
    step: usize,
    state: Vec<f64>,
    measured: Vec<f64>,
    /// The input as it is commanded, as it was a step before, and as it acts.
    input: Vec<f64>,
    last_input: Vec<f64>,
    applied: Vec<f64>,
    model: Arc<Model>,
    /// Sums of squares: of each tracked state's error, and of the inputs' changes.
    errors: Vec<f64>,
    chatter: f64,
    /// The work of a step and of each of its SQP iterations.
    unit_work: [f64; 2],
    solves: f64,
    work: f64,
}

impl Trial {
    pub fn new(
        course: &Course,
        model: &Arc<Model>,
        settings: MpcSettings,
        region: &[[f64; 2]],
        test: Test,
    ) -> Result<Self> {
        let usual_input: Vec<f64> = model.inputs().iter().map(|input| input.mean).collect();
        let adapter = AdapterKind::default().build(model, &PaperSettings::default())?;
        Ok(Self {
            unit_work: unit_work(model, &settings),
            controller: KoopmanMpc::new(Arc::clone(model), settings, adapter)?.within(region)?,
            test,
            steps: if let Test::Calm { steps } = test { steps } else { course.steps },
            noise: Random::new(0, 0),
            step: 0,
            state: course.start.clone(),
            measured: course.start.clone(),
            input: usual_input.clone(),
            last_input: usual_input.clone(),
            applied: usual_input,
            model: Arc::clone(model),
            errors: vec![0.0; course.tracked.len()],
            chatter: 0.0,
            solves: 0.0,
            work: 0.0,
        })
    }

    /// Steps for about so much work. The last slice returns the outcome.
    pub fn advance(&mut self, course: &mut Course, work: f64) -> Option<Outcome> {
        let pause = self.work + work;
        let scored = (self.steps - self.steps / 4) as f64;
        while self.work < pause {
            let is_struggling =
                matches!(self.test, Test::Rough { .. }) && self.solves > MOST_SOLVES * self.steps as f64;
            if is_struggling || !self.take_step(course) {
                let cost = LOST * (2.0 - self.step as f64 / self.steps as f64);
                return Some(Outcome { cost, is_whole: true, error: f64::INFINITY, work: self.work });
            }
            let errors = self.errors.iter().sum::<f64>() / self.errors.len() as f64;
            let cost =
                ((errors + CHATTER * CHATTER * self.chatter / self.input.len() as f64) / scored).sqrt();
            if self.step == self.steps || matches!(self.test, Test::Rough { bound } if cost > bound) {
                let error = (self.errors.iter().copied().fold(0.0, f64::max) / scored).sqrt();
                return Some(Outcome { cost, is_whole: self.step == self.steps, error, work: self.work });
            }
        }
        None
    }

    /// The work so far.
    pub fn work(&self) -> f64 {
        self.work
    }

    /// Returns whether the run can go on.
    fn take_step(&mut self, course: &mut Course) -> bool {
        let quarter = 4 * self.step / self.steps;
        let mismatch = quarter
            .checked_sub(2)
            .filter(|_| matches!(self.test, Test::Rough { .. }))
            .map(|index| MISMATCHES[index]);
        for ((measured, state), noise) in self.measured.iter_mut().zip(&self.state).zip(&course.noise) {
            *measured = state + mismatch.map_or(0.0, |_| noise * self.noise.normal());
        }
        self.last_input.clone_from(&self.input);
        let ahead = course.reference(self.step + 1, self.controller.horizon());
        let report = self.controller.step(&self.measured, ahead, &mut self.input);
        // Clarabel takes about a hundred times as long as the active-set method.
        let solves = report.iterations as f64 + if report.used_clarabel { 100.0 } else { 0.0 };
        self.solves += solves;

        for (index, &[low, high]) in course.input_limits.iter().enumerate() {
            let (input, usual) = (self.input[index], &self.model.inputs()[index]);
            self.applied[index] = mismatch.map_or(input, |(gain, sign)| {
                usual.restore(gain * usual.standardise(input) + sign * course.load).clamp(low, high)
            });
            let change = (input - self.last_input[index]) / (high - low);
            self.chatter += if quarter > 0 { change * change } else { 0.0 };
        }
        let mut is_near = true;
        for (sum, &state) in self.errors.iter_mut().zip(&course.tracked) {
            let error = (self.state[state] - course.reference(self.step, 1)[state]) / course.widths[state];
            *sum += if quarter > 0 { error * error } else { 0.0 };
            is_near &= error.abs() < 2.0;
        }
        self.step += 1;
        let goes_on = course.process.advance(&mut self.state, &self.applied, self.step - 1);
        self.work += self.unit_work[0] + solves * self.unit_work[1] + course.process.work();
        goes_on && is_near
    }
}

/// A rough count of the arithmetic in the filter, and in predicting and condensing once.
fn unit_work(model: &Model, settings: &MpcSettings) -> [f64; 2] {
    let [lifted, states, inputs] =
        [model.lifted_size(), model.states().len(), model.inputs().len()].map(|size| size as f64);
    let (horizon, variables) = (settings.horizon as f64, (settings.horizon / settings.block) as f64 * inputs);
    let responses = if model.dynamics().form() == Form::Bilinear { variables / 2.0 } else { inputs / 4.0 };
    let solve = 2000.0 + horizon * (0.15 * lifted * lifted * (1.0 + responses) + 2.0 * states * variables);
    [2000.0 + lifted * lifted * lifted, solve]
}
