//! `TrackingMpc` on a pendulum of which it has only a log.

use std::f64::consts::{PI, TAU};
use std::sync::{Arc, LazyLock};

use adaptive_koopman::Random;
use adaptive_koopman::adapt::AdapterKind;
use adaptive_koopman::design::{Tracking, TrackingMpc};
use adaptive_koopman::model::{Form, Lags, Model};
use adaptive_koopman::sim::pretrained;
use adaptive_koopman::train::{Dataset, Episode, Search, SearchSettings};
use serde_json::{Value, json};

const STEP: f64 = 0.02;

/// The state is the speed, then the angle.
fn advance(state: [f64; 2], torque: f64, mass: f64) -> [f64; 2] {
    (0..10).fold(state, |[speed, angle], _| {
        let speed = speed + STEP / 10.0 * (torque / mass - 9.0 * angle.sin() - 0.4 * speed);
        [speed, angle + STEP / 10.0 * speed]
    })
}

static MODEL: LazyLock<Arc<Model>> = LazyLock::new(|| {
    let (mut state, mut goal, mut random) = ([0.0; 2], 0.0, Random::new(3, 0));
    let mut episode = Episode { states: state.into(), inputs: Vec::new() };
    for step in 0..1500 {
        goal = if step % 50 == 0 { random.uniform(-2.0, 2.0) } else { goal };
        let torque = 15.0 * (goal - state[1]) - 3.0 * state[0] + 2.0 * random.normal();
        state = advance(state, torque, 1.0);
        episode.inputs.push(torque);
        episode.states.extend(state);
    }
    let (state_names, input_names) = (vec!["x_speed".into(), "x_angle".into()], vec!["u_torque".into()]);
    let data = Dataset { step: STEP, state_names, input_names, episodes: vec![episode] };
    Arc::new(Search::new(data, SearchSettings::default()).unwrap().finish().unwrap().model)
});

fn tracking(adapter: AdapterKind) -> Tracking {
    let mut tracking = Tracking::new(&["x_angle"]);
    tracking.limits.insert("u_torque".into(), [Some(-25.0), Some(25.0)]);
    tracking.adapter = Some(adapter);
    tracking
}

/// The RMS error with 60 % more mass, on a path of which the controller is shown so many steps.
fn error(adapter: AdapterKind, wanted: fn(usize) -> f64, preview: usize) -> f64 {
    let mut controller = TrackingMpc::new(Arc::clone(&MODEL), &tracking(adapter)).unwrap();
    let (mut state, mut squares) = ([0.0; 2], 0.0);
    for step in 0..600 {
        let targets: Vec<f64> = (step + 1..=step + preview).map(wanted).collect();
        let torque = controller.step(&state, &targets).unwrap()[0];
        assert!(torque.abs() <= 25.0);
        state = advance(state, torque, 1.6);
        squares += if step >= 200 { (state[1] - wanted(step + 1)).powi(2) } else { 0.0 };
    }
    (squares / 400.0).sqrt()
}

#[test]
fn a_log_with_positions_and_their_velocities_gets_no_lags() {
    assert_eq!(MODEL.lags(), Lags::PRESENT);
}

#[test]
fn it_adapts_to_a_load() {
    let swing = |step: usize| 1.2 * (1.5 * step as f64 * STEP).sin();
    let (adaptive, frozen) = (error(AdapterKind::Filter, swing, 1), error(AdapterKind::None, swing, 1));
    assert!(adaptive < 0.02 && adaptive < frozen / 2.0, "{adaptive} against {frozen}");
}

#[test]
fn it_sets_off_early_for_a_jump_that_it_is_shown() {
    let jumps = |step: usize| if step % 100 < 50 { 0.3 } else { 0.0 };
    let (shown, surprised) = (error(AdapterKind::Filter, jumps, 2000), error(AdapterKind::Filter, jumps, 1));
    assert!(shown < 0.6 * surprised, "{shown} against {surprised}");
}

#[test]
fn a_wrapped_angle_and_its_target_are_unwrapped() {
    let mut file: Value = serde_json::from_str(&MODEL.to_json()).unwrap();
    (file["version"], file["wraps"]) = (2.into(), json!([{ "state": 1, "low": 0.0, "period": TAU }]));
    let wrapping = Arc::new(Model::from_json(file.to_string()).unwrap());
    let mut controller = TrackingMpc::new(wrapping, &tracking(AdapterKind::Filter)).unwrap();
    let mut state = [0.0, 0.5];
    for _ in 0..200 {
        let torque = controller.step(&[state[0], f64::rem_euclid(state[1], TAU)], &[TAU - 0.5]).unwrap()[0];
        state = advance(state, torque, 1.0);
        assert!(state[1].abs() < PI / 4.0);
    }
    assert!((state[1] + 0.5).abs() < 1e-3);
}

#[test]
fn only_a_bilinear_model_bounds_an_input_that_has_no_limit() {
    for form in [Form::Linear, Form::Bilinear] {
        let model = pretrained("quadrotor", "tuned", form).unwrap();
        let tracking = json!({ "track": ["x_y", "x_z"], "limits": { "u_thrust1": [null, 500] } });
        let controller =
            TrackingMpc::new(Arc::clone(&model), &serde_json::from_value(tracking).unwrap()).unwrap();
        let ([low, high], thrust) = (controller.settings().input_limits[0], &model.inputs()[0]);
        assert_eq!(high, 500.0);
        assert_eq!(low, if form == Form::Linear { f64::NEG_INFINITY } else { thrust.restore(-4.0) });
    }
}

#[test]
fn it_warns_if_no_settings_track_well() {
    let mut weak = tracking(AdapterKind::Filter);
    assert_eq!(TrackingMpc::new(Arc::clone(&MODEL), &weak).unwrap().warning(), None);
    weak.limits.insert("u_torque".into(), [Some(-0.1), Some(0.1)]);
    assert!(TrackingMpc::new(Arc::clone(&MODEL), &weak).unwrap().warning().unwrap().contains("limits"));
}

#[test]
fn bad_input_is_refused_by_name_and_changes_nothing() {
    let cases = [
        (json!({ "track": [] }), "track"),
        (json!({ "track": ["angle"] }), "x_speed, x_angle"),
        (json!({ "track": ["x_angle", "x_angle"] }), "twice"),
        (json!({ "track": ["x_angle"], "limits": { "u_torque": [1, -1] } }), "limits.u_torque"),
        (json!({ "track": ["x_angle"], "mpc": { "horizon": 0 } }), "mpc.horizon"),
    ];
    for (options, named) in cases {
        let refusal =
            TrackingMpc::new(Arc::clone(&MODEL), &serde_json::from_value(options).unwrap()).unwrap_err();
        assert!(refusal.to_string().contains(named), "{refusal}");
    }

    let [mut troubled, mut spared] =
        [(); 2].map(|()| TrackingMpc::new(Arc::clone(&MODEL), &tracking(AdapterKind::Filter)).unwrap());
    for step in 0..20 {
        let state = [0.1, 0.002 * f64::from(step)];
        for (state, targets, named) in [
            (&state[..1], &[0.1][..], "state"),
            (&state, &[], "targets"),
            (&[0.0, f64::NAN], &[0.1], "state[1]"),
        ] {
            assert!(troubled.step(state, targets).unwrap_err().to_string().starts_with(named));
        }
        assert_eq!(troubled.step(&state, &[0.1]), spared.step(&state, &[0.1]));
    }
}
