//! A chain of pendulums on one shaft, joined by torsion springs and driven at the first
//! (the Frenkel–Kontorova model). State: θ1..θN, ω1..ωN.

use std::f64::consts::PI;
use std::sync::Arc;

use super::authors::AuthorsSetup;
use super::interface::BuiltIn;
use super::preferences::{LqiWeights, Preferences};
use super::showcase::{Fault, LimitSwitch, Showcase};
use super::{
    Conditions, ControlDefaults, Coverage, Curve, Description, Experiment, GRAVITY, Input, NetworkDesign,
    Noise, PaperDefaults, Path, Plant, Slider, State, Torque,
};
use crate::math::Random;

const MASS: f64 = 0.017;
const LENGTH: f64 = 0.1;
const INERTIA: f64 = MASS * LENGTH * LENGTH;
/// γ, against the bearing.
const FRICTION: f64 = 3.195_633_2e-4;
/// κ, between neighbours.
const STIFFNESS: f64 = 0.079;
/// b, between neighbours.
const DAMPING: f64 = 6.819e-4;
/// The distance between neighbours along the shaft; it does not enter the dynamics.
const SPACING: f64 = 0.08;
const SCALE_RANGE: [f64; 2] = [0.3, 2.5];
const TOP_SPEED: f64 = 60.0;

pub(super) const BUILT_IN: BuiltIn = BuiltIn {
    name: "pendulum",
    lengths: Some(2..=10),
    build: |count| {
        let count = count.unwrap_or(5);
        Arc::new(Chain { count, description: describe(count) })
    },
};

#[derive(Debug)]
struct Chain {
    count: usize,
    description: Description,
}

impl Chain {
    /// Steady angles behind the first pendulum: spring i carries the friction of all beyond it.
    fn steady_twist(&self, twist_per_pendulum: f64) -> impl Iterator<Item = f64> + Clone {
        let count = self.count;
        (0..count).map(move |index| twist_per_pendulum * (index * (2 * count - 1 - index) / 2) as f64)
    }
}

impl Plant for Chain {
    fn description(&self) -> &Description {
        &self.description
    }

    fn derivative(&self, state: &[f64], input: &[f64], conditions: &Conditions, rate: &mut [f64]) {
        let [inertia, mass, length, friction, stiffness, damping] = conditions.factors();
        let (theta, omega) = state.split_at(self.count);
        let (speeds, accelerations) = rate.split_at_mut(self.count);
        speeds.copy_from_slice(omega);
        let weight_moment = MASS * mass * GRAVITY * LENGTH * length;
        let mut from_previous = input[0];
        for i in 0..self.count {
            let to_next = theta.get(i + 1).map_or(0.0, |next| {
                STIFFNESS * stiffness * (theta[i] - next) + DAMPING * damping * (omega[i] - omega[i + 1])
            });
            let own = weight_moment * libm::sin(theta[i]) + FRICTION * friction * omega[i];
            accelerations[i] = (from_previous - to_next - own) / (INERTIA * inertia);
            from_previous = to_next;
        }
        if let Some(push) = &conditions.push {
            accelerations[push.body] += push.force[0] * LENGTH * length / (INERTIA * inertia);
        }
    }

    fn experiment(&self, coverage: Coverage, random: &mut Random) -> Experiment {
        let count = self.count;
        match coverage {
            Coverage::Paper | Coverage::Authors => {
                // The authors start every pendulum alike, so that the springs begin slack.
                let alike = if coverage == Coverage::Authors { count } else { 1 };
                let mut start = Vec::new();
                for reach in [20.0, 1.0] {
                    start.extend((0..count / alike).flat_map(|_| vec![random.uniform(-reach, reach); alike]));
                }
                let [a, b] = [(); 2].map(|()| PI * (1 + random.below(20)) as f64);
                Experiment::new(start, 800, move |time, _, input| {
                    input[0] = 0.1 * libm::sin(a * time) * libm::cos(b * time);
                })
            }
            Coverage::Wide => {
                let mut start = vec![random.uniform(-PI, PI); count];
                start.resize(2 * count, 0.0);
                let speeds = [(); 2].map(|()| random.uniform(0.0, TOP_SPEED));
                let policy = move |time: f64, state: &[f64], input: &mut [f64]| {
                    let speed = speeds[usize::from(time > 2.0)];
                    input[0] = count as f64 * FRICTION * speed + 2e-3 * (speed - state[count]);
                };
                Experiment::new(start, 400, policy).with_dither(vec![0.04])
            }
        }
    }

    fn start(&self, state: &mut [f64]) {
        state[self.count..].fill(0.0);
    }

    /// The standard deviation of the steady angles.
    fn floor(&self, conditions: &Conditions, speed: f64) -> Option<f64> {
        let [_, _, _, friction, stiffness, _] = conditions.factors();
        let angles = self.steady_twist(FRICTION * friction * speed / (STIFFNESS * stiffness));
        let mean = angles.clone().sum::<f64>() / self.count as f64;
        Some((angles.map(|angle| (angle - mean) * (angle - mean)).sum::<f64>() / self.count as f64).sqrt())
    }

    /// The shaft runs along x, and a pendulum at θ = 0 hangs down.
    fn body_position(&self, state: &[f64], body: usize) -> [f64; 3] {
        let (sin, cos) = libm::sincos(state[body]);
        [SPACING * body as f64, LENGTH * sin, -LENGTH * cos]
    }

    fn has_relative_error(&self) -> bool {
        true
    }

    fn authors(&self) -> Option<AuthorsSetup<dyn Plant>> {
        let mut description = Description {
            // Their frozen chain falls hundreds of radians behind, and is scored to the end.
            error_bound: 1e4,
            seconds: 20.0,
            control: ControlDefaults::authors(2 * self.count, [10.0, 15.0], 10.0),
            paper_adapter: PaperDefaults { window: 10, epochs: 10, learning_rate: 1e-5, beta: [0.05; 4] },
            ..describe(self.count)
        };
        description.inputs[0].limits = [-10.0, 10.0];
        let plant = Arc::new(Self { description, ..*self });
        // Their rate is that of a linear model. The bilinear one is tuned.
        Some(AuthorsSetup {
            plant,
            noise: Noise::Rate,
            bilinear_rate: Some(3e-5),
            squares_misfit: true,
            recomputes_residuals: true,
        })
    }

    fn preferences(&self) -> Preferences {
        let lqi = LqiWeights {
            state_weights: [vec![5.5e-5; self.count], vec![3e-7; self.count]].concat(),
            input_weights: vec![54.0],
            rate_weights: vec![1.0],
            integral_seconds: 0.2,
        };
        Preferences { lqi: Some(lqi), ..Preferences::default() }
    }

    fn showcase(&self) -> Showcase {
        let worn_bearings = Fault {
            id: "fault",
            label: "Worn bearings",
            help: "Friction doubles.",
            mark: "friction",
            parameter: "friction",
            factor: 2.0,
        };
        let speed_limit = LimitSwitch {
            id: "speed_limit",
            label: "Speed limit",
            help: "The controllers plan to keep every pendulum under 50 rad/s.",
            states: self.count..2 * self.count,
            limits: [None, Some(50.0)],
        };
        Showcase {
            place: 2,
            button: "Pendulums",
            icon: "M3 5h18M6 5v10M12 5l1 9.5M18 5l1.5 7.5M6 15a2 2 0 1 0 .1 0M13.2 14.5a2 2 0 1 0 .1 0M20 12.5a2 2 0 1 0 .1 0",
            plural: "chains",
            opening_torque: Some(Torque { constant: 0.2, ..Torque::default() }),
            main_parameter: "friction",
            faults: vec![Fault::payload("Every bob gains half its weight."), worn_bearings],
            limits: vec![speed_limit],
            ..Showcase::default()
        }
    }
}

fn describe(count: usize) -> Description {
    let angles = State::new("theta", "θ", "rad", 1.0).numbered(count);
    let speeds = State::new("omega", "ω", "rad/s", 10.0).numbered(count);
    let scale = |key, label, help| Slider::scale(key, label, help, SCALE_RANGE);
    Description {
        name: BUILT_IN.name,
        label: "Pendulum chain",
        states: angles.chain(speeds).collect(),
        inputs: vec![Input::new("torque", "τ", "N·m", [-0.3, 0.3])],
        tracked: count,
        error_bound: 100.0,
        scales: vec![
            scale("inertia", "Inertia", "How hard each pendulum is to spin up."),
            scale("mass", "Mass", "The weight that gravity pulls on."),
            scale("length", "Length", "The lever arm of that weight."),
            scale("friction", "Friction", "Drag in each bearing. It twists the chain."),
            scale("stiffness", "Stiffness", "The springs between neighbours."),
            scale("damping", "Damping", "The dampers between neighbours."),
        ],
        torque: Some(Slider::torque("Added at the motor, unknown to the controller.", 0.3)),
        bodies: (1..=count).map(|number| format!("Pendulum {number}")).collect(),
        push: vec![Slider::force("along", "Along the bob's circle, towards larger angles.", 1.5)],
        paths: vec![Path::new("revolution", "Revolution", vec![Curve::ramp(); count])],
        speed: Slider {
            unit: "rad/s",
            help: "How fast the whole chain should turn.",
            range: [0.0, TOP_SPEED],
            default: 40.0,
            ..Slider::pace()
        },
        target_reach: 10.0,
        seconds: 10.0,
        control: ControlDefaults {
            // A wave takes longer to cross a longer chain.
            horizon: 20 * count.div_ceil(5),
            block: count.div_ceil(5),
            state_weights: [vec![10.0; count], vec![0.02; count]].concat(),
            terminal_weight: 5.0,
            input_weight: 0.1,
            rate_weight: 300.0,
        },
        paper_adapter: PaperDefaults { window: 4, epochs: 2, learning_rate: 3e-6, beta: [0.05; 4] },
        network: NetworkDesign {
            hidden: vec![40, 40],
            observables: 6,
            prediction_weight: 0.4,
            penalty: 1e-5,
            angles: (0..count).collect(),
            linear: (count..2 * count).collect(),
            shift_groups: vec![(0..count).collect()],
        },
        ..Description::default()
    }
}
