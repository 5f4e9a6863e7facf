//! Random disturbances within the envelope that `filter` is meant for.

use adaptive_koopman::Random;
use rayon::prelude::*;
use serde_json::{Value, json};

use crate::{start, with};

pub const PLANTS: [&str; 3] = ["pendulum", "arm", "quadrotor"];

pub fn changed_chain(delta: f64, random: &mut Random) -> Value {
    let keys = ["inertia", "mass", "length", "friction", "stiffness", "damping"];
    keys.into_iter().map(|key| (key, 1.0 + [-delta, delta][random.below(2)])).collect()
}

pub fn disturbance(plant: &str, random: &mut Random) -> Value {
    let snr_db = (random.below(5) > 0).then(|| random.uniform(20.0, 50.0));
    match plant {
        "pendulum" => {
            let delta = random.uniform(0.0, 0.4);
            let torque = json!({ "constant": random.uniform(-0.1, 0.1) });
            json!({ "snr_db": snr_db, "scale": changed_chain(delta, random), "torque": torque })
        }
        "arm" => json!({ "snr_db": snr_db, "scale": { "mass": random.uniform(0.4, 1.6) } }),
        _ => json!({
            "snr_db": snr_db,
            "scale": {
                "mass": random.uniform(0.6, 1.6),
                "inertia": random.uniform(0.6, 1.6),
                "rotor1": random.uniform(0.7, 1.0),
                "rotor2": random.uniform(0.7, 1.0),
            },
            "wind": { "speed": random.uniform(0.0, 6.0), "angle_deg": random.uniform(-180.0, 180.0) },
        }),
    }
}

#[test]
fn slow_it_does_no_harm_in_a_thousand_random_scenarios() {
    let diverges = |seed: u64| {
        let plant = PLANTS[seed as usize % 3];
        let scenario =
            with(&disturbance(plant, &mut Random::new(seed, 1)), json!({ "plant": plant, "seed": seed }));
        start(&scenario).run(|_| ()).reason.map(|reason| format!("{scenario}: {reason}"))
    };
    let diverged: Vec<String> = (0..1000).into_par_iter().filter_map(diverges).collect();
    assert!(diverged.is_empty(), "{diverged:#?}");
}

/// Random draws seldom come near the hardest part of the envelope: light, slow to tilt, and in full wind.
#[test]
fn slow_it_does_no_harm_in_any_corner_of_the_quadrotors_envelope() {
    (0..64_usize).into_par_iter().for_each(|corner| {
        let pick = |bit: usize, choices: [f64; 2]| choices[(corner >> bit) & 1];
        let scenario = json!({
            "plant": "quadrotor", "seconds": 10, "snr_db": 20, "seed": corner,
            "scale": {
                "mass": pick(0, [0.6, 1.6]),
                "inertia": pick(1, [0.6, 1.6]),
                "rotor1": pick(2, [0.7, 1.0]),
                "rotor2": pick(3, [0.7, 1.0]),
            },
            "wind": { "speed": 6, "angle_deg": pick(4, [0.0, 180.0]) + pick(5, [0.0, -45.0]) },
        });
        assert_eq!(start(&scenario).run(|_| ()).reason, None, "{scenario}");
    });
}
