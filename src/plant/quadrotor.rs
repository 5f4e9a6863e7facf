//! A planar quadrotor in wind. State: y, z, θ, vy, vz, ω.

use std::sync::Arc;

use super::authors::AuthorsSetup;
use super::experiment::Waypoints;
use super::interface::BuiltIn;
use super::preferences::{LqiWeights, Preferences};
use super::showcase::{Fault, LimitSwitch, Showcase};
use super::{
    Conditions, ControlDefaults, Coverage, Curve, Description, Experiment, GRAVITY, Input, Motion,
    NetworkDesign, Noise, PaperDefaults, Path, Plant, Slider, State, Wind,
};
use crate::math::Random;

const MASS: f64 = 2.0;
const INERTIA: f64 = 1.0;
/// From the centre to each rotor.
const ARM: f64 = 0.2;
/// K in the wind's force K·v².
const DRAG: f64 = 0.1;
/// The share of the `tuned` episodes that swing from side to side, and their largest tilt.
const SWINGING_SHARE: f64 = 0.12;
const WIDEST_SWING: f64 = 1.1;

pub(super) const BUILT_IN: BuiltIn =
    BuiltIn { name: "quadrotor", lengths: None, build: |_| Arc::new(Quadrotor(describe())) };

#[derive(Debug)]
struct Quadrotor(Description);

impl Plant for Quadrotor {
    fn description(&self) -> &Description {
        &self.0
    }

    fn derivative(&self, state: &[f64], input: &[f64], conditions: &Conditions, rate: &mut [f64]) {
        let [mass, inertia, rotor1, rotor2] = conditions.factors();
        let (left, right) = (rotor1 * input[0], rotor2 * input[1]);
        let (sin, cos) = libm::sincos(state[2]);
        let wind = conditions.wind;
        let (wind_z, wind_y) = libm::sincos(wind.angle_deg.to_radians());
        let drag = DRAG * wind.speed * wind.speed;
        let (push_y, push_z) =
            conditions.push.as_ref().map_or((0.0, 0.0), |push| (push.force[0], push.force[1]));
        rate[..3].copy_from_slice(&state[3..]);
        rate[3] = (drag * wind_y + push_y - (left + right) * sin) / (MASS * mass);
        rate[4] = (drag * wind_z + push_z + (left + right) * cos) / (MASS * mass) - GRAVITY;
        rate[5] = ARM * (right - left) / (INERTIA * inertia);
    }

    /// Cascaded PD control between random waypoints.
    fn experiment(&self, coverage: Coverage, random: &mut Random) -> Experiment {
        let (stride, dither) = match coverage {
            Coverage::Paper | Coverage::Authors => (4.0, Vec::new()),
            Coverage::Wide => (2.5, vec![2.0, 2.0]),
        };
        let route = [(); 2].map(|()| Waypoints::wander(random.uniform(-2.0, 2.0), stride, 3, 3.0, random));
        let mut start: Vec<f64> = route.iter().map(|axis| axis.motion(0.0).position).collect();
        start.resize(6, 0.0);
        // Gentle routes tilt it by 0.3 rad at most. Wind and shoves need more, so some episodes swing.
        let swing = (coverage == Coverage::Wide && random.uniform(0.0, 1.0) < SWINGING_SHARE).then(|| {
            let side = random.uniform(-1.0, 1.0).signum();
            [side * random.uniform(0.5, 1.0) * WIDEST_SWING, random.uniform(1.4, 2.0)]
        });
        if let Some([tilt, rate]) = swing {
            (start[3], start[5]) = (GRAVITY * tilt / rate, tilt * rate);
        }
        let policy = move |time: f64, state: &[f64], input: &mut [f64]| {
            let [y, z] = [0, 1].map(|axis| {
                let mut goal = route[axis].motion(time);
                goal.acceleration +=
                    2.0 * (goal.position - state[axis]) + 2.0 * (goal.velocity - state[3 + axis]);
                goal
            });
            let (theta, omega) = swing.map_or(attitude(y, z), |[tilt, rate]| {
                let (sin, cos) = libm::sincos(rate * time);
                (tilt * sin, tilt * rate * cos)
            });
            let thrust = MASS * (GRAVITY + z.acceleration) / libm::cos(state[2]).max(0.5);
            let difference = INERTIA * (25.0 * (theta - state[2]) + 9.0 * (omega - state[5])) / ARM;
            input.copy_from_slice(&[(thrust - difference) / 2.0, (thrust + difference) / 2.0]);
        };
        Experiment::new(start, 600, policy).with_dither(dither)
    }

    fn state_on_path(&self, motion: &[Motion], state: &mut [f64]) {
        let (y, z) = (motion[0], motion[1]);
        let (theta, omega) = attitude(y, z);
        state.copy_from_slice(&[y.position, z.position, theta, y.velocity, z.velocity, omega]);
    }

    fn body_position(&self, state: &[f64], _body: usize) -> [f64; 3] {
        [0.0, state[0], state[1]]
    }

    /// They weigh and limit the total force and the moment. Here the inputs stay the two thrusts.
    fn authors(&self) -> Option<AuthorsSetup<dyn Plant>> {
        let mut description = Description {
            seconds: 10.0,
            control: ControlDefaults::authors(6, [1e5, 1e3], 1.0),
            ..describe()
        };
        // The published β of 1 swamps a mean square, so the misfit stays the paper's norm, with a rate tuned to it.
        description.paper_adapter.learning_rate = 5e-6;
        let plant = Arc::new(Self(description));
        Some(AuthorsSetup {
            plant,
            noise: Noise::Sensor,
            bilinear_rate: None,
            squares_misfit: false,
            recomputes_residuals: false,
        })
    }

    fn preferences(&self) -> Preferences {
        let lqi = LqiWeights {
            state_weights: vec![380.0, 5100.0, 5.0, 420.0, 220.0, 850.0],
            input_weights: vec![4e-5; 2],
            rate_weights: vec![1.0; 2],
            integral_seconds: 1.3,
        };
        // ψ sees θ alone, so more than a sine and a cosine would add nothing.
        Preferences { observables: Some(2), lqi: Some(lqi), schedule: None }
    }

    fn showcase(&self) -> Showcase {
        let rotor_fault = Fault {
            id: "fault",
            label: "Rotor fault",
            help: "The left rotor loses 30 % of its thrust.",
            mark: "rotor",
            parameter: "rotor1",
            factor: 0.7,
        };
        let floor = LimitSwitch {
            id: "floor",
            label: "Floor",
            help: "The controllers plan to stay above z = −0.5 m.",
            states: 1..2,
            limits: [Some(-0.5), None],
        };
        let wall = LimitSwitch {
            id: "wall",
            label: "Wall",
            help: "The controllers plan to stay left of y = 1.5 m.",
            states: 0..1,
            limits: [None, Some(1.5)],
        };
        Showcase {
            place: 0,
            button: "Quadrotor",
            icon: "M2.5 8h7M14.5 8h7M6 8v4.5h12V8M9.5 12.5v2.5h5v-2.5M9.5 15 8 18M14.5 15l1.5 3",
            plural: "quadrotors",
            opening_wind: Some(Wind { speed: 5.5, angle_deg: 0.0 }),
            main_parameter: "mass",
            faults: vec![Fault::payload("Adds half its mass again, or drops it."), rotor_fault],
            limits: vec![floor, wall],
            ..Showcase::default()
        }
    }
}

/// The θ and ω that point the thrust along the acceleration of a path, in still air.
fn attitude(y: Motion, z: Motion) -> (f64, f64) {
    let (side, up) = (-y.acceleration, GRAVITY + z.acceleration);
    // The 1e-9 keeps ω finite on a path in free fall.
    (libm::atan2(side, up), (-y.jerk * up - z.jerk * side) / (side * side + up * up + 1e-9))
}

fn paths() -> Vec<Path> {
    let star_y = Curve::cosine(0.5, 5.0).plus(Curve::cosine(1.0, 7.5));
    let star_z = Curve::sine(0.5, 5.0).plus(Curve::sine(-1.0, 7.5));
    vec![
        Path::new("lemniscate", "Lemniscate", vec![Curve::sine(2.0, 10.0), Curve::sine(1.0, 5.0)]),
        Path::new("s_shape", "S-shape", vec![Curve::cosine(-0.9, 5.0), Curve::cosine(-1.3, 15.0)]),
        Path::new("hypotrochoid", "Hypotrochoid", vec![star_y, star_z]),
        Path::new("hover", "Hover", vec![Curve::default(); 2]),
    ]
}

fn describe() -> Description {
    Description {
        name: BUILT_IN.name,
        label: "Quadrotor",
        states: vec![
            State::new("y", "y", "m", 1.0),
            State::new("z", "z", "m", 1.0),
            State::new("theta", "θ", "rad", 0.2),
            State::new("vy", "vy", "m/s", 1.0),
            State::new("vz", "vz", "m/s", 1.0),
            State::new("omega", "ω", "rad/s", 0.2),
        ],
        inputs: vec![
            Input::new("thrust1", "T1", "N", [0.0, 30.0]),
            Input::new("thrust2", "T2", "N", [0.0, 30.0]),
        ],
        tracked: 2,
        error_is_distance: true,
        error_bound: 10.0,
        scales: vec![
            Slider::scale("mass", "Mass", "A payload makes it heavier.", [0.4, 3.0]),
            Slider::scale("inertia", "Inertia", "How hard it is to tilt.", [0.3, 3.0]),
            Slider::scale("rotor1", "Left rotor", "The share of its thrust that it delivers.", [0.2, 1.3]),
            Slider::scale("rotor2", "Right rotor", "The share of its thrust that it delivers.", [0.2, 1.3]),
        ],
        wind: Some(Slider {
            key: "speed",
            label: "Wind",
            unit: "m/s",
            help: "Its force grows with the square of its speed.",
            range: [0.0, 15.0],
            default: 0.0,
        }),
        bodies: vec!["Quadrotor".into()],
        push: vec![Slider::force("y", "To the right.", 15.0), Slider::force("z", "Upwards.", 15.0)],
        paths: paths(),
        speed: Slider::pace(),
        target_reach: 4.0,
        seconds: 15.0,
        control: ControlDefaults {
            // Tilting takes up to a second each way. A shorter plan starts turns that it cannot stop.
            horizon: 200,
            block: 20,
            // Height comes first: the linear model holds only while the total thrust stays near the weight.
            state_weights: vec![20.0, 1000.0, 2.0, 15.0, 30.0, 0.15],
            terminal_weight: 3.0,
            input_weight: 1e-5,
            rate_weight: 1e-4,
        },
        paper_adapter: PaperDefaults { window: 10, epochs: 10, learning_rate: 3.5e-6, beta: [1.0; 4] },
        network: NetworkDesign {
            hidden: vec![20, 20],
            observables: 10,
            prediction_weight: 0.3,
            penalty: 0.0,
            angles: vec![2],
            linear: vec![3, 4, 5],
            shift_groups: vec![vec![0], vec![1]],
        },
        ..Description::default()
    }
}
