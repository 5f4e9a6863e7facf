//! Algorithm 1 of the paper: lift, adapt, solve. It sees measurements only.

use std::sync::Arc;

use super::settings::Settings;
use crate::adapt::{Adapter, AdapterKind, Transition};
use crate::error::Result;
use crate::model::{Dynamics, Lifter, Model};
use crate::mpc::{Mpc, Report};

#[derive(Debug)]
pub(super) struct Controller {
    pub(super) model: Arc<Model>,
    pub(super) dynamics: Dynamics,
    pub(super) mpc: Mpc,
    lifter: Lifter,
    adapter: Box<dyn Adapter>,
    /// The latest lifted measurement; empty before the first.
    pub(super) z: Vec<f64>,
    /// The input that followed it, standardised.
    u: Vec<f64>,
    /// Where the adapted model expected the next measurement.
    expected: Vec<f64>,
    /// The one-step error on the states, as an RMS in standardised units.
    pub(super) prediction_error: f64,
}

impl Controller {
    pub(super) fn new(model: Arc<Model>, settings: &Settings) -> Result<Self> {
        Ok(Self {
            dynamics: model.dynamics.clone(),
            mpc: Mpc::new(&model, settings.mpc.clone()).map_err(|error| error.within("mpc"))?,
            lifter: model.lifter(),
            adapter: settings.adapter.build(&model, &settings.adaptation)?,
            z: Vec::with_capacity(model.lifted_size()),
            u: vec![0.0; model.inputs.len()],
            expected: vec![0.0; model.lifted_size()],
            prediction_error: 0.0,
            model,
        })
    }

    /// Takes on whatever differs between two settings.
    pub(super) fn retune(&mut self, old: &Settings, new: &Settings) -> Result<()> {
        if new.mpc != old.mpc {
            self.mpc.retune(&self.model, new.mpc.clone()).map_err(|error| error.within("mpc"))?;
        }
        let replaced = new.adapter != old.adapter;
        if replaced || (new.adapter == AdapterKind::Paper && new.adaptation != old.adaptation) {
            self.adapter = new.adapter.build(&self.model, &new.adaptation)?;
        }
        if replaced {
            self.dynamics.clone_from(&self.model.dynamics);
        }
        Ok(())
    }

    /// The physical states under the current plan; none before the first step.
    pub(super) fn planned_states(&self) -> Vec<f64> {
        if self.z.is_empty() {
            return Vec::new();
        }
        self.mpc.planned_states(&self.dynamics, self.adapter.estimate().unwrap_or(&self.z))
    }

    /// Leaves the input for this measurement in `self.mpc`.
    pub(super) fn step(&mut self, measured: &[f64], reference: &[f64]) -> Report {
        let z = self.lifter.lift(measured);
        if !self.z.is_empty() {
            let misses = z.iter().zip(&self.expected).skip(1).take(measured.len());
            let squares: f64 = misses.map(|(seen, expected)| (seen - expected) * (seen - expected)).sum();
            self.prediction_error = (squares / measured.len() as f64).sqrt();
            self.adapter.update(Transition { z: &self.z, u: &self.u, next: z }, &mut self.dynamics);
        }
        let report = self.mpc.solve(&self.dynamics, self.adapter.estimate().unwrap_or(z), reference);
        z.clone_into(&mut self.z);
        self.model.standardise_input(self.mpc.input(), &mut self.u);
        self.dynamics.predict(z, &self.u, &mut self.expected);
        report
    }
}
