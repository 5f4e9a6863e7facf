//! Grows an ARX model into a lifted one, by Adam on short and long windows.
//!
//! ψ starts with no effect on x, so training starts from the ARX model's own error. The loss is
//! Σ log MSE of the states, plus the mean square of ψ's own prediction error.

use std::f64::consts::PI;

use nalgebra::DMatrix;

use super::arx::Arx;
use super::coordinates::Coordinates;
use super::folds::{Part, Starts};
use super::layout::Layout;
use super::rollout::Rollout;
use super::stability::Stability;
use crate::math::{Adam, AdamVariant, Random, add_scaled, all_finite, dot, product, write_product};
use crate::model::{Feature, Lifting, Model};
use crate::train::batch::{Batch, LANES, Lanes};
use crate::train::network::{Network, Pass};
use crate::train::samples::Samples;

/// The stream of the seed that training draws from.
const STREAM: u64 = 0x6c69_6674;
/// A batch has this many tiles of eight short windows, and one of long windows.
const SHORT_TILES: usize = 4;
/// How many times as long those are, where the log allows.
const LONG_STRETCHES: usize = 10;
/// The weights of the long windows and of ψ's error, where that of the short windows is 1.
const LONG_WEIGHT: f64 = 0.5;
const PSI_WEIGHT: f64 = 3.0;
/// The penalty on growth is quadratic up to `GROWTH_BEND` per step, and then has this slope.
const GROWTH_WEIGHT: f64 = 100.0;
const GROWTH_BEND: f64 = 1e-3;
/// The width of the network's one tanh layer.
const HIDDEN: usize = 24;
const LEARNING_RATE: f64 = 0.01;
/// The longest gradient, so that one window that runs away does not undo the rest.
const CLIP: f64 = 10.0;
/// The share of training over which the learning rate rises.
const WARM_UP: f64 = 0.02;
/// The rate of the running means: of each state's log MSE, and of the parameters.
const AVERAGING: f64 = 0.03;

/// One kind of window.
struct Windows {
    starts: Starts,
    steps: usize,
    tiles: usize,
    weight: f64,
    /// The running mean of each state's log MSE.
    log_errors: Vec<f64>,
}

/// Training in progress.
pub(super) struct Lift<'a> {
    samples: &'a Samples,
    layout: Layout,
    network: Network,
    coordinates: Coordinates,
    /// The network's parameters, then Φ.
    parameters: Vec<f64>,
    /// Their running mean, which is steadier, and is what a model is made from.
    average: Vec<f64>,
    adam: Adam,
    random: Random,
    stability: Stability,
    /// The held input that last made the model grow.
    suspect: usize,
    kinds: [Windows; 2],
    rollout: Rollout,
    pass: Pass,
    batches_run: usize,
}

impl<'a> Lift<'a> {
    /// `layout` has the lags of `arx`, and `part` a window of `horizon` steps.
    pub fn new(
        arx: &Arx,
        layout: Layout,
        samples: &'a Samples,
        part: &Part,
        horizon: usize,
        seed: u64,
    ) -> Self {
        let (coordinates, lead) = (Coordinates::new(arx, layout, samples, part), layout.lags.reach());
        let network = Network::new(coordinates.features.nrows(), &[HIDDEN], layout.observables);
        let mut random = Random::new(seed, STREAM);
        let mut parameters = network.random_parameters(&mut random);
        parameters.resize(parameters.len() + layout.moving() * layout.regressors(), 0.0);

        // Long windows must leave a choice of starts.
        let choice = part.starts(lead, horizon).count() / 3;
        let fits = |stretches: &usize| part.starts(lead, stretches * horizon).count() > choice;
        let stretches = (1..=LONG_STRETCHES).rev().find(fits).unwrap_or(1);
        let windows = |steps, tiles, weight| Windows {
            starts: part.starts(lead, steps),
            steps,
            tiles,
            weight,
            log_errors: vec![0.0; layout.states],
        };
        Self {
            samples,
            layout,
            coordinates,
            adam: Adam::new(AdamVariant::Folded, parameters.len()),
            average: parameters.clone(),
            parameters,
            random,
            stability: Stability::new(layout, samples),
            suspect: 0,
            kinds: [windows(horizon, SHORT_TILES, 1.0), windows(stretches * horizon, 1, LONG_WEIGHT)],
            rollout: Rollout::new(layout, horizon, stretches),
            pass: network.pass((2 * SHORT_TILES + 1) * LANES),
            network,
            batches_run: 0,
        }
    }

    fn change(&self, parameters: &[f64]) -> DMatrix<f64> {
        self.coordinates.change(&parameters[self.network.parameter_count()..])
    }

    /// Runs the next of `batches` steps of Adam.
    pub fn step(&mut self, batches: usize) {
        let change = self.change(&self.parameters);
        let mut gradient = vec![0.0; self.network.parameter_count()];
        let mut on_change = DMatrix::zeros(change.nrows(), change.ncols());
        self.add_fit_gradient(&change, &mut gradient, &mut on_change);
        self.add_growth_gradient(&change, &mut on_change);
        gradient.extend(self.coordinates.whitened(&on_change).iter());

        self.batches_run += 1;
        let middle = (self.batches_run as f64 - 0.5) / batches as f64;
        let rate = LEARNING_RATE * (middle / WARM_UP).min(0.5 + 0.5 * libm::cos(PI * middle));
        // The first batch only sizes the errors.
        if self.batches_run > 1 && all_finite(&gradient) {
            let clip = (CLIP / dot(&gradient, &gradient).sqrt()).min(1.0);
            gradient.iter_mut().for_each(|entry| *entry *= clip);
            self.adam.step(&mut self.parameters, &gradient, rate);
        }
        self.average.iter_mut().for_each(|entry| *entry *= 1.0 - AVERAGING);
        add_scaled(&mut self.average, AVERAGING, &self.parameters);
    }

    /// Draws a batch, and adds its loss's gradients with respect to the network and to D.
    fn add_fit_gradient(
        &mut self,
        change: &DMatrix<f64>,
        on_network: &mut [f64],
        on_change: &mut DMatrix<f64>,
    ) {
        let (layout, short) = (self.layout, self.kinds[0].tiles);
        let mut rows = Vec::new();
        for Windows { starts, tiles, steps, .. } in &self.kinds {
            rows.extend((0..tiles * LANES).map(|_| starts.draw(steps / 2, &mut self.random)));
        }
        // ψ is predicted too, at one step of the short windows, and those rows are lifted as well.
        let (first_later, horizon) = (rows.len() / LANES, self.kinds[0].steps);
        let psi_step = (1 + self.random.below(horizon.max(2) - 1)) % horizon;
        rows.extend_from_within(..short * LANES);
        rows[first_later * LANES..].iter_mut().for_each(|row| *row += psi_step);
        let z = self.lift(&rows);

        let psi_weight = 2.0 * PSI_WEIGHT / (short * LANES * layout.observables).max(1) as f64;
        let (mut tile, mut psi_gradient) = (0, vec![Lanes::default(); layout.observables]);
        for kind in &mut self.kinds {
            let count = (kind.tiles * LANES * kind.steps) as f64;
            let per_square = 2.0 * kind.weight / (count * layout.states as f64);
            let weights: Vec<f64> = kind.log_errors.iter().map(|log| per_square * libm::exp(-log)).collect();
            let mut squares = vec![1e-16 * count; layout.states];
            for _ in 0..kind.tiles {
                let start = (&rows[tile * LANES..][..LANES], z.tile(tile));
                self.rollout.forward(change.as_slice(), self.samples, start, kind.steps, &mut squares);
                psi_gradient.fill(Lanes::default());
                if tile < short {
                    let pairs =
                        self.rollout.psi(psi_step).iter().zip(&z.tile(first_later + tile)[layout.psi()]);
                    let on_lifted = self.pass.output_gradient.tile_mut(first_later + tile);
                    for (((&predicted, &lifted), own), on_lifted) in
                        pairs.zip(&mut psi_gradient).zip(on_lifted)
                    {
                        *own = (predicted - lifted) * psi_weight;
                        *on_lifted = *own * -1.0;
                    }
                }
                let on_first = self.pass.output_gradient.tile_mut(tile);
                self.rollout.backward(
                    change.as_slice(),
                    &weights,
                    (psi_step, &psi_gradient),
                    on_change.as_mut_slice(),
                    on_first,
                );
                tile += 1;
            }
            let rate = AVERAGING.max(1.0 / (self.batches_run + 1) as f64);
            for (mean, square) in
                kind.log_errors.iter_mut().zip(squares).filter(|(_, square)| square.is_finite())
            {
                *mean += rate * (libm::log(square / count) - *mean);
            }
        }
        if layout.observables > 0 {
            self.network.backward(&self.parameters, &mut self.pass, on_network);
        }
    }

    /// z at each of `rows`.
    fn lift(&mut self, rows: &[usize]) -> Batch {
        let (lifted, width) = (self.layout.lifted(), self.coordinates.features.nrows());
        let (mut values, mut features) = (vec![0.0; rows.len() * lifted], vec![0.0; rows.len() * width]);
        for ((&row, z), features) in
            rows.iter().zip(values.chunks_exact_mut(lifted)).zip(features.chunks_exact_mut(width))
        {
            self.layout.read(self.samples, row, z);
            write_product(features, self.coordinates.features.as_slice(), z);
        }
        let (order, mut z) = ((0..rows.len()).collect::<Vec<_>>(), Batch::new(rows.len(), lifted));
        z.gather(&order, |sample| &values[sample * lifted..][..lifted]);
        if self.layout.observables > 0 {
            self.network.forward(
                &self.parameters,
                &order,
                |sample| &features[sample * width..][..width],
                &mut self.pass,
            );
            for (z, psi) in z.tiles_mut().zip(self.pass.output.tiles()) {
                z[self.layout.psi()].copy_from_slice(psi);
            }
        }
        z
    }

    /// Penalises growth at one held input in turn, or at the one that last grew if that grows more.
    fn add_growth_gradient(&mut self, change: &DMatrix<f64>, on_change: &mut DMatrix<f64>) {
        let turn = self.batches_run % self.stability.cases();
        let mut growth = self.stability.growth(change, self.suspect);
        if turn != self.suspect {
            let other = self.stability.growth(change, turn);
            if other > growth {
                (self.suspect, growth) = (turn, other);
            }
        }
        if growth > 0.0 && growth.is_finite() {
            *on_change += self.stability.gradient(change, self.suspect, growth)
                * (GROWTH_WEIGHT * (growth / GROWTH_BEND).min(1.0));
        }
    }

    /// The model so far, moved to stability if need be. `None` if that fails.
    pub fn model(&self) -> Option<Model> {
        let direction =
            |gradient: &DMatrix<f64>| self.coordinates.unwhitened(&self.coordinates.whitened(gradient));
        let change = self.stability.project(self.change(&self.average), direction)?;
        if self.layout.observables == 0 {
            return Some(self.layout.model(&change, Lifting::default()));
        }
        // The features' whitening becomes part of the first layer.
        let mut layers = self.network.layers(&self.average);
        let folded = product(&layers[0].weights, &self.coordinates.features);
        add_scaled(&mut layers[0].bias, 1.0, folded.column(0).as_slice());
        layers[0].weights =
            folded.remove_columns(1 + self.layout.states, self.layout.observables).remove_column(0);
        let past = (0..self.layout.lifted() - self.layout.psi().end).map(Feature::Past);
        let features = (0..self.layout.states).map(Feature::State).chain(past).collect();
        Some(self.layout.model(&change, Lifting { features, layers }))
    }
}
