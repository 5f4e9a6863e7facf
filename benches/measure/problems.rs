//! The problems of a run, written out for the peers, with our own solvers' times on them.

use std::hint::black_box;
use std::time::Instant;

use adaptive_koopman::probe::{QpSolvers, RecordedQp};
use koopman_benches::{Recording, Stages};
use serde_json::{Value, json};

/// As many as the peers get.
const PASSES: usize = 9;

pub fn export(recording: &Recording) -> Value {
    let mut controller = recording.controller();
    let (mut steps, mut qps) = (Vec::new(), Vec::new());
    for (index, step) in recording.steps.iter().enumerate() {
        let last_input = controller.mpc.input().to_vec();
        recording.replay(index, &mut controller);
        let Stages { adapter, dynamics, mpc, .. } = &controller;
        let (qp, start) = (RecordedQp::of(mpc), adapter.estimate().unwrap_or(&step.z));
        let [gradient, lower, upper] = qp.vectors();
        steps.push(json!({
            "a_columns": dynamics.a().as_slice(), "b_columns": dynamics.b().as_slice(),
            "z": start, "reference": recording.reference(index), "last_input": last_input, "input": mpc.input(),
            "hessian": qp.hessian(), "gradient": gradient, "lower": lower, "upper": upper, "soft_rows": qp.soft_rows(),
            "solution": QpSolvers::like(&qp).active_set(&qp),
        }));
        qps.push(qp);
    }
    let (model, settings, mut solvers) =
        (recording.model(), controller.mpc.settings(), QpSolvers::like(&qps[0]));
    json!({
        "steps": steps, "states": model.states(), "inputs": model.inputs(),
        "horizon": settings.horizon, "block": settings.block, "input_limits": settings.input_limits,
        "state_weights": settings.state_weights, "terminal_weight": settings.terminal_weight,
        "input_weights": settings.input_weights, "rate_weights": settings.rate_weights,
        "active_set_us": least_times(&qps, |qp| _ = black_box(solvers.active_set(qp))),
        "clarabel_us": least_times(&qps, |qp| _ = black_box(solvers.clarabel(qp))),
    })
}

/// The least microseconds for each problem, over several passes through all of them.
fn least_times(qps: &[RecordedQp], mut solve: impl FnMut(&RecordedQp)) -> Vec<f64> {
    let mut times = vec![f64::INFINITY; qps.len()];
    for _ in 0..PASSES {
        for (time, qp) in times.iter_mut().zip(qps) {
            // In a run the problem has just been written, so it is in the cache.
            let (qp, clock) = (qp.clone(), Instant::now());
            solve(&qp);
            *time = time.min(clock.elapsed().as_secs_f64() * 1e6);
        }
    }
    times
}
