//! The runs that are benchmarked, and their replay without the plant.

use std::hint::black_box;

use adaptive_koopman::adapt::{Adapter, Transition};
use adaptive_koopman::model::{Dynamics, Lifter, Model};
use adaptive_koopman::mpc::Mpc;
use adaptive_koopman::probe::controller_of;
use adaptive_koopman::sim::{Scenario, Simulation};
use serde_json::{Value, json};
use web_time::Instant;

pub const PLANTS: [&str; 3] = ["pendulum", "arm", "quadrotor"];

/// Ten seconds of a plant's default controller under a change and 30 dB of noise, with `extra` fields.
pub fn scenario(plant: &str, extra: Value) -> Scenario {
    let mut fields = match plant {
        "pendulum" => json!({ "scale": { "inertia": 1.4, "friction": 1.4, "stiffness": 1.4 } }),
        "arm" => json!({ "scale": { "mass": 1.4 } }),
        _ => json!({ "scale": { "mass": 1.2, "inertia": 1.2 }, "wind": { "speed": 3, "angle_deg": 45 } }),
    };
    for more in [json!({ "plant": plant, "seconds": 10, "snr_db": 30 }), extra] {
        more.as_object().into_iter().flatten().for_each(|(key, value)| fields[key] = value.clone());
    }
    Scenario::from_json(fields.to_string()).expect("a valid scenario")
}

/// What the controller saw and did in one step of a run.
pub struct RecordedStep {
    pub measured: Vec<f64>,
    pub z: Vec<f64>,
    /// The input applied, standardised.
    pub u: Vec<f64>,
}

/// A run, kept so that the controller's work can be repeated alone.
pub struct Recording {
    simulation: Simulation,
    pub steps: Vec<RecordedStep>,
    references: Vec<f64>,
    horizon: usize,
}

impl Recording {
    pub fn new(scenario: &Scenario) -> Self {
        let mut simulation = Simulation::new(scenario).expect("a valid scenario");
        let (model, mut steps, mut references) = (simulation.model().clone(), Vec::new(), Vec::new());
        while !simulation.is_finished() {
            let sample = simulation.step().expect("a run in progress");
            references.extend(sample.reference);
            let (mut measured, mut u) = (sample.state.to_vec(), sample.input.to_vec());
            model.standardise_input(sample.input, &mut u);
            model.project(simulation.lifted(), &mut measured);
            steps.push(RecordedStep { measured, z: simulation.lifted().to_vec(), u });
        }
        assert_eq!(simulation.divergence(), None, "{}", scenario.to_json());
        // The last steps looked ahead to references that the run never reached.
        let horizon = simulation.planned_states().len() / model.states().len();
        steps.truncate(steps.len() - horizon);
        Self { simulation, steps, references, horizon }
    }

    pub fn model(&self) -> &Model {
        self.simulation.model()
    }

    /// The reference over the horizon that starts at a step.
    pub fn reference(&self, step: usize) -> &[f64] {
        let states = self.model().states().len();
        &self.references[(step + 1) * states..][..self.horizon * states]
    }

    /// The transition that ends at a step after the first.
    pub fn transition(&self, step: usize) -> Transition<'_> {
        let before = &self.steps[step - 1];
        Transition { z: &before.z, u: &before.u, next: &self.steps[step].z }
    }

    /// A controller as it was before the first step.
    pub fn controller(&self) -> Stages {
        let (adapter, mpc) = controller_of(&self.simulation).expect("settings that ran");
        Stages { lifter: self.model().lifter(), adapter, dynamics: self.model().dynamics().clone(), mpc }
    }

    /// Lifts, adapts and solves one step.
    pub fn replay(&self, step: usize, controller: &mut Stages) {
        let z = controller.lifter.lift(&self.steps[step].measured);
        if step > 0 {
            controller.adapter.update(self.transition(step), &mut controller.dynamics);
        }
        let start = controller.adapter.estimate().unwrap_or(z);
        black_box(controller.mpc.solve(&controller.dynamics, start, self.reference(step)));
    }
}

/// The parts of a control step.
pub struct Stages {
    pub lifter: Lifter,
    pub adapter: Box<dyn Adapter>,
    pub dynamics: Dynamics,
    pub mpc: Mpc,
}

/// The mean microseconds of a step in the fastest of several replays. A browser's clock is too
/// coarse for single steps, so this is the figure that wasm and native code are compared on.
#[cfg_attr(target_arch = "wasm32", wasm_bindgen::prelude::wasm_bindgen)]
pub fn mean_step_us(plant: &str, form: &str, replays: usize) -> f64 {
    let recording = Recording::new(&scenario(plant, json!({ "form": form })));
    let replay = |_| {
        let (mut controller, clock) = (recording.controller(), Instant::now());
        (0..recording.steps.len()).for_each(|step| recording.replay(step, &mut controller));
        clock.elapsed().as_secs_f64() * 1e6 / recording.steps.len() as f64
    };
    (0..replays).map(replay).fold(f64::INFINITY, f64::min)
}
