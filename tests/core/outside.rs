//! The plants against trajectories that other people simulated with their own code.

use adaptive_koopman::plant::{self, Conditions, Integrator, Plant};
use nalgebra::{Matrix3, Vector3};

/// Each state of a file with its input and the state after it.
fn transitions(file: &str, states: usize) -> Vec<[Vec<f64>; 3]> {
    let folder = std::env::var("KOOPMAN_OUTSIDE_DATA").expect("KOOPMAN_OUTSIDE_DATA names the data folder");
    let text = std::fs::read_to_string(format!("{folder}/{file}")).unwrap();
    let numbers = |line: &str| line.split(',').filter_map(|cell| cell.parse().ok()).collect::<Vec<f64>>();
    let rows: Vec<_> = text.lines().skip(1).map(numbers).collect();
    let pairs = rows.windows(2).filter(|pair| pair[0][0] == pair[1][0]);
    let found: Vec<_> = pairs
        .map(|pair| [&pair[0][2..2 + states], &pair[0][2 + states..], &pair[1][2..2 + states]].map(Vec::from))
        .collect();
    assert!(found.len() > 5000, "{file} has only {} steps", found.len());
    found
}

fn worst_miss(plant: &dyn Plant, conditions: &Conditions, file: &str, step: f64) -> f64 {
    let mut worst = 0.0_f64;
    for [mut state, input, next] in transitions(file, plant.description().states.len()) {
        Integrator::default().advance(plant, conditions, &mut state, &input, 0.0..step);
        assert!(state.iter().all(|value| value.is_finite()));
        worst = state.iter().zip(next).fold(worst, |worst, (ours, theirs)| worst.max((ours - theirs).abs()));
    }
    worst
}

#[test]
#[ignore = "needs KOOPMAN_OUTSIDE_DATA"]
fn chain_reproduces_outside_data() {
    let chain = plant::named("pendulum", None).unwrap();
    let mut conditions = Conditions::nominal(chain.description());
    let (friction, stiffness, damping) =
        (3.195433320423741e-4 / 3.1956332e-4, 0.047966777081821 / 0.079, 6.819092300095237e-4 / 6.819e-4);
    conditions.scale = vec![1.5 * 1.5, 1.0, 1.5, friction, stiffness, damping];
    let miss = worst_miss(&*chain, &conditions, "pendulum.csv", 0.005);
    assert!(miss < 1e-7, "{miss}");
}

#[test]
#[ignore = "needs KOOPMAN_OUTSIDE_DATA"]
fn quadrotor_reproduces_outside_data() {
    let quadrotor = plant::named("quadrotor", None).unwrap();
    let miss = worst_miss(&*quadrotor, &Conditions::nominal(quadrotor.description()), "quadrotor.csv", 0.01);
    assert!(miss < 1e-4, "{miss}");
}

/// The file was stepped by explicit Euler, so it gives accelerations. Ours are affine in the torque.
#[test]
#[ignore = "needs KOOPMAN_OUTSIDE_DATA"]
fn arm_reproduces_outside_data() {
    let arm = plant::named("arm", None).unwrap();
    let mut conditions = Conditions::nominal(arm.description());
    conditions.scale = vec![0.6 / 0.8];
    for [state, torque, next] in transitions("arm.csv", 6) {
        let acceleration = |torque: Vector3<f64>| {
            let mut rate = [0.0; 6];
            arm.derivative(&state, torque.as_slice(), &conditions, &mut rate);
            Vector3::from_column_slice(&rate[3..])
        };
        let unforced = acceleration(Vector3::zeros());
        let gain =
            Matrix3::from_columns(&[0, 1, 2].map(|joint| acceleration(Vector3::ith(joint, 1.0)) - unforced));
        let theirs = Vector3::from_fn(|joint, _| (next[3 + joint] - state[3 + joint]) / 0.01);
        let ours = gain.try_inverse().unwrap() * (theirs - unforced);
        let miss = (ours - Vector3::from_vec(torque)).amax();
        assert!(miss < 1e-8, "{miss}");
    }
}
