//! Models with lags, in the adapters and in MPC.

use std::sync::Arc;

use adaptive_koopman::adapt::{AdapterKind, PaperSettings};
use adaptive_koopman::control::{Controller, KoopmanMpc};
use adaptive_koopman::model::Model;
use adaptive_koopman::mpc::{MpcSettings, Solver};

/// The last error in following a step, when the plant has a push that the model lacks.
fn error_under_a_push(kind: AdapterKind) -> f64 {
    let model = Arc::new(Model::from_json(include_str!("../samples/model-v2.json")).unwrap());
    let adapter = kind.build(&model, &PaperSettings::default()).unwrap();
    let settings = MpcSettings {
        horizon: 15,
        block: 1,
        state_weights: vec![1.0],
        terminal_weight: 1.0,
        input_weights: vec![1e-4],
        rate_weights: vec![0.01],
        max_iterations: 1,
        solver: Solver::Auto,
        input_limits: vec![[-5.0, 5.0]],
        state_limits: vec![[f64::NEG_INFINITY, f64::INFINITY]],
    };
    let reference = vec![3.0; settings.horizon];
    let mut controller = KoopmanMpc::new(model.clone(), settings, adapter).unwrap();
    let (mut lifter, mut state, mut input) = (model.lifter(), [1.0], [0.0]);
    let (mut z, mut next) = (lifter.lift(&state).to_vec(), [0.0; 6]);
    for _ in 0..400 {
        assert!(!controller.step(&state, &reference, &mut input).status.is_failure());
        assert_eq!(controller.lifted(), z);
        let u = [model.inputs()[0].standardise(input[0])];
        model.dynamics().predict(&z, &u, &mut next);
        next[1] += 0.02;
        model.project(&next, &mut state);
        z = lifter.lift_next(&u, &state).to_vec();
    }
    let (adapted, nominal) = (controller.dynamics().unwrap(), model.dynamics());
    assert_eq!(adapted.a().rows(3, 3), nominal.a().rows(3, 3));
    assert_eq!(adapted.b().rows(3, 3), nominal.b().rows(3, 3));
    (state[0] - 3.0).abs()
}

#[test]
fn adapters_correct_a_model_with_lags_and_leave_its_shifts_alone() {
    let frozen = error_under_a_push(AdapterKind::None);
    for (kind, share) in [(AdapterKind::Paper, 1.0), (AdapterKind::Offset, 0.2), (AdapterKind::Filter, 0.2)] {
        let error = error_under_a_push(kind);
        assert!(error < share * frozen, "{kind:?}: {error} against {frozen}");
    }
}
