//! Where things lie in a candidate's z = [1, x, ψ, past states, past inputs].

use std::ops::Range;

use nalgebra::DMatrix;

use crate::model::{Column, Dynamics, Form, Lags, Lifting, Model, Provenance};
use crate::train::samples::Samples;

/// A candidate steps [x, ψ] by D·r, where the regressor r is z followed by u or z ⊗ u.
#[derive(Clone, Copy, Debug)]
pub(super) struct Layout {
    pub states: usize,
    pub inputs: usize,
    pub observables: usize,
    pub lags: Lags,
    pub form: Form,
}

impl Layout {
    /// An ARX model: linear, with no ψ.
    pub fn arx(samples: &Samples, lags: Lags) -> Self {
        let (states, inputs) = (samples.state_columns.len(), samples.input_columns.len());
        Self { states, inputs, observables: 0, lags, form: Form::Linear }
    }

    /// The rows of D.
    #[inline(always)]
    pub fn moving(&self) -> usize {
        self.states + self.observables
    }

    #[inline(always)]
    pub fn psi(&self) -> Range<usize> {
        1 + self.states..1 + self.moving()
    }

    #[inline(always)]
    pub fn past_states(&self) -> Range<usize> {
        self.psi().end..self.psi().end + (self.lags.states - 1) * self.states
    }

    #[inline(always)]
    pub fn past_inputs(&self) -> Range<usize> {
        self.past_states().end..self.lifted()
    }

    /// The length of z.
    #[inline(always)]
    pub fn lifted(&self) -> usize {
        1 + self.moving() + self.lags.past_size(self.states, self.inputs)
    }

    /// The columns of D.
    pub fn regressors(&self) -> usize {
        self.lifted() + self.form.input_terms(self.lifted(), self.inputs)
    }

    /// Writes z at a row, all but ψ.
    #[inline(always)]
    pub fn read(&self, samples: &Samples, row: usize, z: &mut [f64]) {
        z[0] = 1.0;
        z[1..=self.states].copy_from_slice(samples.state(row));
        let states = (1..self.lags.states).flat_map(|lag| samples.state(row - lag));
        let inputs = (1..self.lags.inputs).flat_map(|lag| samples.input(row - lag));
        z[self.psi().end..].iter_mut().zip(states.chain(inputs)).for_each(|(entry, &value)| *entry = value);
    }

    /// The D of a model with this layout.
    pub fn change_of(&self, model: &Model) -> DMatrix<f64> {
        DMatrix::from_fn(self.moving(), self.regressors(), |row, column| {
            match column.checked_sub(self.lifted()) {
                Some(term) => model.dynamics.b[(1 + row, term)],
                None => model.dynamics.a[(1 + row, column)] - f64::from(1 + row == column),
            }
        })
    }

    /// The model with this D, on standardised samples.
    pub fn model(&self, change: &DMatrix<f64>, lifting: Lifting) -> Model {
        let lifted = self.lifted();
        let mut a = DMatrix::identity(lifted, lifted);
        let mut b = DMatrix::zeros(lifted, self.regressors() - lifted);
        let mut fitted = a.rows_mut(1, self.moving());
        fitted += change.columns(0, lifted);
        b.rows_mut(1, self.moving()).copy_from(&change.columns_range(lifted..));
        self.lags.write_shifts(self.states, self.inputs, &mut a, &mut b);
        let unit = Column { name: String::new(), mean: 0.0, scale: 1.0 };
        Model {
            least_version: 2,
            step: 1.0,
            states: vec![unit.clone(); self.states],
            inputs: vec![unit; self.inputs],
            lags: self.lags,
            wraps: Vec::new(),
            shift_groups: Vec::new(),
            region: Vec::new(),
            lifting,
            dynamics: Dynamics { form: self.form, a, b },
            increment_scale: vec![0.0; lifted],
            provenance: Provenance::default(),
        }
    }
}
