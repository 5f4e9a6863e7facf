//! Limits and solvers on the plants themselves.

use adaptive_koopman::sim::{Outcome, Scenario, Simulation};
use serde_json::{Value, json};

const FORMS: [&str; 2] = ["linear", "bilinear"];
const FLOOR: f64 = -0.5;

pub fn simulation(scenario: Value) -> Simulation {
    Simulation::new(&Scenario::from_json(scenario.to_string()).unwrap()).unwrap()
}

/// `scenario` with `fields` added.
pub fn with(mut scenario: Value, fields: &Value) -> Value {
    scenario.as_object_mut().unwrap().extend(fields.as_object().unwrap().clone());
    scenario
}

#[test]
fn the_quadrotor_keeps_above_its_floor_and_follows_the_rest_of_the_path() {
    for form in FORMS {
        for (snr_db, seed) in [(None, 1), (Some(30), 2), (Some(30), 3)] {
            let (mut lowest, mut worst_elsewhere) = (0f64, 0f64);
            let summary = simulation(json!({
                "plant": "quadrotor", "form": form, "seconds": 10, "snr_db": snr_db, "seed": seed,
                "limits": { "x_z": [FLOOR, null] },
            }))
            .run(|sample| {
                lowest = lowest.min(sample.state[1]);
                if sample.reference[1] > 0.0 {
                    worst_elsewhere = worst_elsewhere.max(sample.error);
                }
            });
            assert!((-0.53..-0.47).contains(&lowest), "{form}, seed {seed}: down to {lowest}");
            assert!(worst_elsewhere < 0.1, "{form}, seed {seed}: {worst_elsewhere} m off the path");
            assert_eq!(summary.failed_solves, 0);
            assert_eq!(summary.clarabel_solves, 0);
        }
    }
}

#[test]
fn started_below_its_floor_the_quadrotor_comes_back() {
    for form in FORMS {
        // The target stays below the floor, so only the limit brings it back.
        let mut simulation = simulation(json!({
            "plant": "quadrotor", "form": form, "seconds": 2, "reference": "hover", "target": [0, -1],
            "initial_state": [0, 1.05 * FLOOR, 0, 0, 0, 0], "limits": { "x_z": [FLOOR, null] },
        }));
        assert!(simulation.step().unwrap().report.violation > 0.02);
        let summary = simulation.run(|sample| {
            assert!(sample.input.iter().all(|thrust| (0.0..=30.0).contains(thrust)));
            assert!(sample.time < 1.0 || (sample.state[1] - FLOOR).abs() < 0.005, "{form}: {sample:?}");
        });
        assert_eq!((summary.status, summary.failed_solves), (Outcome::Ok, 0));
    }
}

#[test]
fn a_speed_limit_slows_the_chain() {
    let fastest = |form: &str, limit: Option<f64>| {
        let limits: Value =
            (1..=5).map(|number| (format!("x_omega{number}"), json!([null, limit]))).collect();
        let mut fastest = 0f64;
        let summary =
            simulation(json!({ "plant": "pendulum", "form": form, "seconds": 1.5, "limits": limits }))
                .run(|sample| fastest = sample.state[5..].iter().copied().fold(fastest, f64::max));
        assert_eq!(summary.failed_solves, 0);
        fastest
    };
    for form in FORMS {
        let (free, limited) = (fastest(form, None), fastest(form, Some(50.0)));
        assert!(limited - 50.0 < 0.55 * (free - 50.0), "{form}: {free} and {limited} rad/s");
    }
}

#[test]
fn both_solvers_give_the_same_run() {
    for plant in ["pendulum", "arm", "quadrotor"] {
        let [auto, clarabel] = ["auto", "clarabel"].map(|solver| {
            simulation(json!({ "plant": plant, "solver": solver, "seconds": 2, "snr_db": 30 })).run(|_| ())
        });
        assert_eq!((auto.fast_solves, clarabel.clarabel_solves), (200, 200));
        assert!((auto.rms_error / clarabel.rms_error - 1.0).abs() < 1e-3, "{auto:?} and {clarabel:?}");
    }
}
