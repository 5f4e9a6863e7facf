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
    pub(crate) fn validated(self) -> Result<Self> {
        check_positive("step", self.step)?;
        check_columns("states", &self.states, MAX_STATES)?;
        check_columns("inputs", &self.inputs, MAX_INPUTS)?;
        check_shift_groups(&self.shift_groups, self.states.len())?;
        self.check_lifting().map_err(|error| error.within("lifting"))?;
        self.check_dynamics()?;
        Ok(self)
    }

    fn check_lifting(&self) -> Result<()> {
        let mut width = self.lifting.features.len();
        check_range("features (count)", width, 0, MAX_WIDTH)?;
        check_range("layers (count)", self.lifting.layers.len(), 0, MAX_LAYERS)?;
        for feature in &self.lifting.features {
            check_range("features", feature.last_state(), 0, self.states.len() - 1)?;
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
        let lifted = 1 + self.states.len() + self.lifting.outputs();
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

fn check_columns(field: &str, columns: &[Column], most: usize) -> Result<()> {
    check_range(&format!("{field} (count)"), columns.len(), 1, most)?;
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
