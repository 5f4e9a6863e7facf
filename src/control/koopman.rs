//! Algorithm 1 of the paper: lift, adapt, solve.

use std::sync::Arc;

use super::controller::{Controller, Tuning};
use super::mpc::{Mpc, MpcSettings};
use super::report::{Report, Status};
use crate::adapt::{Adapter, AdapterKind, Transition};
use crate::error::Result;
use crate::model::{Dynamics, Lifter, Model};

/// MPC on a Koopman model that an adapter keeps correcting. It sees measurements only.
#[derive(Debug)]
pub struct KoopmanMpc {
    model: Arc<Model>,
    dynamics: Dynamics,
    mpc: Mpc,
    lifter: Lifter,
    adapter: Box<dyn Adapter>,
    /// The latest lifted measurement; empty before the first.
    z: Vec<f64>,
    /// The input that followed it, standardised.
    u: Vec<f64>,
    /// Where the adapted model expected the next measurement.
    expected: Vec<f64>,
    prediction_error: f64,
}

impl KoopmanMpc {
    /// A controller to be stepped every [`Model::step`] seconds. [`AdapterKind::build`] makes the
    /// built-in adapters.
    ///
    /// # Errors
    /// If a setting is out of range or does not fit the model.
    pub fn new(model: Arc<Model>, settings: MpcSettings, adapter: Box<dyn Adapter>) -> Result<Self> {
        Ok(Self {
            dynamics: model.dynamics.clone(),
            mpc: Mpc::new(&model, settings).map_err(|error| error.within("mpc"))?,
            lifter: model.lifter(),
            adapter,
            z: Vec::with_capacity(model.lifted_size()),
            u: vec![0.0; model.inputs.len()],
            expected: vec![0.0; model.lifted_size()],
            prediction_error: 0.0,
            model,
        })
    }

    /// Keeps its plans softly within a region, as [`Mpc::within`] does.
    ///
    /// # Errors
    /// Unless the region is empty, or has a range for each state.
    pub fn within(mut self, region: &[[f64; 2]]) -> Result<Self> {
        self.mpc.retune_within(&self.model, self.mpc.settings().clone(), region)?;
        Ok(self)
    }

    fn has_sizes(&self, measured: &[f64], input: &[f64]) -> bool {
        measured.len() == self.model.states.len() && input.len() == self.u.len()
    }
}

impl Controller for KoopmanMpc {
    fn step(&mut self, measured: &[f64], reference: &[f64], input: &mut [f64]) -> Report {
        if !self.has_sizes(measured, input) {
            return Report { status: Status::WrongSize, ..Report::default() };
        }

        // Lift: z = [1, x, ψ(x)], then the past samples of a model with lags.
        let knew_past = self.lifter.knows_past();
        let z = if self.z.is_empty() {
            self.lifter.lift(measured)
        } else {
            self.lifter.lift_next(&self.u, measured)
        };

        // Adapt: correct A and B from the step that has just ended.
        if !self.z.is_empty() && knew_past {
            let misses = z.iter().zip(&self.expected).skip(1).take(measured.len());
            let squares: f64 = misses.map(|(seen, expected)| (seen - expected) * (seen - expected)).sum();
            self.prediction_error = (squares / measured.len() as f64).sqrt();
            self.adapter.update(Transition { z: &self.z, u: &self.u, next: z }, &mut self.dynamics);
        }

        // Plan with the corrected model, and apply the plan's first input.
        let report = self.mpc.solve(&self.dynamics, self.adapter.estimate().unwrap_or(z), reference);
        input.copy_from_slice(self.mpc.input());

        // Note ẑ = Az + Bu, which the next measurement is judged against.
        z.clone_into(&mut self.z);
        self.model.standardise_input(input, &mut self.u);
        self.dynamics.predict(z, &self.u, &mut self.expected);
        report
    }

    fn horizon(&self) -> usize {
        self.mpc.settings().horizon
    }

    fn retune(&mut self, old: Tuning<'_>, new: Tuning<'_>) -> Result<()> {
        let replaced = new.adapter != old.adapter;
        let rebuilt = replaced || (new.adapter == AdapterKind::Paper && new.adaptation != old.adaptation);
        let adapter = rebuilt.then(|| new.adapter.build(&self.model, new.adaptation)).transpose()?;
        if (new.mpc, new.region) != (old.mpc, old.region) {
            self.mpc
                .retune_within(&self.model, new.mpc.clone(), new.region)
                .map_err(|error| error.within("mpc"))?;
        }
        if let Some(adapter) = adapter {
            self.adapter = adapter;
        }
        if replaced {
            self.dynamics.clone_from(&self.model.dynamics);
        }
        Ok(())
    }

    fn planned_states(&self) -> Vec<f64> {
        if self.z.is_empty() {
            return Vec::new();
        }
        self.mpc.planned_states(&self.dynamics, self.adapter.estimate().unwrap_or(&self.z))
    }

    fn prediction_error(&self) -> f64 {
        self.prediction_error
    }

    fn dynamics(&self) -> Option<&Dynamics> {
        Some(&self.dynamics)
    }

    fn lifted(&self) -> &[f64] {
        &self.z
    }
}
