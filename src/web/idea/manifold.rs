//! The slow-manifold system, which one extra coordinate makes exactly linear.
//!
//! ẋ₁ = μ·x₁ and ẋ₂ = λ·(x₂ − x₁²). With x₃ = x₁², the chain rule gives ẋ₃ = 2μ·x₃.

use super::system::{State, System, advance, orbit};

const MU: f64 = -0.1;
const LAMBDA: f64 = -1.0;
const STEP: f64 = 0.125;
const STEPS: usize = 128;

pub(super) struct SlowManifold;

impl System for SlowManifold {
    fn extent(&self) -> State {
        [1.0, 1.0]
    }

    fn axes(&self, _extra: usize) -> [String; 3] {
        ["x₁", "x₂", "x₃ = x₁²"].map(String::from)
    }

    fn region(&self, share: [f64; 2]) -> State {
        share.map(|share| 2.0 * share - 1.0)
    }

    fn confine(&self, state: State) -> State {
        state.map(|value| value.clamp(-1.0, 1.0))
    }

    fn starts(&self) -> Vec<State> {
        let edges = [-1.0, -0.7, -0.4, 0.4, 0.7, 1.0].into_iter().flat_map(|x1| [[x1, -1.0], [x1, 1.0]]);
        [[0.95, -0.6]].into_iter().chain(edges).collect()
    }

    fn path(&self, start: State) -> Vec<State> {
        orbit(start, STEPS, |&state| advance(state, STEP, |[x1, x2]| [MU * x1, LAMBDA * (x2 - x1 * x1)]))
    }

    fn lift(&self, [x1, _]: State) -> Vec<f64> {
        vec![x1 * x1]
    }

    /// Without x₃, what is left is the linearisation at the origin.
    fn predict(&self, [x1, x2]: State, lifted: bool) -> Vec<Vec<f64>> {
        let linear = |[z1, z2, z3]: [f64; 3]| [MU * z1, LAMBDA * (z2 - z3), 2.0 * MU * z3];
        let start = [x1, x2, if lifted { x1 * x1 } else { 0.0 }];
        orbit(start, STEPS, |&z| advance(z, STEP, linear)).into_iter().map(Vec::from).collect()
    }
}
