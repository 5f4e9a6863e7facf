//! A disturbance observer: the smoothed error of the nominal model becomes its offset.

use super::low_pass::LowPass;
use super::{Adapter, Transition};
use crate::model::{Dynamics, Model};

#[derive(Debug)]
pub(super) struct Offset {
    nominal: Dynamics,
    residual: Vec<f64>,
    smoothed: LowPass,
}

impl Offset {
    pub(super) fn new(model: &Model) -> Self {
        let size = model.lifted_size();
        Self { nominal: model.dynamics.clone(), residual: vec![0.0; size], smoothed: LowPass::new(size) }
    }
}

impl Adapter for Offset {
    fn update(&mut self, seen: Transition<'_>, dynamics: &mut Dynamics) {
        seen.residual(&self.nominal, &mut self.residual);
        if !self.residual.iter().all(|value| value.is_finite()) {
            return;
        }
        for (row, offset) in self.smoothed.push(&self.residual).iter().enumerate().skip(1) {
            dynamics.a[(row, 0)] = self.nominal.a[(row, 0)] + offset;
        }
    }
}
