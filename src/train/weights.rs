//! The trainable numbers: where they start, and how they become a model.

use nalgebra::DMatrix;

use super::TrainSettings;
use super::network::Network;
use super::samples::{Samples, starts};
use super::stepper::Stepper;
use crate::error::{Error, Result};
use crate::math::{LeastSquares, Random, add_product};
use crate::model::{Dynamics, Lags, Lifting, Model, Provenance};

/// Pairs lifted at a time outside the training loop.
const CHUNK: usize = 64;
/// The most pairs that the first fit of A and B reads.
const FIRST_FIT_PAIRS: usize = 16_384;
/// The first fit's penalties on the terms in [1, x, u], and on those that a random ψ supplies.
const FIRST_FIT_PENALTIES: [f64; 2] = [1e-8, 1e-3];

#[derive(Clone, Debug)]
pub(super) struct Weights {
    pub network: Network,
    pub stepper: Stepper,
    /// The network's parameters, then D by columns with each row divided by its scale.
    pub parameters: Vec<f64>,
    /// The RMS increments at the start. They make one learning rate suit every row of D.
    pub row_scales: Vec<f64>,
}

impl Weights {
    /// A random network with standardised outputs, and the least-squares D for it.
    pub fn new(samples: &Samples, settings: &TrainSettings, random: &mut Random) -> Self {
        let stepper = Stepper {
            form: settings.form,
            states: samples.state_columns.len(),
            observables: settings.observables,
            inputs: samples.input_columns.len(),
            shift_groups: settings.shift_groups.clone(),
        };
        let network = Network::new(samples.features.len(), &settings.hidden, settings.observables);
        let mut parameters = network.random_parameters(random);
        parameters.resize(parameters.len() + stepper.moving() * stepper.regressors(), 0.0);
        let mut weights = Self { row_scales: vec![1.0; stepper.moving()], network, stepper, parameters };
        if settings.observables > 0 {
            weights.fit_first(samples, random);
        }
        weights
    }

    fn fit_first(&mut self, samples: &Samples, random: &mut Random) {
        let mut rows = starts(&samples.training, 1);
        shuffle(&mut rows, random);
        rows.truncate(FIRST_FIT_PAIRS);
        rows.sort_unstable();
        self.standardise_observables(samples, &rows);
        let (states, lifted) = (self.stepper.states, self.stepper.lifted());
        let is_plain = |column| column <= states || (lifted..lifted + self.stepper.inputs).contains(&column);
        let change =
            self.regress(samples, &rows, |column| FIRST_FIT_PENALTIES[usize::from(!is_plain(column))]);
        self.row_scales = self.rms_errors(samples, &rows, None);
        let scaled = self.parameters[self.network.parameter_count()..].iter_mut();
        for ((scaled, entry), &scale) in scaled.zip(&change).zip(self.row_scales.iter().cycle()) {
            *scaled = if scale > 0.0 { entry / scale } else { 0.0 };
        }
    }

    /// D in z′ = z + D·r(z, u).
    pub fn change(&self) -> DMatrix<f64> {
        let scaled = self.parameters[self.network.parameter_count()..].iter();
        let entries = scaled.zip(self.row_scales.iter().cycle()).map(|(entry, scale)| entry * scale);
        DMatrix::from_iterator(self.stepper.moving(), self.stepper.regressors(), entries)
    }

    /// The finished model, with ψ standardised on the training data.
    pub fn into_model(mut self, samples: &Samples, settings: TrainSettings) -> Result<Model> {
        let rows = starts(&samples.training, 1);
        let moments = self.standardise_observables(samples, &rows);
        if moments.iter().any(|&(_, spread)| spread == 0.0) {
            return Err(Error::Training("an observable is constant on the training data".into()));
        }
        let change = match settings.ridge.or((settings.observables == 0).then_some(0.0)) {
            Some(penalty) => self.regress(samples, &rows, |column| if column == 0 { 0.0 } else { penalty }),
            None => self.stepper.restandardised(self.change(), &moments),
        };
        let increments = self.rms_errors(samples, &rows, None);
        let errors = self.rms_errors(samples, &starts(&samples.validation, 1), Some(&change));
        let states = self.stepper.states;
        let shares = errors.iter().zip(&increments[..states]).filter(|(_, increment)| **increment > 0.0);
        let squares: f64 = shares.map(|(error, increment)| (error / increment) * (error / increment)).sum();
        let validation_error = (squares / states as f64).sqrt();
        if !validation_error.is_finite() {
            return Err(Error::Training("the validation error is not finite".into()));
        }
        let (a, b) = self.stepper.matrices(change);
        let model = Model {
            least_version: 1,
            step: samples.step,
            states: samples.state_columns.clone(),
            inputs: samples.input_columns.clone(),
            lags: Lags::PRESENT,
            wraps: Vec::new(),
            lifting: self.lifting(samples),
            shift_groups: settings.shift_groups,
            region: if settings.records_region { samples.region(&rows) } else { Vec::new() },
            dynamics: Dynamics { form: settings.form, a, b },
            increment_scale: std::iter::once(0.0).chain(increments).collect(),
            provenance: Provenance {
                plant: settings.plant,
                recipe: settings.recipe,
                seed: settings.seed,
                validation_error,
            },
        };
        model.validated().map_err(|cause| Error::Training(cause.to_string()))
    }

    fn lifting(&self, samples: &Samples) -> Lifting {
        if self.stepper.observables == 0 {
            return Lifting::default();
        }
        Lifting { features: samples.features.clone(), layers: self.network.layers(&self.parameters) }
    }

    /// Calls `visit` with the regressor and the increment of [x, ψ] for the pair at each row.
    fn for_each_pair(&self, samples: &Samples, rows: &[usize], mut visit: impl FnMut(&[f64], &[f64])) {
        let stepper = &self.stepper;
        let mut pass = (stepper.observables > 0).then(|| self.network.pass(CHUNK));
        let mut lifted = [(); 2].map(|()| vec![1.0; CHUNK * stepper.lifted()]);
        let (mut regressor, mut increment) = (vec![0.0; stepper.regressors()], vec![0.0; stepper.moving()]);
        for rows in rows.chunks(CHUNK) {
            let padded: Vec<usize> = rows.iter().copied().cycle().take(CHUNK).collect();
            for (offset, lifted) in lifted.iter_mut().enumerate() {
                if let Some(pass) = &mut pass {
                    self.network.forward(
                        &self.parameters,
                        &padded,
                        |row| samples.feature_values(row + offset),
                        pass,
                    );
                }
                for (sample, (z, row)) in lifted.chunks_exact_mut(stepper.lifted()).zip(rows).enumerate() {
                    let (x, psi) = z[1..].split_at_mut(stepper.states);
                    x.copy_from_slice(samples.state(row + offset));
                    pass.iter().for_each(|pass| pass.output.read(sample, psi));
                }
            }
            let [now, next] = lifted.each_mut().map(|lifted| lifted.chunks_exact_mut(stepper.lifted()));
            for ((now, next), &row) in now.zip(next).zip(rows) {
                for ((increment, now), next) in increment.iter_mut().zip(&now[1..]).zip(&next[1..]) {
                    *increment = next - now;
                }
                stepper.regressor(now, samples.input(row), &mut regressor);
                visit(&regressor, &increment);
            }
        }
    }

    /// Gives each observable mean 0 and spread 1 on `rows`. Returns what they were.
    fn standardise_observables(&mut self, samples: &Samples, rows: &[usize]) -> Vec<(f64, f64)> {
        // Welford's running mean and sum of squares.
        let (mut count, mut sums) = (0.0, vec![(0.0, 0.0); self.stepper.observables]);
        self.for_each_pair(samples, rows, |regressor, _| {
            count += 1.0;
            for ((mean, squares), value) in sums.iter_mut().zip(&regressor[1 + self.stepper.states..]) {
                let surprise = value - *mean;
                *mean += surprise / count;
                *squares += surprise * (value - *mean);
            }
        });
        let standardise = |(output, (mean, squares)): (usize, (f64, f64))| {
            let scale = (squares / count).sqrt();
            self.network.standardise_output(&mut self.parameters, output, mean, scale);
            (mean, scale)
        };
        sums.into_iter().enumerate().map(standardise).collect()
    }

    /// The least-squares D on `rows`, with a penalty for each column.
    fn regress(&self, samples: &Samples, rows: &[usize], penalty: impl Fn(usize) -> f64) -> DMatrix<f64> {
        let penalties: Vec<f64> = (0..self.stepper.regressors()).map(penalty).collect();
        let mut problem = LeastSquares::new(&penalties, self.stepper.moving(), rows.len());
        self.for_each_pair(samples, rows, |regressor, increment| problem.add(regressor, increment));
        problem.solve()
    }

    /// The one-step RMS error in each entry of [x, ψ]. With no D, that is the RMS increment.
    fn rms_errors(&self, samples: &Samples, rows: &[usize], change: Option<&DMatrix<f64>>) -> Vec<f64> {
        let (mut squares, mut predicted) =
            (vec![0.0; self.stepper.moving()], vec![0.0; self.stepper.moving()]);
        self.for_each_pair(samples, rows, |regressor, increment| {
            if let Some(change) = change {
                predicted.fill(0.0);
                add_product(&mut predicted, change.as_slice(), regressor);
            }
            for ((square, predicted), actual) in squares.iter_mut().zip(&predicted).zip(increment) {
                *square += (predicted - actual) * (predicted - actual);
            }
        });
        squares.into_iter().map(|square| (square / rows.len() as f64).sqrt()).collect()
    }
}

/// The Fisher–Yates shuffle.
pub(super) fn shuffle(rows: &mut [usize], random: &mut Random) {
    for last in (1..rows.len()).rev() {
        rows.swap(last, random.below(last + 1));
    }
}
