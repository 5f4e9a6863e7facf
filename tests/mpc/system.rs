//! Small made-up systems, and the control problem written out with no structure exploited.

use adaptive_koopman::Random;
use adaptive_koopman::model::{Form, Model};
use adaptive_koopman::mpc::{Mpc, MpcSettings, Report, Solver};
use serde_json::{Value, json};

pub const UNLIMITED: [f64; 2] = [f64::NEG_INFINITY, f64::INFINITY];

pub type Rows = Vec<Vec<f64>>;

/// A model with z = [1, x], from the rows of A and B below the constant's. No unit is 0 or 1.
pub fn model(form: Form, a: &Rows, b: &Rows) -> Model {
    let lifted = a.len() + 1;
    let inputs = if form == Form::Linear { b[0].len() } else { b[0].len() / lifted };
    let columns = |prefix: &str, count: usize| -> Vec<Value> {
        let column = |i| json!({ "name": format!("{prefix}_{i}"), "mean": 0.2, "scale": 0.5 + i as f64 });
        (0..count).map(column).collect()
    };
    let below = |first: f64, rows: &Rows| {
        let mut top = vec![0.0; rows[0].len()];
        top[0] = first;
        [vec![top], rows.clone()].concat()
    };
    let file = json!({
        "version": 1, "form": form, "step": 0.01, "lifted_size": lifted,
        "provenance": { "plant": null, "recipe": "test", "seed": 0, "validation_error": 0 },
        "states": columns("x", a.len()), "inputs": columns("u", inputs), "shift_groups": [],
        "increment_scale": vec![1.0; lifted], "lifting": { "features": [], "layers": [] },
        "a": below(1.0, a), "b": below(0.0, b),
    });
    Model::from_json(file.to_string()).unwrap()
}

/// A and B of a system that is close to an integrator, with weak bilinear terms.
pub fn random_matrices(form: Form, states: usize, inputs: usize, random: &mut Random) -> (Rows, Rows) {
    let terms = if form == Form::Linear { inputs } else { inputs * (states + 1) };
    let (mut a, mut b) = (Rows::new(), Rows::new());
    for row in 1..=states {
        a.push((0..=states).map(|column| 0.95 * f64::from(column == row) + 0.03 * random.normal()).collect());
        b.push((0..terms).map(|column| random.normal() * if column < inputs { 0.2 } else { 0.02 }).collect());
    }
    (a, b)
}

/// One control problem.
#[derive(Clone)]
pub struct Case {
    pub model: Model,
    pub settings: MpcSettings,
    pub z: Vec<f64>,
    pub reference: Vec<f64>,
}

impl Case {
    pub fn new(model: Model, horizon: usize, block: usize, random: &mut Random) -> Self {
        let (states, inputs) = (model.states().len(), model.inputs().len());
        let mut draw = |count, low, high| (0..count).map(|_| random.uniform(low, high)).collect::<Vec<_>>();
        let settings = MpcSettings {
            horizon,
            block,
            state_weights: draw(states, 0.5, 2.0),
            terminal_weight: draw(1, 0.0, 4.0)[0],
            input_weights: draw(inputs, 0.1, 0.5),
            rate_weights: draw(inputs, 0.1, 0.5),
            max_iterations: 100,
            solver: Solver::Auto,
            input_limits: vec![[-0.6, 0.9]; inputs],
            state_limits: vec![UNLIMITED; states],
        };
        let z = model.lifter().lift(&draw(states, -1.0, 1.0)).to_vec();
        Self { model, settings, z, reference: draw(horizon * states, -1.0, 1.0) }
    }

    pub fn random(form: Form, random: &mut Random) -> Self {
        let (a, b) = random_matrices(form, 1 + random.below(6), 1 + random.below(3), random);
        Self::new(model(form, &a, &b), 1 + random.below(12), 1 + random.below(5), random)
    }

    pub fn controller(&self) -> Mpc {
        Mpc::new(&self.model, self.settings.clone()).unwrap()
    }

    pub fn solve_with(&self, mpc: &mut Mpc) -> Report {
        mpc.solve(self.model.dynamics(), &self.z, &self.reference)
    }

    pub fn solve(&self) -> (Mpc, Report) {
        let mut mpc = self.controller();
        let report = self.solve_with(&mut mpc);
        (mpc, report)
    }

    pub fn variables(&self) -> usize {
        self.settings.horizon.div_ceil(self.settings.block) * self.model.inputs().len()
    }

    /// The physical states under a physical plan.
    pub fn states(&self, plan: &[f64]) -> Vec<f64> {
        let (states, inputs) = (self.model.states().len(), self.model.inputs().len());
        let (mut z, mut next, mut u) = (self.z.clone(), self.z.clone(), vec![0.0; inputs]);
        let mut all = vec![0.0; self.reference.len()];
        for (step, state) in all.chunks_mut(states).enumerate() {
            self.model.standardise_input(&plan[step / self.settings.block * inputs..], &mut u);
            self.model.dynamics().predict(&z, &u, &mut next);
            std::mem::swap(&mut z, &mut next);
            self.model.project(&z, state);
        }
        all
    }

    /// The cost as `docs/mpc.md` states it, without state limits.
    pub fn cost(&self, last_input: &[f64], plan: &[f64]) -> f64 {
        let (settings, states, inputs) = (&self.settings, self.model.states().len(), last_input.len());
        let mut cost = 0.0;
        for (index, (state, reference)) in self.states(plan).iter().zip(&self.reference).enumerate() {
            let factor = if index / states + 1 == settings.horizon { settings.terminal_weight } else { 1.0 };
            cost += factor * settings.state_weights[index % states] * (state - reference).powi(2);
        }
        let mut previous = last_input;
        for step in 0..settings.horizon {
            let held = &plan[step / settings.block * inputs..][..inputs];
            for (index, column) in self.model.inputs().iter().enumerate() {
                cost += settings.input_weights[index] * (held[index] - column.mean).powi(2);
                cost += settings.rate_weights[index] * (held[index] - previous[index]).powi(2);
            }
            previous = held;
        }
        cost
    }

    pub fn assert_within_limits(&self, input: &[f64]) {
        for (u, [lower, upper]) in input.iter().zip(&self.settings.input_limits) {
            assert!(lower <= u && u <= upper, "{u} is outside {lower}..{upper}");
        }
    }
}

#[track_caller]
pub fn assert_close(found: &[f64], expected: &[f64], tolerance: f64) {
    assert_eq!(found.len(), expected.len());
    let close = found.iter().zip(expected).all(|(found, expected)| (found - expected).abs() <= tolerance);
    assert!(close, "found {found:?}, expected {expected:?}");
}
