//! The paper's adapter (Algorithm 1): fit ΔA and ΔB to a window of residuals, then add them on.

use super::paper_settings::{Misfit, PaperSettings, Residuals};
use super::{Adapter, Transition};
use crate::error::Result;
use crate::math::{Adam, AdamVariant, add_scaled, add_strided_product, dot, update, vectorised};
use crate::model::{Dynamics, Model};

#[derive(Debug)]
pub(super) struct WindowedAdam {
    settings: PaperSettings,
    rows: usize,
    columns: usize,
    shifted_columns: Vec<Vec<usize>>,
    steps_seen: usize,
    /// Ring buffers with one column per step of the window.
    /// A column of `transitions` holds z, the next z, and u.
    transitions: Vec<f64>,
    regressors: Vec<f64>,
    residuals: Vec<f64>,
    /// What [ΔA ΔB] leaves of the residuals, negated.
    misfit: Vec<f64>,
    /// One regressor's values over the window.
    history: Vec<f64>,
    /// [ΔA ΔB] and its gradient, column-major.
    change: Vec<f64>,
    gradient: Vec<f64>,
    adam: Adam,
}

impl WindowedAdam {
    pub(super) fn new(model: &Model, settings: &PaperSettings) -> Result<Self> {
        settings.validate()?;
        let rows = model.lifted_size();
        let columns = rows + model.dynamics.b.ncols();
        let (window, matrix) = (vec![0.0; rows * settings.window], vec![0.0; rows * columns]);
        Ok(Self {
            settings: *settings,
            rows,
            columns,
            shifted_columns: model.shifted_columns(),
            steps_seen: 0,
            transitions: vec![0.0; (2 * rows + model.inputs.len()) * settings.window],
            regressors: vec![0.0; columns * settings.window],
            residuals: window.clone(),
            misfit: window,
            history: vec![0.0; settings.window],
            change: matrix.clone(),
            gradient: matrix,
            adam: Adam::new(AdamVariant::Textbook, rows * columns),
        })
    }

    /// Puts a step into the window, in place of the oldest, and brings the residuals up to date.
    fn record(&mut self, seen: Transition<'_>, dynamics: &Dynamics) {
        let (rows, window) = (self.rows, self.settings.window);
        let (slot, size) = (self.steps_seen % window, self.transitions.len() / window);
        self.steps_seen += 1;
        let values = seen.z.iter().chain(seen.next).chain(seen.u);
        self.transitions[slot * size..].iter_mut().zip(values).for_each(|(kept, value)| *kept = *value);

        let regressor = &mut self.regressors[slot * self.columns..][..self.columns];
        dynamics.form.regressor(seen.z, seen.u, regressor);
        ignore_shifts(regressor, 1, &self.shifted_columns);

        let stale = match self.settings.residuals {
            Residuals::Recorded => slot..slot + 1,
            Residuals::Recomputed => 0..window,
        };
        for slot in stale {
            let (lifted, u) = self.transitions[slot * size..][..size].split_at(2 * rows);
            let residual = &mut self.residuals[slot * rows..][..rows];
            Transition { z: &lifted[..rows], u, next: &lifted[rows..] }.residual(dynamics, residual);
        }
    }

    /// The gradient of L_dif, the norm or mean square of ΔZ − ΔA·Z − ΔB·U. The constant's residual
    /// is zero, so its row never moves.
    #[inline(always)]
    fn misfit_gradient(&mut self) {
        self.misfit.fill(0.0);
        add_scaled(&mut self.misfit, -1.0, &self.residuals);
        for (misfit, regressor) in
            self.misfit.chunks_exact_mut(self.rows).zip(self.regressors.chunks_exact(self.columns))
        {
            add_strided_product(&mut misfit[1..], &self.change[1..], self.rows, regressor);
        }
        let factor = match self.settings.misfit {
            Misfit::Norm => inverse_norm(&self.misfit),
            Misfit::MeanSquare => 2.0 / self.misfit.len() as f64,
        };
        self.gradient.fill(0.0);
        for (column, gradient) in self.gradient.chunks_exact_mut(self.rows).enumerate() {
            for (step, value) in self.history.iter_mut().enumerate() {
                *value = factor * self.regressors[step * self.columns + column];
            }
            add_strided_product(&mut gradient[1..], &self.misfit[1..], self.rows, &self.history);
        }
    }

    /// Adds the gradient of β1‖ΔA‖₁ + β2‖ΔB‖₁ + β3‖ΔA‖₂ + β4‖ΔB‖₂, taking it as zero at zero.
    #[inline(always)]
    fn penalty_gradient(&mut self) {
        let [beta1, beta2, beta3, beta4] = self.settings.beta;
        let split = self.rows * self.rows;
        for (part, l1, l2) in [(0..split, beta1, beta3), (split..self.change.len(), beta2, beta4)] {
            let change = &self.change[part.clone()];
            let shrink = l2 * inverse_norm(change);
            update(
                &mut self.gradient[part],
                change,
                #[inline(always)]
                |gradient, entry| gradient + (entry * shrink + entry.sign_times(l1)),
            );
        }
    }

    /// Minimises L_adapt from ΔA = ΔB = 0 with a fresh Adam.
    #[inline(always)]
    fn fit(&mut self) {
        self.change.fill(0.0);
        self.adam.restart();
        for _ in 0..self.settings.epochs {
            self.misfit_gradient();
            self.penalty_gradient();
            self.adam.step(&mut self.change, &self.gradient, self.settings.learning_rate);
        }
    }
}

impl Adapter for WindowedAdam {
    fn update(&mut self, seen: Transition<'_>, dynamics: &mut Dynamics) {
        self.record(seen, dynamics);
        if self.steps_seen < self.settings.window {
            return;
        }
        vectorised(
            #[inline(always)]
            || self.fit(),
        );
        ignore_shifts(&mut self.change, self.rows, &self.shifted_columns);
        if self.change.iter().all(|entry| entry.is_finite()) {
            let (change_a, change_b) = self.change.split_at(self.rows * self.rows);
            add_scaled(dynamics.a.as_mut_slice(), 1.0, change_a);
            add_scaled(dynamics.b.as_mut_slice(), 1.0, change_b);
        }
    }
}

/// Subtracts each set's mean column from its columns, so that a model that ignores a shift goes on
/// ignoring it. Models made by the paper's recipe have no such sets.
fn ignore_shifts(matrix: &mut [f64], rows: usize, sets: &[Vec<usize>]) {
    for set in sets {
        for row in 0..rows {
            let mean = set.iter().map(|column| matrix[column * rows + row]).sum::<f64>() / set.len() as f64;
            set.iter().for_each(|column| matrix[column * rows + row] -= mean);
        }
    }
}

#[inline(always)]
fn inverse_norm(values: &[f64]) -> f64 {
    let norm = dot(values, values).sqrt();
    if norm == 0.0 { 0.0 } else { 1.0 / norm }
}
