//! The part of a bilinear model's Hessian that Gauss–Newton leaves out.
//!
//! It grows with the tracking error. The chain's error never vanishes, and without this part its
//! SQP converges slowly whenever the Hessian cannot be kept and corrected.

use super::adjoint::Adjoint;
use super::condense::Hessian;
use super::predict::Predictor;
use super::problem::{Problem, Shape};
use super::qp::Tableau;
use crate::math::{Symmetric, dot, vectorised};

/// The shares of the curvature that are tried in turn. With none, the Hessian is always convex.
const SHARES: [f64; 3] = [1.0, 0.7, 0.35];

/// The sum over the outputs of the cost's slope in each times its Hessian in the plan.
#[derive(Clone, Debug)]
pub(super) struct Curvature {
    pub adjoint: Adjoint,
    /// The slopes of the tracking cost and the limits' penalty together.
    slopes: Vec<f64>,
    curvature: Symmetric,
    candidate: Symmetric,
    tableau: Tableau,
}

impl Curvature {
    pub fn new(shape: Shape) -> Self {
        Self {
            adjoint: Adjoint::new(shape),
            slopes: vec![0.0; shape.outputs()],
            curvature: Symmetric::zeros(shape.variables()),
            candidate: Symmetric::zeros(shape.variables()),
            tableau: Tableau::new(shape.variables()),
        }
    }

    /// Linearises `predictor` around `plan`, and gathers the curvature on the way if `hessian` needs it.
    pub fn linearise(
        &mut self,
        problem: &Problem,
        hessian: Hessian,
        predictor: &mut Predictor,
        plan: &[f64],
        slopes: &[f64],
    ) {
        let Shape { lifted, inputs, .. } = problem.shape;
        let gathered_inputs = if hessian == Hessian::Exact { inputs } else { 0 };
        self.adjoint.load(predictor);
        if hessian == Hessian::Exact {
            self.pull_back(problem, predictor, plan, slopes);
        }
        self.curvature.clear();
        vectorised(
            #[inline(always)]
            || {
                predictor.linearise_bilinear(
                    plan,
                    #[inline(always)]
                    |index, step, sensitivities| {
                        for input in 0..gathered_inputs {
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

    fn pull_back(&mut self, problem: &Problem, predictor: &Predictor, plan: &[f64], slopes: &[f64]) {
        self.slopes.copy_from_slice(slopes);
        for limit in problem.enforced_limits() {
            self.slopes[limit.output] += limit.weight * limit.excess(predictor.outputs()[limit.output]);
        }
        self.adjoint.pull_back(predictor, plan, &self.slopes);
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
