//! A 3R arm: two joints about the vertical, then one that pitches. State: q1..q3, ω1..ω3.
//!
//! Standard Denavit–Hartenberg frames with a = 1, d = 0 and α = (0, π/2, 0). The equations are
//! written in the headings of the first two links and the pitch of the third, (q1, q1 + q2, q3),
//! where the mass matrix has the shape of an arrow.

use std::f64::consts::{PI, TAU};
use std::sync::Arc;

use super::authors::AuthorsSetup;
use super::experiment::Waypoints;
use super::interface::BuiltIn;
use super::preferences::{LqiWeights, Preferences};
use super::showcase::{Fault, Showcase};
use super::{
    Conditions, ControlDefaults, Coverage, Curve, Description, Experiment, GRAVITY, Input, NetworkDesign,
    Noise, PaperDefaults, Path, Plant, Push, Slider, State, Torque,
};
use crate::math::Random;

const LINK_MASS: f64 = 0.8;
/// From a joint to its link's centre of mass. That is beyond the link's end, as in the authors' data.
const CENTRE: f64 = 1.5;
/// A link's inertia about its centre, per kilogram.
const ROD: f64 = 1.0 / 12.0;

pub(super) const BUILT_IN: BuiltIn =
    BuiltIn { name: "arm", lengths: None, build: |_| Arc::new(Arm(describe())) };

#[derive(Debug)]
struct Arm(Description);

/// M and the velocity and gravity terms h of M·a + h = Q, per kilogram of link mass.
struct Equations {
    diagonal: [f64; 3],
    /// M₁₂ and M₁₃; M₂₃ is zero.
    coupling: [f64; 2],
    bias: [f64; 3],
}

impl Equations {
    fn at(state: &[f64]) -> Self {
        let ((sin2, cos2), (sin3, cos3)) = (libm::sincos(state[1]), libm::sincos(state[2]));
        let (turn1, turn2, pitch) = (state[3], state[3] + state[4], state[5]);
        // From the second joint's axis to the third link's centre.
        let radius = 1.0 + CENTRE * cos3;
        let radius_rate = -CENTRE * sin3 * pitch;
        let lever = CENTRE + radius;
        let link = CENTRE * CENTRE + ROD;
        let outward = lever * turn2 * turn2 + CENTRE * cos3 * pitch * pitch;
        let tilt = ROD * cos3 * sin3 * turn2;
        Self {
            diagonal: [link + 2.0, link + radius * radius + ROD * cos3 * cos3, link],
            coupling: [lever * cos2, -CENTRE * sin3 * sin2],
            bias: [
                2.0 * radius_rate * turn2 * cos2 - outward * sin2,
                lever * turn1 * turn1 * sin2 + 2.0 * (radius * radius_rate * turn2 - tilt * pitch),
                CENTRE * (sin3 * (turn1 * turn1 * cos2 + radius * turn2 * turn2) + GRAVITY * cos3)
                    + tilt * turn2,
            ],
        }
    }

    /// Joint accelerations for joint torques per kilogram.
    fn forward(&self, torque: [f64; 3]) -> [f64; 3] {
        let ([m1, m2, m3], [m12, m13]) = (self.diagonal, self.coupling);
        let [f1, f2, f3] =
            [torque[0] - torque[1] - self.bias[0], torque[1] - self.bias[1], torque[2] - self.bias[2]];
        let a1 = (f1 - m12 * f2 / m2 - m13 * f3 / m3) / (m1 - m12 * m12 / m2 - m13 * m13 / m3);
        [a1, (f2 - m12 * a1) / m2 - a1, (f3 - m13 * a1) / m3]
    }

    /// Joint torques per kilogram for joint accelerations.
    fn inverse(&self, acceleration: [f64; 3]) -> [f64; 3] {
        let ([m1, m2, m3], [m12, m13]) = (self.diagonal, self.coupling);
        let [a1, a2, a3] = [acceleration[0], acceleration[0] + acceleration[1], acceleration[2]];
        let second = m12 * a1 + m2 * a2 + self.bias[1];
        [m1 * a1 + m12 * a2 + m13 * a3 + self.bias[0] + second, second, m13 * a1 + m3 * a3 + self.bias[2]]
    }
}

impl Arm {
    /// Jᵀ·F for a force at the end of a link.
    fn push_torques(&self, state: &[f64], push: &Push) -> [f64; 3] {
        let point = self.body_position(state, push.body);
        let (sin, cos) = libm::sincos(state[0] + state[1]);
        let axes = [[0.0, 0.0, 1.0], [0.0, 0.0, 1.0], [sin, -cos, 0.0]];
        let force = &push.force;
        std::array::from_fn(|joint| {
            if joint > push.body {
                return 0.0;
            }
            let origin = if joint == 0 { [0.0; 3] } else { self.body_position(state, joint - 1) };
            let [x, y, z] = [0, 1, 2].map(|axis| point[axis] - origin[axis]);
            let moment =
                [y * force[2] - z * force[1], z * force[0] - x * force[2], x * force[1] - y * force[0]];
            axes[joint].iter().zip(moment).map(|(axis, moment)| axis * moment).sum()
        })
    }
}

impl Plant for Arm {
    fn description(&self) -> &Description {
        &self.0
    }

    fn derivative(&self, state: &[f64], input: &[f64], conditions: &Conditions, rate: &mut [f64]) {
        let [mass] = conditions.factors();
        let pushed = conditions.push.as_ref().map_or([0.0; 3], |push| self.push_torques(state, push));
        let torque = [0, 1, 2].map(|joint| (input[joint] + pushed[joint]) / (LINK_MASS * mass));
        rate[..3].copy_from_slice(&state[3..]);
        rate[3..].copy_from_slice(&Equations::at(state).forward(torque));
    }

    /// Computed-torque control between random waypoints.
    fn experiment(&self, coverage: Coverage, random: &mut Random) -> Experiment {
        let (reach, stride, legs, dither) = match coverage {
            Coverage::Paper | Coverage::Authors => (PI, 0.2, 1, Vec::new()),
            Coverage::Wide => (0.9, 0.6, 3, vec![6.0, 4.0, 2.0]),
        };
        let joints =
            [(); 3].map(|()| Waypoints::wander(random.uniform(-reach, reach), stride, legs, 1.0, random));
        let mut start: Vec<f64> = joints.iter().map(|joint| joint.motion(0.0).position).collect();
        start.resize(6, 0.0);
        let policy = move |time: f64, state: &[f64], input: &mut [f64]| {
            let wanted = [0, 1, 2].map(|joint| {
                let goal = joints[joint].motion(time);
                goal.acceleration
                    + 10.0 * (goal.velocity - state[3 + joint])
                    + 25.0 * (goal.position - state[joint])
            });
            input.copy_from_slice(&Equations::at(state).inverse(wanted).map(|torque| LINK_MASS * torque));
        };
        Experiment::new(start, 100 * legs, policy).with_dither(dither)
    }

    /// The far end of a link.
    fn body_position(&self, state: &[f64], body: usize) -> [f64; 3] {
        let (radius, height) = match body {
            0 => (0.0, 0.0),
            1 => (1.0, 0.0),
            _ => (1.0 + libm::cos(state[2]), libm::sin(state[2])),
        };
        let ((sin1, cos1), (sin2, cos2)) = (libm::sincos(state[0]), libm::sincos(state[0] + state[1]));
        [cos1 + radius * cos2, sin1 + radius * sin2, height]
    }

    fn authors(&self) -> Option<AuthorsSetup<dyn Plant>> {
        let mut description = Description {
            seconds: 10.0,
            control: ControlDefaults::authors(6, [1e6, 1e3], 10.0),
            ..describe()
        };
        // The rate is tuned: at their 5e-4 our models diverge.
        description.paper_adapter =
            PaperDefaults { epochs: 8, learning_rate: 1e-4, ..description.paper_adapter };
        description.paths.reverse();
        description.inputs.iter_mut().for_each(|motor| motor.limits = [-30.0, 30.0]);
        let plant = Arc::new(Self(description));
        Some(AuthorsSetup {
            plant,
            noise: Noise::Velocity,
            bilinear_rate: None,
            squares_misfit: true,
            recomputes_residuals: false,
        })
    }

    fn preferences(&self) -> Preferences {
        let lqi = LqiWeights {
            state_weights: [[2500.0; 3], [11.0; 3]].concat(),
            input_weights: vec![5e-5; 3],
            rate_weights: vec![1.0, 1.7, 0.74],
            integral_seconds: 0.5,
        };
        Preferences { lqi: Some(lqi), ..Preferences::default() }
    }

    fn showcase(&self) -> Showcase {
        Showcase {
            place: 1,
            button: "Robot arm",
            icon: "M4 20h9M8.5 20l-2-8.5M7.8 8.3 14 5.5M16.5 6.5l4 6M6 8a1.8 1.8 0 1 0 .1 0M15.5 3.2a1.8 1.8 0 1 0 .1 0",
            plural: "arms",
            opening_torque: Some(Torque { constant: 15.0, ..Torque::default() }),
            main_parameter: "mass",
            faults: vec![Fault::payload("Every link gains half its mass.")],
            ..Showcase::default()
        }
    }
}

fn describe() -> Description {
    let angles = State::new("q", "q", "rad", 0.6).numbered(3);
    let speeds = State::new("w", "ω", "rad/s", 0.6).numbered(3);
    let motor = |(number, most): (usize, f64)| {
        Input::new(&format!("torque{number}"), &format!("τ{number}"), "N·m", [-most, most])
    };
    Description {
        name: BUILT_IN.name,
        label: "Robot arm",
        states: angles.chain(speeds).collect(),
        inputs: (1..).zip([100.0, 60.0, 30.0]).map(motor).collect(),
        tracked: 3,
        error_bound: TAU,
        scales: vec![Slider::scale(
            "mass",
            "Mass",
            "The mass of every link. Its inertia follows.",
            [0.2, 3.0],
        )],
        torque: Some(Slider::torque("Added at all three motors, unknown to the controller.", 25.0)),
        bodies: ["Elbow", "Wrist", "Tip"].map(String::from).into(),
        push: vec![
            Slider::force("x", "Along the floor, away from the base at rest.", 30.0),
            Slider::force("y", "Along the floor, sideways.", 30.0),
            Slider::force("z", "Upwards.", 30.0),
        ],
        paths: vec![
            Path::new("sine", "Joint sinusoids", vec![Curve::sine(0.8, 5.0); 3]),
            Path::new("slow_sine", "Slower, wider sinusoids", vec![Curve::sine(1.0, 10.0); 3]),
        ],
        speed: Slider::pace(),
        target_reach: 1.0,
        seconds: 6.0,
        control: ControlDefaults {
            horizon: 20,
            block: 2,
            state_weights: vec![100.0, 100.0, 100.0, 5.0, 5.0, 5.0],
            terminal_weight: 1.0,
            input_weight: 1e-6,
            rate_weight: 1e-2,
        },
        paper_adapter: PaperDefaults {
            window: 10,
            epochs: 10,
            learning_rate: 1e-5,
            beta: [1.0, 1.0, 0.01, 0.01],
        },
        network: NetworkDesign {
            hidden: vec![30, 30],
            observables: 10,
            prediction_weight: 0.3,
            penalty: 0.0,
            angles: vec![1, 2],
            linear: Vec::new(),
            shift_groups: vec![vec![0]],
        },
        ..Description::default()
    }
}
