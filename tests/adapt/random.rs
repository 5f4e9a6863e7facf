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
fn none_of_a_thousand_random_scenarios_diverges() {
    let diverges = |seed: u64| {
        let plant = PLANTS[seed as usize % 3];
        let scenario =
            with(&disturbance(plant, &mut Random::new(seed, 1)), json!({ "plant": plant, "seed": seed }));
        start(&scenario).run(|_| ()).reason.map(|reason| format!("{scenario}: {reason}"))
    };
    let diverged: Vec<String> = (0..1000).into_par_iter().filter_map(diverges).collect();
    assert!(diverged.is_empty(), "{diverged:#?}");
}
