//! LQI, nonlinear MPC and the oracle.

use adaptive_koopman::sim::{Outcome, Scenario, Simulation};
use serde_json::{Value, json};

use crate::closed_loop::{simulation, with};

fn error(scenario: &Value, controller: &str, adapter: &str) -> f64 {
    let summary =
        simulation(with(scenario.clone(), &json!({ "controller": controller, "adapter": adapter })))
            .run(|_| ());
    assert_eq!((summary.status, summary.failed_solves), (Outcome::Ok, 0), "{controller} on {scenario}");
    summary.rms_error
}

#[test]
fn integral_action_an_observer_and_the_truth_each_remove_a_steady_error() {
    let cases = [
        json!({ "plant": "arm", "reference_speed": 0, "scale": { "mass": 1.5 }, "seconds": 4, "score_from": 3 }),
        json!({ "plant": "quadrotor", "reference": "hover", "wind": { "speed": 3, "angle_deg": 70 }, "seconds": 7, "score_from": 6 }),
    ];
    for case in cases {
        let nominal = error(&case, "nmpc", "none");
        assert!(nominal > 0.02, "{case}: {nominal}");
        for (controller, adapter) in [("lqi", "none"), ("nmpc", "offset"), ("oracle", "none")] {
            let error = error(&case, controller, adapter);
            assert!(error < 0.1 * nominal, "{controller} on {case}: {error} against {nominal}");
        }
    }
}

#[test]
fn only_the_oracle_is_told_the_truth() {
    let quiet = json!({ "plant": "arm", "seconds": 1 });
    let noisy = with(quiet.clone(), &json!({ "snr_db": 20 }));
    let exact = error(&quiet, "nmpc", "none");
    for scenario in [&quiet, &noisy] {
        assert!((error(scenario, "oracle", "none") - exact).abs() < 1e-9);
    }
    assert!(error(&noisy, "nmpc", "none") > 3.0 * exact);
}

#[test]
fn the_rivals_need_no_model_of_a_longer_chain() {
    let chain = json!({ "plant": "pendulum", "pendulums": 7, "seconds": 4, "score_from": 3 });
    let floor = simulation(with(chain.clone(), &json!({ "controller": "lqi" }))).floor().unwrap();
    for controller in ["lqi", "nmpc", "oracle"] {
        let error = error(&chain, controller, "none");
        assert!(error < 1.3 * floor, "{controller}: {error} against {floor}");
    }
}

#[test]
fn the_oracle_follows_the_stiffest_chain() {
    let scale = json!({ "inertia": 0.3, "stiffness": 2.5, "damping": 2.5 });
    let chain = json!({ "plant": "pendulum", "scale": scale, "seconds": 2, "score_from": 1 });
    assert!(error(&chain, "oracle", "none") < 0.3);
}

#[test]
fn lqi_does_not_wind_up_however_long_it_is_held_back() {
    let overshoot = |held: f64| {
        let mut highest = 0f64;
        simulation(json!({
            "plant": "arm", "controller": "lqi", "reference_speed": 0, "seconds": held + 3.0,
            "limits": { "u_torque3": [-30, 10] }, "events": [{ "at": held, "limits": { "u_torque3": [null, null] } }],
        }))
        .run(|sample| highest = highest.max(sample.state[2]));
        highest
    };
    assert!(overshoot(4.0).max(overshoot(40.0)) < 0.5, "{} and {}", overshoot(4.0), overshoot(40.0));
}

#[test]
fn nonlinear_mpc_obeys_a_state_limit_that_comes_in_mid_run() {
    let mut highest = 0f64;
    let limited = json!({ "plant": "arm", "controller": "nmpc", "seconds": 2,
        "events": [{ "at": 0.1, "limits": { "x_q1": [null, 0.5] }, "mpc": { "horizon": 30 } }] });
    simulation(limited).run(|sample| highest = highest.max(sample.state[0]));
    assert!((highest - 0.5).abs() < 0.005, "{highest}");
}

#[test]
fn each_twin_has_its_own_controller_and_a_saved_run_keeps_it() {
    let json = r#"{ "plant": "arm", "seconds": 0.5, "lqi": { "integral_seconds": 2 }, "twin": { "controller": "lqi" } }"#;
    let scenario = Scenario::from_json(json).unwrap();
    let saved = Scenario::from_json(Simulation::new(&scenario).unwrap().scenario().to_json()).unwrap();
    let [first, second, again] = [scenario.clone(), scenario.twin(), saved.twin()]
        .map(|run| Simulation::new(&run).unwrap().run(|_| ()));
    assert_eq!((first.fast_solves, second.fast_solves), (50, 0));
    assert_eq!(second.rms_error, again.rms_error);
}

#[test]
fn weights_that_hold_nothing_are_refused() {
    for (lqi, named) in [
        (json!({ "rate_weights": [0, 1] }), "lqi.rate_weights"),
        (json!({ "state_weights": vec![0; 6] }), "lqi"),
    ] {
        let scenario = json!({ "plant": "quadrotor", "controller": "lqi", "lqi": lqi });
        let error = Simulation::new(&Scenario::from_json(scenario.to_string()).unwrap()).unwrap_err();
        assert!(error.to_string().starts_with(named), "{error}");
    }
}
