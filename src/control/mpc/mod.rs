//! Model predictive control on a linear or bilinear Koopman model.
//!
//! `docs/mpc.md` states the problem and how it is solved.

mod adjoint;
mod condense;
mod curvature;
mod lifted;
mod limits;
mod nonlinear;
mod planner;
mod predict;
mod prediction;
#[cfg(feature = "probe")]
pub(crate) mod probe;
mod problem;
mod qp;
mod secant;
mod settings;
mod simulated;
mod sqp;

pub use super::report::{Report, Status};
pub(crate) use nonlinear::NonlinearMpc;
use settings::check_limits;
pub(crate) use settings::{MAX_HORIZON, MAX_WEIGHT, NO_LIMITS, SQP_ITERATIONS};
pub use settings::{MpcSettings, Solver};

use crate::error::{Error, Result};
use crate::math::{all_finite, vectorised};
use crate::model::{Dynamics, Model};
use lifted::LiftedPrediction;
use planner::Planner;
use prediction::Prediction;
use problem::{Scales, Shape};

/// A receding-horizon controller. Its workspaces are allocated once.
#[derive(Clone, Debug)]
pub struct Mpc {
    planner: Planner,
    prediction: LiftedPrediction,
}

impl Mpc {
    /// A controller for models of this one's form, size and units.
    ///
    /// # Errors
    /// If a setting is out of range or does not fit the model.
    pub fn new(model: &Model, settings: MpcSettings) -> Result<Self> {
        Self::within(model, settings, &[])
    }

    /// A controller whose plans also keep softly to a region, such as [`Model::region`], except
    /// where the reference leaves it. The region has a range for each state, or is empty.
    ///
    /// # Errors
    /// As [`Mpc::new`].
    pub fn within(model: &Model, settings: MpcSettings, region: &[[f64; 2]]) -> Result<Self> {
        if model.inputs().is_empty() {
            return Err(Error::invalid("model", "it has no input to control with"));
        }
        if !region.is_empty() {
            check_limits("region", region, model.states().len())?;
        }
        let (states, inputs) = (model.states().to_vec(), model.inputs().to_vec());
        let planner =
            Planner::new(Scales { states, inputs, lifted: model.lifted_size() }, settings, region.into())?;
        Ok(Self {
            prediction: LiftedPrediction::new(planner.problem.shape, model.dynamics().form()),
            planner,
        })
    }

    /// The settings in use.
    pub fn settings(&self) -> &MpcSettings {
        &self.planner.settings
    }

    /// Changes the settings in mid-run. The last input is kept, within the new limits.
    ///
    /// # Errors
    /// As [`Mpc::new`]; the controller is then unchanged.
    pub fn retune(&mut self, model: &Model, settings: MpcSettings) -> Result<()> {
        self.retune_within(model, settings, &self.planner.region.clone())
    }

    pub(crate) fn retune_within(
        &mut self,
        model: &Model,
        settings: MpcSettings,
        region: &[[f64; 2]],
    ) -> Result<()> {
        let Self { planner, prediction } = Self::within(model, settings, region)?;
        *self = Self { planner: planner.succeeding(&self.planner), prediction };
        Ok(())
    }

    /// Plans from the lifted state `z` and sets [`Mpc::input`], always finite and within limits.
    ///
    /// `reference` holds the n physical states wanted at each step of the horizon, the next step
    /// first. After a failure the input follows the last good plan, and then rests at the training
    /// mean.
    pub fn solve(&mut self, dynamics: &Dynamics, z: &[f64], reference: &[f64]) -> Report {
        let prediction = if !self.fits(dynamics, z) {
            Err(Status::WrongSize)
        } else if !self.load(dynamics, z) {
            Err(Status::NonFiniteInput)
        } else {
            Ok(&mut self.prediction as &mut dyn Prediction)
        };
        self.planner.solve(prediction, reference)
    }

    /// The physical input to apply. Before the first solve it is the training mean, within limits.
    pub fn input(&self) -> &[f64] {
        &self.planner.input
    }

    /// The physical states at each step of the horizon under the current plan, for drawing.
    ///
    /// Empty if `dynamics` or `z` does not fit the controller.
    pub fn planned_states(&self, dynamics: &Dynamics, z: &[f64]) -> Vec<f64> {
        if !self.fits(dynamics, z) {
            return Vec::new();
        }
        let (mut z, mut next) = (z.to_vec(), z.to_vec());
        let mut states = Vec::with_capacity(self.planner.problem.shape.outputs());
        for step in 0..self.settings().horizon {
            dynamics.predict(&z, self.planner.planned_inputs(step), &mut next);
            std::mem::swap(&mut z, &mut next);
            states
                .extend(self.planner.scales.states.iter().zip(&z[1..]).map(|(column, &x)| column.restore(x)));
        }
        states
    }

    fn fits(&self, dynamics: &Dynamics, z: &[f64]) -> bool {
        let (Shape { lifted, inputs, .. }, form) = (self.planner.problem.shape, self.prediction.form());
        z.len() == lifted
            && dynamics.form == form
            && dynamics.b.shape() == (lifted, form.input_terms(lifted, inputs))
    }

    /// Takes this step's data. Returns whether all of it is finite.
    fn load(&mut self, dynamics: &Dynamics, z: &[f64]) -> bool {
        vectorised(
            #[inline(always)]
            || {
                self.prediction.load(dynamics, z);
                all_finite(z) && all_finite(dynamics.a.as_slice()) && all_finite(dynamics.b.as_slice())
            },
        )
    }
}
