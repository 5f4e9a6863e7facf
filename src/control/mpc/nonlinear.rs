//! MPC on a plant's equations: the same cost, limits and solver, with no learned model.

use super::planner::Planner;
use super::prediction::Prediction;
use super::problem::Scales;
use super::settings::{MpcSettings, NO_LIMITS};
use super::simulated::SimulatedPrediction;
use crate::adapt::{AdapterKind, LowPass};
use crate::control::controller::{Controller, Truth, Tuning};
use crate::control::equations::Equations;
use crate::control::report::{Report, Status};
use crate::error::Result;
use crate::math::all_finite;
use crate::model::Column;

/// SQP judges a change of input against this share of the input's range.
const INPUT_UNIT: f64 = 0.1;

#[derive(Debug)]
pub(crate) struct NonlinearMpc {
    planner: Planner,
    prediction: SimulatedPrediction,
    /// Whether it plans from the truth, and not from the measurement and the nominal equations.
    is_oracle: bool,
    /// The smoothed error of the equations, if it has a disturbance observer.
    observer: Option<LowPass>,
    /// The state that the plan starts from, and the time.
    start: Vec<f64>,
    time: f64,
    /// Where the equations alone put the next measurement; empty before the first.
    expected: Vec<f64>,
    prediction_error: f64,
}

impl NonlinearMpc {
    /// Effort is measured from the input that holds the plant at `rest`.
    pub fn new(mut equations: Equations, rest: &[f64], tuning: Tuning<'_>, is_oracle: bool) -> Result<Self> {
        let column = |(mean, scale): (f64, f64)| Column { name: String::new(), mean, scale };
        let trim = equations.trim(rest);
        let scales = Scales {
            states: equations.state_sizes().iter().map(|&size| column((0.0, size))).collect(),
            inputs: trim
                .into_iter()
                .zip(equations.input_sizes().iter().map(|size| INPUT_UNIT * size))
                .map(column)
                .collect(),
            lifted: rest.len(),
        };
        let (planner, prediction) = parts(equations, scales, tuning.mpc)?;
        Ok(Self {
            planner,
            prediction,
            is_oracle,
            observer: observer(tuning, rest.len()).filter(|_| !is_oracle),
            start: rest.into(),
            time: 0.0,
            expected: Vec::with_capacity(rest.len()),
            prediction_error: 0.0,
        })
    }

    /// Compares the start with what the last step expected, and updates the disturbance.
    fn observe(&mut self) {
        let mut squares = 0.0;
        let known = self.prediction.disturbance.iter().zip(&self.planner.scales.states);
        for ((residual, seen), (disturbance, unit)) in self.expected.iter_mut().zip(&self.start).zip(known) {
            *residual = seen - *residual;
            let miss = (*residual - disturbance) / unit.scale;
            squares += miss * miss;
        }
        self.prediction_error = (squares / self.start.len() as f64).sqrt();
        if let Some(observer) = self.observer.as_mut().filter(|_| all_finite(&self.expected)) {
            self.prediction.disturbance.copy_from_slice(observer.push(&self.expected));
        }
    }
}

fn parts(
    equations: Equations,
    scales: Scales,
    settings: &MpcSettings,
) -> Result<(Planner, SimulatedPrediction)> {
    // A typed plant's weights were chosen for plans that keep to a region, and its ranges stand in for that.
    let plant = equations.description();
    let region = (0..plant.states.len()).map(|state| plant.bounds(state).unwrap_or(NO_LIMITS)).collect();
    let planner =
        Planner::new(scales.clone(), settings.clone(), region).map_err(|error| error.within("mpc"))?;
    let prediction = SimulatedPrediction::new(equations, planner.problem.shape, scales);
    Ok((planner, prediction))
}

fn observer(tuning: Tuning<'_>, states: usize) -> Option<LowPass> {
    (tuning.adapter == AdapterKind::Offset).then(|| LowPass::new(states))
}

impl Controller for NonlinearMpc {
    fn reveal(&mut self, truth: Truth<'_>) {
        if self.is_oracle {
            self.start.copy_from_slice(truth.state);
            self.time = truth.time;
            self.prediction.equations.assume(truth.conditions);
        }
    }

    fn step(&mut self, measured: &[f64], reference: &[f64], input: &mut [f64]) -> Report {
        if !self.is_oracle {
            self.start.copy_from_slice(measured);
        }
        if !self.expected.is_empty() {
            self.observe();
        }
        self.prediction.equations.choose_substeps(&self.start, &self.planner.input);
        self.prediction.load(&self.start, self.time);
        let prediction = all_finite(&self.start).then_some(&mut self.prediction as &mut dyn Prediction);
        let report = self.planner.solve(prediction.ok_or(Status::NonFiniteInput), reference);
        input.copy_from_slice(&self.planner.input);
        self.expected.clone_from(&self.start);
        self.prediction.equations.advance(&mut self.expected, input, self.time);
        report
    }

    fn horizon(&self) -> usize {
        self.planner.settings.horizon
    }

    fn retune(&mut self, old: Tuning<'_>, new: Tuning<'_>) -> Result<()> {
        if new.mpc != old.mpc {
            let (planner, mut prediction) =
                parts(self.prediction.equations.clone(), self.planner.scales.clone(), new.mpc)?;
            prediction.disturbance.clone_from(&self.prediction.disturbance);
            (self.planner, self.prediction) = (planner.succeeding(&self.planner), prediction);
            self.expected.clear();
        }
        if new.adapter != old.adapter && !self.is_oracle {
            self.observer = observer(new, self.start.len());
            self.prediction.disturbance.fill(0.0);
        }
        Ok(())
    }

    fn planned_states(&self) -> Vec<f64> {
        if self.expected.is_empty() { Vec::new() } else { self.prediction.states().into() }
    }

    fn prediction_error(&self) -> f64 {
        self.prediction_error
    }
}
