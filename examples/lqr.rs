//! Pairs an adapter with LQR instead of MPC: a quadrotor that has put on 30 % holds its position.

use adaptive_koopman::Result;
use adaptive_koopman::adapt::{AdapterKind, PaperSettings, Transition};
use adaptive_koopman::model::{Dynamics, Form, Model};
use adaptive_koopman::nalgebra::{DMatrix, DVector};
use adaptive_koopman::plant::{self, Conditions, Integrator, STEP};
use adaptive_koopman::sim::pretrained;

/// The constant in z never decays, so its cost is finite only with a discount.
const DISCOUNT: f64 = 0.995;
const STATE_WEIGHTS: [f64; 6] = [10.0, 100.0, 1.0, 1.0, 5.0, 0.1];
const INPUT_WEIGHT: f64 = 1e-3;

/// LQR on the lifted state. As z starts with 1, its gain includes the feed-forward term.
struct Lqr {
    stage_cost: DMatrix<f64>,
    cost_to_go: DMatrix<f64>,
}

impl Lqr {
    /// Regulates the physical state to zero.
    fn new(model: &Model) -> Self {
        let mut weighted_state = DMatrix::zeros(model.states().len(), model.lifted_size());
        for (row, (column, weight)) in model.states().iter().zip(STATE_WEIGHTS).enumerate() {
            weighted_state[(row, 0)] = weight.sqrt() * column.mean;
            weighted_state[(row, 1 + row)] = weight.sqrt() * column.scale;
        }
        let stage_cost = weighted_state.transpose() * weighted_state;
        Self { cost_to_go: stage_cost.clone(), stage_cost }
    }

    /// One step of the Riccati recursion, which is enough to keep up with the adapter.
    fn gain(&mut self, dynamics: &Dynamics) -> DMatrix<f64> {
        let (a, b, p) = (dynamics.a(), dynamics.b(), DISCOUNT * &self.cost_to_go);
        let r = INPUT_WEIGHT * DMatrix::identity(b.ncols(), b.ncols());
        let curvature = (&r + b.transpose() * &p * b).cholesky().expect("R is positive definite");
        let gain = curvature.solve(&(b.transpose() * &p * a));
        let closed = a - b * &gain;
        self.cost_to_go = &self.stage_cost + gain.transpose() * r * &gain + closed.transpose() * p * closed;
        gain
    }
}

/// The distance from the origin after ten seconds.
fn final_distance(kind: AdapterKind) -> Result<f64> {
    let quadrotor = plant::named("quadrotor", None)?;
    let mut conditions = Conditions::nominal(quadrotor.description());
    conditions.scale[0] = 1.3;

    let model = pretrained("quadrotor", "tuned", Form::Linear)?;
    let (mut lifter, mut dynamics) = (model.lifter(), model.dynamics().clone());
    let mut adapter = kind.build(&model, &PaperSettings::default())?;
    let mut lqr = Lqr::new(&model);
    for _ in 0..300 {
        lqr.gain(&dynamics);
    }

    let (mut integrator, mut state, mut u) = (Integrator::default(), [0.0; 6], [0.0; 2]);
    for step in 0..1000 {
        let z = DVector::from_column_slice(lifter.lift(&state));
        let wanted = -lqr.gain(&dynamics) * &z;
        let thrust = [0, 1].map(|rotor| model.inputs()[rotor].restore(wanted[rotor]).clamp(0.0, 30.0));
        let time = f64::from(step) * STEP;
        integrator.advance(&*quadrotor, &conditions, &mut state, &thrust, time..time + STEP);

        model.standardise_input(&thrust, &mut u);
        adapter.update(Transition { z: z.as_slice(), u: &u, next: lifter.lift(&state) }, &mut dynamics);
    }
    Ok(state[0].hypot(state[1]))
}

fn main() -> Result<()> {
    let (frozen, adaptive) = (final_distance(AdapterKind::None)?, final_distance(AdapterKind::Filter)?);
    println!("distance from the target under LQR: {frozen:.4} m frozen, {adaptive:.4} m adaptive");
    assert!(adaptive < frozen / 2.0);
    Ok(())
}
