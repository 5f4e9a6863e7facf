//! Plays a log through an adapter, which predicts each step before it learns from it.

use serde::Serialize;

use super::errors::{Test, roots};
use crate::adapt::{AdapterKind, PaperSettings, Transition};
use crate::error::Result;
use crate::model::Model;
use crate::train::Forecaster;

/// The `paper` adapter needs tuning to each system, so it gets the best of these learning rates…
const LEARNING_RATES: [f64; 6] = [1e-3, 1e-4, 1e-5, 1e-6, 1e-7, 1e-8];
/// …on this many pairs from the start of the log.
const TUNING_PAIRS: usize = 2000;

/// One adapter's one-step RMS errors, in the log's units. It keeps what it learned between episodes.
#[derive(Clone, Debug, PartialEq, Serialize)]
#[non_exhaustive]
pub struct Replay {
    /// The adapter.
    pub adapter: AdapterKind,
    /// The learning rate that suited the `paper` adapter best.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub learning_rate: Option<f64>,
    /// Over the whole log and all states.
    pub one_step_rms: f64,
    /// Over the first half of the pairs.
    pub first_half_rms: f64,
    /// Over the second half.
    pub second_half_rms: f64,
    /// Over the whole log, for each state.
    pub one_step: Vec<f64>,
}

impl Replay {
    pub(super) fn of(kind: AdapterKind, model: &Model, test: &Test) -> Result<Self> {
        let mut settings = PaperSettings::default();
        if kind == AdapterKind::Paper {
            let mut least = f64::INFINITY;
            for learning_rate in LEARNING_RATES {
                let trial = PaperSettings { learning_rate, ..settings };
                let errors = Self::run(kind, &trial, model, test, TUNING_PAIRS)?.one_step;
                let error = errors.iter().zip(model.states()).map(|(error, state)| error / state.scale).sum();
                if error < least {
                    (least, settings) = (error, trial);
                }
            }
        }
        Self::run(kind, &settings, model, test, usize::MAX)
    }

    fn run(
        kind: AdapterKind,
        settings: &PaperSettings,
        model: &Model,
        &Test { data, lead, .. }: &Test,
        most: usize,
    ) -> Result<Self> {
        let pairs: usize =
            data.episodes.iter().map(|episode| data.pairs_in(episode).saturating_sub(lead)).sum();
        let (n, m, pairs) = (model.states().len(), model.inputs().len(), pairs.min(most));
        let mut adapter = kind.build(model, settings)?;
        let (mut lifter, mut dynamics) = (Forecaster::of(model), model.dynamics().clone());
        let (mut z, mut expected) = (vec![0.0; model.lifted_size()], vec![0.0; model.lifted_size()]);
        let (mut u, mut predicted) = (vec![0.0; m], vec![0.0; n]);
        let (mut by_state, mut by_half, mut seen) = (vec![0.0; n], [0.0; 2], 0);
        let halves = [pairs.div_ceil(2), pairs / 2];
        for episode in &data.episodes {
            adapter.interrupt();
            for row in (lead..data.pairs_in(episode)).take(pairs - seen) {
                if row == lead {
                    z.copy_from_slice(lifter.start(&episode.states, &episode.inputs, row));
                }
                let (input, state) = (&episode.inputs[row * m..], &episode.states[(row + 1) * n..]);
                model.standardise_input(input, &mut u);
                dynamics.predict(&z, &u, &mut expected);
                model.project(&expected, &mut predicted);
                for ((sum, predicted), actual) in by_state.iter_mut().zip(&predicted).zip(state) {
                    let square = (predicted - actual) * (predicted - actual);
                    *sum += square / pairs as f64;
                    by_half[usize::from(seen >= halves[0])] += square;
                }
                seen += 1;
                let next = lifter.start(&episode.states, &episode.inputs, row + 1);
                adapter.update(Transition { z: &z, u: &u, next }, &mut dynamics);
                z.copy_from_slice(next);
            }
        }
        let (one_step_rms, one_step) = roots(&by_state);
        let [first_half_rms, second_half_rms] =
            [0, 1].map(|half| (by_half[half] / (n * halves[half].max(1)) as f64).sqrt());
        let learning_rate = (kind == AdapterKind::Paper).then_some(settings.learning_rate);
        Ok(Self { adapter: kind, learning_rate, one_step_rms, first_half_rms, second_half_rms, one_step })
    }
}
