//! The physics of the plants.

use adaptive_koopman::plant::{self, Conditions, Integrator, Plant, Push, STEP, Torque};

const GRAVITY: f64 = 9.81;

fn coast(plant: &dyn Plant, conditions: &Conditions, state: &mut [f64], steps: usize) {
    let input = vec![0.0; plant.description().inputs.len()];
    let mut integrator = Integrator::default();
    for step in 0..steps {
        let time = step as f64 * STEP;
        integrator.advance(plant, conditions, state, &input, time..time + STEP);
    }
}

fn square(value: f64) -> f64 {
    value * value
}

fn chain_energy(state: &[f64]) -> f64 {
    let (theta, omega) = state.split_at(state.len() / 2);
    let own = theta.iter().zip(omega).map(|(theta, omega)| {
        0.5 * 0.017 * 0.01 * square(*omega) + 0.017 * GRAVITY * 0.1 * (1.0 - theta.cos())
    });
    own.chain(theta.windows(2).map(|pair| 0.5 * 0.079 * square(pair[1] - pair[0]))).sum()
}

/// From the motion of the links' ends alone, so that it shares nothing with the equations.
fn arm_energy(state: &[f64]) -> f64 {
    let arm = plant::named("arm", None).unwrap();
    let point = |link: usize, along: f64, time: f64| -> [f64; 3] {
        let moved: Vec<f64> = (0..3).map(|joint| state[joint] + time * state[3 + joint]).collect();
        let from = if link == 0 { [0.0; 3] } else { arm.body_position(&moved, link - 1) };
        let to = arm.body_position(&moved, link);
        [0, 1, 2].map(|axis| from[axis] + along * (to[axis] - from[axis]))
    };
    // Two half masses at ±√(1/12) from the centre have a rod's inertia.
    let halves = (0..3).flat_map(|link| [-1.0, 1.0].map(|side| (link, 1.5 + side / 12.0_f64.sqrt())));
    let energy = |(link, along)| {
        let (before, after) = (point(link, along, -1e-6), point(link, along, 1e-6));
        let speed_squared: f64 = (0..3).map(|axis| square((after[axis] - before[axis]) / 2e-6)).sum();
        0.4 * (0.5 * speed_squared + GRAVITY * point(link, along, 0.0)[2])
    };
    halves.map(energy).sum()
}

fn quadrotor_energy(state: &[f64]) -> f64 {
    square(state[3]) + square(state[4]) + 0.5 * square(state[5]) + 2.0 * GRAVITY * state[1]
}

fn assert_conserved(
    plant: &dyn Plant,
    conditions: &Conditions,
    start: &[f64],
    energy: impl Fn(&[f64]) -> f64,
) {
    let mut state = start.to_vec();
    coast(plant, conditions, &mut state, 500);
    assert!((state[0] - start[0]).abs() > 1e-3, "it has to move");
    let drift = energy(&state) / energy(start) - 1.0;
    assert!(drift.abs() < 1e-4, "{} drifts by {drift}", plant.description().name);
}

#[test]
fn energy_is_conserved_without_friction_and_input() {
    for count in [2, 5, 10] {
        let chain = plant::named("pendulum", Some(count)).unwrap();
        let mut frictionless = Conditions::nominal(chain.description());
        frictionless.scale = vec![1.0, 1.0, 1.0, 0.0, 1.0, 0.0];
        let start: Vec<f64> = (0..2 * count).map(|index| 1.0 + 0.2 * index as f64).collect();
        assert_conserved(&*chain, &frictionless, &start, chain_energy);
    }
    for (name, energy) in [("arm", arm_energy as fn(&[f64]) -> f64), ("quadrotor", quadrotor_energy)] {
        let plant = plant::named(name, None).unwrap();
        let nominal = Conditions::nominal(plant.description());
        assert_conserved(&*plant, &nominal, &[0.3, 0.9, 0.5, 1.0, -1.5, 0.7], energy);
    }
}

#[test]
fn a_push_does_the_work_of_its_force() {
    let start = [0.3, 0.9, 0.5, 1.0, -1.5, 0.7];
    let arm = plant::named("arm", None).unwrap();
    for body in 0..3 {
        let force = [2.0, -3.0, 1.5];
        let mut conditions = Conditions::nominal(arm.description());
        conditions.push = Some(Push { body, force: force.into() });
        let work =
            |state: &[f64]| arm.body_position(state, body).iter().zip(force).map(|(x, f)| x * f).sum::<f64>();
        assert_conserved(&*arm, &conditions, &start, |state| arm_energy(state) - work(state));
    }

    let quadrotor = plant::named("quadrotor", None).unwrap();
    let mut conditions = Conditions::nominal(quadrotor.description());
    conditions.push = Some(Push { body: 0, force: vec![2.0, -3.0] });
    assert_conserved(&*quadrotor, &conditions, &start, |x| quadrotor_energy(x) - 2.0 * x[0] + 3.0 * x[1]);

    let chain = plant::named("pendulum", Some(3)).unwrap();
    let mut conditions = Conditions::nominal(chain.description());
    conditions.scale = vec![1.0, 1.0, 1.0, 0.0, 1.0, 0.0];
    conditions.push = Some(Push { body: 2, force: vec![0.05] });
    assert_conserved(&*chain, &conditions, &start, |x| chain_energy(x) - 0.05 * 0.1 * x[2]);
}

/// Sampled at the control steps this torque is zero. Resolved, it drifts a free joint by A/(Iω) a second.
#[test]
fn a_torque_at_a_multiple_of_the_control_rate_is_felt() {
    let chain = plant::named("pendulum", Some(2)).unwrap();
    for hz in [100.0, 500.0, 1000.0] {
        let mut conditions = Conditions::nominal(chain.description());
        conditions.scale = vec![1.0, 0.0, 1.0, 0.0, 0.0, 0.0];
        conditions.torque = Torque { constant: 0.0, amplitude: 0.1, hz };
        let mut state = [0.0; 4];
        coast(&*chain, &conditions, &mut state, 100);
        let expected = 0.1 / (1.7e-4 * std::f64::consts::TAU * hz);
        assert!((state[0] / expected - 1.0).abs() < 0.01, "{hz} Hz: {} against {expected}", state[0]);
    }
}

#[test]
fn the_floor_is_the_spread_of_the_steadily_turning_chain() {
    let chain = plant::named("pendulum", Some(7)).unwrap();
    let mut conditions = Conditions::nominal(chain.description());
    conditions.scale = vec![1.0, 0.0, 1.0, 1.3, 0.8, 1.0];
    conditions.torque.constant = 0.05;
    let mut state = [0.0; 14];
    coast(&*chain, &conditions, &mut state, 1500);
    let mean = state[..7].iter().sum::<f64>() / 7.0;
    let spread = (state[..7].iter().map(|angle| square(angle - mean)).sum::<f64>() / 7.0).sqrt();
    assert!((chain.floor(&conditions, state[7]).unwrap() - spread).abs() < 1e-6);
}
