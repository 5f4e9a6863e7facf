//! Model predictive control on a linear or bilinear Koopman model.
//!
//! `docs/mpc.md` states the problem and how it is solved.

mod adjoint;
mod condense;
mod curvature;
mod limits;
mod predict;
#[cfg(feature = "probe")]
pub(crate) mod probe;
mod problem;
mod qp;
mod secant;
mod settings;
mod sqp;

pub use super::report::{Report, Status};
pub(crate) use settings::NO_LIMITS;
pub use settings::{MpcSettings, Solver};

use crate::error::{Error, Result};
use crate::math::{all_finite, vectorised};
use crate::model::{Column, Dynamics, Model};
use problem::{Problem, Shape};
use sqp::Sqp;

/// A receding-horizon controller. Its workspaces are allocated once.
#[derive(Clone, Debug)]
pub struct Mpc {
    settings: MpcSettings,
    states: Vec<Column>,
    inputs: Vec<Column>,
    problem: Problem,
    sqp: Sqp,
    /// The last plan that was solved for, in standardised units.
    plan: Vec<f64>,
    /// Steps since that plan was made; the largest number before the first.
    age: usize,
    input: Vec<f64>,
}

impl Mpc {
    /// A controller for models of this one's form, size and units.
    ///
    /// # Errors
    /// If a setting is out of range or does not fit the model.
    pub fn new(model: &Model, settings: MpcSettings) -> Result<Self> {
        if model.inputs().is_empty() {
            return Err(Error::invalid("model", "it has no input to control with"));
        }
        settings.validate(model.states().len(), model.inputs().len())?;
        let problem = Problem::new(model, &settings);
        let mut mpc = Self {
            states: model.states().to_vec(),
            inputs: model.inputs().to_vec(),
            sqp: Sqp::new(&problem, model.dynamics().form()),
            plan: vec![0.0; problem.shape.variables()],
            age: usize::MAX,
            input: vec![0.0; model.inputs().len()],
            problem,
            settings,
        };
        mpc.follow_plan();
        Ok(mpc)
    }

    /// The settings in use.
    pub fn settings(&self) -> &MpcSettings {
        &self.settings
    }

    /// Changes the settings in mid-run. The last input is kept, within the new limits.
    ///
    /// # Errors
    /// As [`Mpc::new`]; the controller is then unchanged.
    pub fn retune(&mut self, model: &Model, settings: MpcSettings) -> Result<()> {
        let mut retuned = Self::new(model, settings)?;
        for (index, &input) in self.input.iter().enumerate().take(retuned.input.len()) {
            retuned.set_input(index, input);
        }
        *self = retuned;
        Ok(())
    }

    /// Plans from the lifted state `z` and sets [`Mpc::input`], always finite and within limits.
    ///
    /// `reference` holds the n physical states wanted at each step of the horizon, the next step
    /// first. After a failure the input follows the last good plan, and then rests at the training
    /// mean.
    pub fn solve(&mut self, dynamics: &Dynamics, z: &[f64], reference: &[f64]) -> Report {
        let mut report = Report::default();
        self.age = self.age.saturating_add(1);
        report.status = if !self.fits(dynamics, z) || reference.len() != self.problem.reference.len() {
            Status::WrongSize
        } else if !self.load(dynamics, z, reference) {
            Status::NonFiniteInput
        } else {
            self.warm_start();
            self.sqp.optimise(&self.problem, &self.settings, &mut report)
        };
        if !report.status.is_failure() {
            self.plan.copy_from_slice(&self.sqp.plan);
            self.age = 0;
        }
        self.follow_plan();
        report
    }

    /// The physical input to apply. Before the first solve it is the training mean, within limits.
    pub fn input(&self) -> &[f64] {
        &self.input
    }

    /// The physical states at each step of the horizon under the current plan, for drawing.
    ///
    /// Empty if `dynamics` or `z` does not fit the controller.
    pub fn planned_states(&self, dynamics: &Dynamics, z: &[f64]) -> Vec<f64> {
        if !self.fits(dynamics, z) {
            return Vec::new();
        }
        let (mut z, mut next) = (z.to_vec(), z.to_vec());
        let mut states = Vec::with_capacity(self.problem.shape.outputs());
        for step in 0..self.settings.horizon {
            dynamics.predict(&z, self.planned_inputs(step), &mut next);
            std::mem::swap(&mut z, &mut next);
            states.extend(self.states.iter().zip(&z[1..]).map(|(column, &x)| column.restore(x)));
        }
        states
    }

    fn fits(&self, dynamics: &Dynamics, z: &[f64]) -> bool {
        let (Shape { lifted, inputs, .. }, form) = (self.problem.shape, self.sqp.predictor.form());
        z.len() == lifted
            && dynamics.form == form
            && dynamics.b.shape() == (lifted, form.input_terms(lifted, inputs))
    }

    /// Takes this step's data. Returns whether all of it is finite.
    fn load(&mut self, dynamics: &Dynamics, z: &[f64], reference: &[f64]) -> bool {
        vectorised(
            #[inline(always)]
            || {
                self.problem.set_reference(reference);
                self.sqp.predictor.load(dynamics, z);
                all_finite(z)
                    && all_finite(reference)
                    && all_finite(dynamics.a.as_slice())
                    && all_finite(dynamics.b.as_slice())
            },
        )
    }

    /// The standardised inputs planned for `ahead` steps from now. A plan holds its last move
    /// until it is a whole horizon old, and is then replaced by rest.
    fn planned_inputs(&self, ahead: usize) -> &[f64] {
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
        for index in 0..self.inputs.len() {
            self.set_input(index, self.inputs[index].restore(self.planned_inputs(0)[index]));
        }
    }

    fn set_input(&mut self, index: usize, physical: f64) {
        let [lower, upper] = self.settings.input_limits[index];
        self.input[index] = physical.clamp(lower, upper);
        self.problem.last_input[index] = self.inputs[index].standardise(self.input[index]);
    }
}
