//! The part of a bilinear model's Hessian that Gauss–Newton leaves out.
//!
//! It grows with the tracking error. The chain's error never vanishes, and without this part its
//! SQP converges slowly whenever the Hessian cannot be kept and corrected.

use super::adjoint::Adjoint;
use super::predict::Predictor;
use super::problem::{Problem, Shape, excess};
use super::qp::Tableau;
use crate::math::{Symmetric, dot, vectorised};

/// The shares of the curvature that are tried in turn. With none, the Hessian is always convex.
const SHARES: [f64; 3] = [1.0, 0.7, 0.35];

/// The sum over the outputs of the cost's gradient in each times its Hessian in the plan.
#[derive(Clone, Debug)]
pub(super) struct Curvature {
    pub adjoint: Adjoint,
    output_gradient: Vec<f64>,
    curvature: Symmetric,
    candidate: Symmetric,
    tableau: Tableau,
}

impl Curvature {
    pub fn new(shape: Shape) -> Self {
        Self {
            adjoint: Adjoint::new(shape),
            output_gradient: vec![0.0; shape.outputs()],
            curvature: Symmetric::zeros(shape.variables()),
            candidate: Symmetric::zeros(shape.variables()),
            tableau: Tableau::new(shape.variables()),
        }
    }

    /// Linearises `predictor` around `plan`, and gathers the curvature on the way.
    pub fn linearise(
        &mut self,
        problem: &Problem,
        predictor: &mut Predictor,
        plan: &[f64],
        tracking: &[f64],
    ) {
        let Shape { lifted, inputs, .. } = problem.shape;

        // Backwards: the costates λ of the tracking cost and the limits' penalty together.
        self.output_gradient.copy_from_slice(tracking);
        for limit in &problem.enforced_limits {
            let excess = excess(predictor.outputs()[limit.output], limit.range);
            self.output_gradient[limit.output] += limit.weight * excess;
        }
        self.adjoint.pull_back(predictor, plan, &self.output_gradient);

        // Forwards: each step adds (Bⱼᵀλₖ₊₁)ᵀ·∂zₖ/∂plan to the row of its input j.
        self.curvature.clear();
        vectorised(
            #[inline(always)]
            || {
                predictor.linearise_bilinear(
                    plan,
                    #[inline(always)]
                    |index, step, sensitivities| {
                        for input in 0..inputs {
                            let (variable, coupling) =
                                (index * inputs + input, self.adjoint.coupling(step, input));
                            for (other, sensitivity) in sensitivities.chunks_exact(lifted - 1).enumerate() {
                                self.curvature[(variable, other)] += dot(coupling, sensitivity);
                            }
                        }
                    },
                );
            },
        );
        // Each term belongs to both (i, j) and (j, i), which on the diagonal are one entry.
        for variable in 0..plan.len() {
            self.curvature[(variable, variable)] *= 2.0;
        }
    }

    /// Adds as much of the curvature to a Gauss–Newton Hessian as leaves it positive definite.
    pub fn add_while_convex(&mut self, hessian: &mut Symmetric) {
        for share in SHARES {
            self.candidate.write_sum(hessian, share, &self.curvature);
            if self.tableau.is_positive_definite(&self.candidate) {
                std::mem::swap(hessian, &mut self.candidate);
                return;
            }
        }
    }
}
