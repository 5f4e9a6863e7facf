//! The receding horizon: the plan that is kept from step to step, and the input that it gives.

use super::prediction::Prediction;
use super::problem::{Problem, Scales, Shape};
use super::settings::MpcSettings;
use super::sqp::Sqp;
use crate::control::report::{Report, Status};
use crate::error::Result;
use crate::math::{all_finite, vectorised};

/// All of MPC but its model. The workspaces are allocated once.
#[derive(Clone, Debug)]
pub(super) struct Planner {
    pub scales: Scales,
    pub settings: MpcSettings,
    /// The training region that plans keep to; empty for none.
    pub region: Vec<[f64; 2]>,
    pub problem: Problem,
    pub sqp: Sqp,
    /// The physical input to apply.
    pub input: Vec<f64>,
    /// The last plan that was solved for, in standardised units.
    plan: Vec<f64>,
    /// Steps since that plan was made; the largest number before the first.
    age: usize,
}

impl Planner {
    pub fn new(scales: Scales, settings: MpcSettings, region: Vec<[f64; 2]>) -> Result<Self> {
        settings.validate(scales.states.len(), scales.inputs.len())?;
        let problem = Problem::new(&scales, &settings, &region);
        let mut planner = Self {
            sqp: Sqp::new(&problem),
            plan: vec![0.0; problem.shape.variables()],
            age: usize::MAX,
            input: vec![0.0; scales.inputs.len()],
            scales,
            settings,
            region,
            problem,
        };
        planner.follow_plan();
        Ok(planner)
    }

    /// Takes over from another planner: its last input is kept, within the new limits.
    pub fn succeeding(mut self, earlier: &Self) -> Self {
        for (index, &input) in earlier.input.iter().enumerate().take(self.input.len()) {
            self.set_input(index, input);
        }
        self
    }

    /// Plans one step with a prediction that has been given its start, or goes without a new plan
    /// for the reason given.
    pub fn solve(
        &mut self,
        prediction: std::result::Result<&mut dyn Prediction, Status>,
        reference: &[f64],
    ) -> Report {
        let mut report = Report::default();
        self.age = self.age.saturating_add(1);
        report.status = match prediction {
            _ if reference.len() != self.problem.reference.len() => Status::WrongSize,
            Err(failure) => failure,
            Ok(_) if !self.load(reference) => Status::NonFiniteInput,
            Ok(prediction) => {
                self.warm_start();
                self.sqp.optimise(&self.problem, prediction, &self.settings, &mut report)
            }
        };
        if !report.status.is_failure() {
            self.plan.copy_from_slice(&self.sqp.plan);
            self.age = 0;
        }
        self.follow_plan();
        report
    }

    /// Returns whether the reference is finite.
    fn load(&mut self, reference: &[f64]) -> bool {
        vectorised(
            #[inline(always)]
            || {
                self.problem.set_reference(reference);
                all_finite(reference)
            },
        )
    }

    /// The standardised inputs planned for `ahead` steps from now. A plan holds its last move
    /// until it is a whole horizon old, and is then replaced by rest.
    pub fn planned_inputs(&self, ahead: usize) -> &[f64] {
        let Shape { horizon, block, inputs, .. } = self.problem.shape;
        if self.age >= horizon {
            return &self.problem.resting_input;
        }
        &self.plan[(self.age + ahead).min(horizon - 1) / block * inputs..][..inputs]
    }

    /// Starts the search from the last step's plan, or from rest if that step failed, in case the
    /// plan was the cause.
    fn warm_start(&mut self) {
        let Shape { block, inputs, .. } = self.problem.shape;
        let guess = &mut self.sqp.plan;
        if self.age > 1 {
            guess.chunks_exact_mut(inputs).for_each(|held| held.copy_from_slice(&self.problem.resting_input));
            return;
        }
        guess.copy_from_slice(&self.plan);
        // A step is a whole move only without blocks.
        if block == 1 {
            guess.copy_within(inputs.., 0);
        }
    }

    fn follow_plan(&mut self) {
        for index in 0..self.scales.inputs.len() {
            self.set_input(index, self.scales.inputs[index].restore(self.planned_inputs(0)[index]));
        }
    }

    fn set_input(&mut self, index: usize, physical: f64) {
        let [lower, upper] = self.settings.input_limits[index];
        self.input[index] = physical.clamp(lower, upper);
        self.problem.last_input[index] = self.scales.inputs[index].standardise(self.input[index]);
    }
}
