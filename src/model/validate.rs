//! Checks that the parts of a model fit together.

use nalgebra::DMatrix;

use super::{Column, Model};
use crate::error::{Error, Result, check_len, check_range};

pub(crate) const MAX_STATES: usize = 64;
pub(crate) const MAX_INPUTS: usize = 16;
pub(crate) const MAX_LIFTED: usize = 256;
pub(crate) const MAX_LAYERS: usize = 8;
pub(crate) const MAX_WIDTH: usize = 512;

impl Model {
    /// Refuses a model whose sizes disagree or whose numbers are not finite.
    pub(crate) fn validated(mut self) -> Result<Self> {
        check_positive("step", self.step)?;
        check_columns("states", &self.states, 1, MAX_STATES)?;
        check_columns("inputs", &self.inputs, 0, MAX_INPUTS)?;
        self.lags.check()?;
        self.check_wraps()?;
        self.check_region()?;
        check_shift_groups(&self.shift_groups, self.states.len())?;
        self.check_lifting().map_err(|error| error.within("lifting"))?;
        self.check_dynamics()?;
        self.check_shifts()?;
        self.least_version = self.version();
        Ok(self)
    }

    fn check_region(&self) -> Result<()> {
        if !self.region.is_empty() {
            check_len("region", self.region.len(), self.states.len())?;
        }
        self.region.iter().enumerate().try_for_each(|(index, &[low, high])| {
            check_finite(&format!("region[{index}]"), &[low, high])?;
            check_range(&format!("region[{index}][0]"), low, f64::NEG_INFINITY, high)
        })
    }

    fn check_wraps(&self) -> Result<()> {
        check_range("wraps (count)", self.wraps.len(), 0, self.states.len())?;
        self.wraps.iter().enumerate().try_for_each(|(index, wrap)| {
            check_range(&format!("wraps[{index}].state"), wrap.state, 0, self.states.len() - 1)?;
            check_finite(&format!("wraps[{index}].low"), &[wrap.low])?;
            check_positive(&format!("wraps[{index}].period"), wrap.period)
        })
    }

    fn check_shifts(&self) -> Result<()> {
        if self.past_size() == 0 {
            return Ok(());
        }
        if !self.shift_groups.is_empty() {
            return Err(Error::invalid("shift_groups", "must be empty in a model with lags"));
        }
        let mut shifting = self.dynamics.clone();
        self.lags.write_shifts(self.states.len(), self.inputs.len(), &mut shifting.a, &mut shifting.b);
        if shifting != self.dynamics {
            let problem = format!("the rows from {} on must only shift the past", self.fitted_size());
            return Err(Error::invalid("a, b", problem));
        }
        Ok(())
    }

    fn check_lifting(&self) -> Result<()> {
        let mut width = self.lifting.features.len();
        check_range("features (count)", width, 0, MAX_WIDTH)?;
        check_range("layers (count)", self.lifting.layers.len(), 0, MAX_LAYERS)?;
        for feature in &self.lifting.features {
            feature.check(self.states.len(), self.past_size())?;
        }
        for (index, layer) in self.lifting.layers.iter().enumerate() {
            check_range(&format!("layers[{index}] (width)"), layer.bias.len(), 1, MAX_WIDTH)?;
            check_finite(&format!("layers[{index}].bias"), &layer.bias)?;
            check_matrix(&format!("layers[{index}].weights"), &layer.weights, layer.bias.len(), width)?;
            width = layer.bias.len();
        }
        Ok(())
    }

    fn check_dynamics(&self) -> Result<()> {
        let lifted = self.fitted_size() + self.past_size();
        check_range("lifted_size", lifted, 2, MAX_LIFTED)?;
        let (a, b) = (&self.dynamics.a, &self.dynamics.b);
        check_matrix("a", a, lifted, lifted)?;
        check_matrix("b", b, lifted, self.dynamics.form.input_terms(lifted, self.inputs.len()))?;
        if a[0] != 1.0 || a.row(0).iter().skip(1).chain(b.row(0).iter()).any(|&entry| entry != 0.0) {
            return Err(Error::invalid("a, b", "the first rows must keep the constant at 1"));
        }
        check_len("increment_scale", self.increment_scale.len(), lifted)?;
        check_finite("increment_scale", &self.increment_scale)
    }
}

pub(crate) fn check_shift_groups(groups: &[Vec<usize>], states: usize) -> Result<()> {
    let mut grouped = vec![false; states];
    for group in groups {
        check_range("shift_groups (size of a group)", group.len(), 1, states)?;
        for &state in group {
            check_range("shift_groups", state, 0, states - 1)?;
            if std::mem::replace(&mut grouped[state], true) {
                return Err(Error::invalid("shift_groups", format!("state {state} is listed twice")));
            }
        }
    }
    Ok(())
}

fn check_columns(field: &str, columns: &[Column], least: usize, most: usize) -> Result<()> {
    check_range(&format!("{field} (count)"), columns.len(), least, most)?;
    for (index, column) in columns.iter().enumerate() {
        check_finite(&format!("{field}[{index}].mean"), &[column.mean])?;
        check_positive(&format!("{field}[{index}].scale"), column.scale)?;
    }
    Ok(())
}

fn check_matrix(field: &str, matrix: &DMatrix<f64>, rows: usize, columns: usize) -> Result<()> {
    let (found_rows, found_columns) = matrix.shape();
    if (found_rows, found_columns) != (rows, columns) {
        let problem = format!("expected {rows} × {columns} entries, found {found_rows} × {found_columns}");
        return Err(Error::invalid(field, problem));
    }
    check_finite(field, matrix.as_slice())
}

fn check_finite(field: &str, values: &[f64]) -> Result<()> {
    match values.iter().find(|value| !value.is_finite()) {
        Some(value) => Err(Error::invalid(field, format!("must be finite, found {value}"))),
        None => Ok(()),
    }
}

fn check_positive(field: &str, value: f64) -> Result<()> {
    if value > 0.0 && value.is_finite() {
        return Ok(());
    }
    Err(Error::invalid(field, format!("must be positive, found {value}")))
}
