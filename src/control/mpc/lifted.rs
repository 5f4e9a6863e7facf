//! Prediction with a Koopman model.

use super::condense::{
    Condenser, add_dense_hessian, add_input_gradient_and_bounds, add_input_hessian, add_toeplitz_hessian,
};
use super::curvature::Curvature;
use super::predict::Predictor;
use super::prediction::{Hessian, Prediction, Responses};
use super::problem::{Problem, Shape};
use super::qp::Qp;
use crate::math::vectorised;
use crate::model::{Dynamics, Form};

#[derive(Clone, Debug)]
pub(super) struct LiftedPrediction {
    predictor: Predictor,
    condenser: Condenser,
    /// For a bilinear model.
    curvature: Option<Curvature>,
}

impl LiftedPrediction {
    pub fn new(shape: Shape, form: Form) -> Self {
        Self {
            predictor: Predictor::new(shape, form),
            condenser: Condenser::new(shape),
            curvature: (form == Form::Bilinear).then(|| Curvature::new(shape)),
        }
    }

    pub fn form(&self) -> Form {
        self.predictor.form()
    }

    /// Takes this step's matrices and lifted state.
    #[inline(always)]
    pub fn load(&mut self, dynamics: &Dynamics, z: &[f64]) {
        self.predictor.load(dynamics, z);
        if let Some(curvature) = &mut self.curvature {
            curvature.adjoint.load(&self.predictor);
        }
    }
}

impl Prediction for LiftedPrediction {
    fn is_linear(&self) -> bool {
        self.form() == Form::Linear
    }

    fn roll_out(&mut self, plan: &[f64]) {
        vectorised(
            #[inline(always)]
            || self.predictor.roll_out(plan),
        );
    }

    fn outputs(&self) -> &[f64] {
        self.predictor.outputs()
    }

    fn condense(&mut self, problem: &Problem, hessian: Hessian, plan: &[f64], qp: &mut Qp) {
        let Self { predictor, condenser, curvature } = self;
        vectorised(
            #[inline(always)]
            || {
                // e = Q(outputs − reference)
                let errors = condenser.weigh_errors(problem, predictor.outputs());

                // J = ∂outputs/∂plan
                let mut curvature = curvature.as_mut().filter(|_| hessian == Hessian::Exact);
                match (&mut curvature, predictor.form()) {
                    (Some(curvature), _) => curvature.linearise(problem, predictor, plan, errors),
                    (None, Form::Bilinear) => predictor.linearise_bilinear(plan, |_, _, _| ()),
                    (None, Form::Linear) => predictor.linearise_linear(),
                }
                let responses = |index| predictor.responses(index);

                // H = JᵀQJ + R + DᵀSD, where D takes each move from the next and S weighs those changes.
                qp.hessian.clear();
                match predictor.form() {
                    Form::Linear => add_toeplitz_hessian(problem, responses, &mut qp.hessian),
                    Form::Bilinear => add_dense_hessian(problem, responses, &mut qp.hessian),
                }
                add_input_hessian(problem, &mut qp.hessian);
                if let Some(curvature) = curvature {
                    curvature.add_while_convex(&mut qp.hessian);
                }

                // g = Jᵀe + R·plan + DᵀSD·plan, and the bounds as seen from the plan.
                condenser.write_tracking_gradient(problem.shape, responses, &mut qp.gradient);
                add_input_gradient_and_bounds(problem, plan, qp);
            },
        );
    }

    /// One backward pass gives the gradient, at a fraction of the cost of J.
    fn recentre(&mut self, problem: &Problem, plan: &[f64], qp: &mut Qp) -> bool {
        let Some(Curvature { adjoint, .. }) = &mut self.curvature else { return false };
        adjoint.pull_back(
            &self.predictor,
            plan,
            self.condenser.weigh_errors(problem, self.predictor.outputs()),
        );
        qp.gradient.copy_from_slice(adjoint.gradient());
        add_input_gradient_and_bounds(problem, plan, qp);
        true
    }

    fn responses(&self, index: usize) -> Responses<'_> {
        self.predictor.responses(index)
    }
}
