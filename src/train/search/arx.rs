//! Models without ψ, fitted to one step by least squares.

use nalgebra::DMatrix;

use super::folds::Part;
use super::layout::Layout;
use super::stability::{Stability, TOLERATED};
use crate::data::Dataset;
use crate::math::{LeastSquares, add_product};
use crate::model::{Lags, Lifting, Model};
use crate::train::samples::Samples;

/// The most pairs that a regression reads.
const MAX_PAIRS: usize = 30_000;
/// Keeps lags that merely repeat each other from large coefficients, and is far too small to bias the rest.
const RIDGE: f64 = 1e-13;
/// The most pairs behind the size of the residuals.
const RESIDUAL_PAIRS: usize = 2000;

/// x′ = x + D·r
#[derive(Clone, Debug)]
pub(super) struct Arx {
    pub layout: Layout,
    pub change: DMatrix<f64>,
    /// R, where RᵀR is the mean of r·rᵀ. It measures a change of D by its effect on one step.
    pub root: DMatrix<f64>,
}

/// Calls `visit` with the regressor and the states' increment for up to `most` pairs. ψ is left at zero.
pub(super) fn for_each_pair(
    layout: Layout,
    samples: &Samples,
    part: &Part,
    most: usize,
    mut visit: impl FnMut(&[f64], &[f64]),
) {
    let (mut z, mut regressor) = (vec![0.0; layout.lifted()], vec![0.0; layout.regressors()]);
    let mut increment = vec![0.0; layout.states];
    for row in part.starts(layout.lags.reach(), 1).spread(most) {
        layout.read(samples, row, &mut z);
        layout.form.regressor(&z, samples.input(row), &mut regressor);
        for ((increment, now), next) in
            increment.iter_mut().zip(samples.state(row)).zip(samples.state(row + 1))
        {
            *increment = next - now;
        }
        visit(&regressor, &increment);
    }
}

impl Arx {
    pub fn fit(layout: Layout, samples: &Samples, part: &Part) -> Self {
        let pairs = part.starts(layout.lags.reach(), 1).count().clamp(1, MAX_PAIRS);
        let mut problem = LeastSquares::new(&vec![RIDGE; layout.regressors()], layout.states, pairs);
        for_each_pair(layout, samples, part, pairs, |regressor, increment| problem.add(regressor, increment));
        Self { layout, root: problem.root(), change: problem.solve() }
    }

    pub fn model(&self) -> Model {
        self.layout.model(&self.change, Lifting::default())
    }

    /// Each state's mean square error after one step. None is zero, so that it can be divided by.
    pub fn residual_variances(&self, samples: &Samples, part: &Part) -> Vec<f64> {
        let (mut sums, mut predicted, mut count) =
            (vec![0.0; self.layout.states], vec![0.0; self.layout.states], 0.0);
        for_each_pair(self.layout, samples, part, RESIDUAL_PAIRS, |regressor, increment| {
            predicted.fill(0.0);
            add_product(&mut predicted, self.change.as_slice(), regressor);
            for ((sum, predicted), actual) in sums.iter_mut().zip(&predicted).zip(increment) {
                *sum += (predicted - actual) * (predicted - actual);
            }
            count += 1.0;
        });
        sums.into_iter().map(|sum| (sum / count).max(1e-16)).collect()
    }

    /// The stable linear model that predicts one step most nearly as this one does.
    pub fn stabilised(&self, samples: &Samples, part: &Part) -> Self {
        let stability = Stability::new(self.layout, samples);
        let change =
            stability.nearest(self.change.clone(), &self.root, &self.residual_variances(samples, part));
        Self {
            change: change.unwrap_or_else(|| self.damped(stability.worst(&self.change).1)),
            ..self.clone()
        }
    }

    /// D with every pole drawn in by one factor, which always works but disturbs the stable poles too.
    fn damped(&self, growth: f64) -> DMatrix<f64> {
        let (n, mut change) = (self.layout.states, self.change.clone());
        let factor = libm::exp(-growth - TOLERATED);
        for lag in 0..self.layout.lags.states {
            change.columns_mut(1 + lag * n, n).scale_mut(libm::pow(factor, (lag + 1) as f64));
        }
        (0..n).for_each(|state| change[(state, 1 + state)] += factor - 1.0);
        change
    }
}

/// Plain least-squares fits to one log, as baselines.
pub(crate) struct ArxFits(Samples);

impl ArxFits {
    pub fn new(data: &Dataset) -> Self {
        Self(Samples::plain(data.clone()))
    }

    /// The model with these lags, in the log's units.
    pub fn with(&self, lags: Lags) -> Model {
        let model = Arx::fit(Layout::arx(&self.0, lags), &self.0, &Part::whole(&self.0)).model();
        Model { states: self.0.state_columns.clone(), inputs: self.0.input_columns.clone(), ..model }
    }
}
