//! The BFGS update, which corrects a kept Hessian from the change in the gradient.

use super::qp::Qp;
use crate::math::{LANES, add_scaled, dot};

/// A step that shows less than this share of the expected curvature says that the Hessian is stale.
const LEAST_CURVATURE: f64 = 0.2;

#[derive(Clone, Debug)]
pub(super) struct Secant {
    /// The change in the gradient that was seen, then the one expected, each padded to whole vectors.
    changes: Vec<f64>,
}

impl Secant {
    pub fn new(size: usize) -> Self {
        Self { changes: vec![0.0; 2 * size.next_multiple_of(LANES)] }
    }

    /// Notes the gradient before a step.
    pub fn start(&mut self, qp: &Qp) {
        self.changes.fill(0.0);
        add_scaled(&mut self.changes[..qp.gradient.len()], -1.0, &qp.gradient);
    }

    /// Makes the Hessian agree with the gradient after `step`. Returns whether it could.
    pub fn update(&mut self, step: &[f64], qp: &mut Qp) -> bool {
        let (size, stride) = (step.len(), self.changes.len() / 2);
        let (seen, expected) = self.changes.split_at_mut(stride);
        add_scaled(&mut seen[..size], 1.0, &qp.gradient);
        qp.hessian.add_product(&mut expected[..size], step);
        let (seen, expected) = (dot(&seen[..size], step), dot(&expected[..size], step));
        let trusted = expected > 0.0 && seen > LEAST_CURVATURE * expected;
        // H ← H + yyᵀ/yᵀs − (Hs)(Hs)ᵀ/sᵀHs, for the step s and the change y in the gradient.
        if trusted {
            qp.hessian.add_outer_products(&self.changes, stride, size, &[1.0 / seen, -1.0 / expected]);
        }
        trusted
    }
}
