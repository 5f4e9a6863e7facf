//! Each stage of a control step, on recorded runs: `cargo bench -p koopman-benches`.

use std::hint::black_box;
use std::time::Duration;

use adaptive_koopman::adapt::AdapterKind;
use adaptive_koopman::probe::{QpSolvers, RecordedQp};
use criterion::measurement::WallTime;
use criterion::{BenchmarkGroup, Criterion, criterion_group, criterion_main};
use koopman_benches::{PLANTS, Recording, scenario};
use serde_json::json;

/// Times `work` on the steps of a recording in turn, so that no branch predictor learns one step.
fn over_steps(
    group: &mut BenchmarkGroup<WallTime>,
    name: &str,
    recording: &Recording,
    mut work: impl FnMut(usize),
) {
    let mut steps = (1..recording.steps.len()).cycle();
    group.bench_function(name, |bencher| bencher.iter(|| steps.next().map(&mut work)));
}

fn stages(criterion: &mut Criterion) {
    for (plant, form) in PLANTS.into_iter().flat_map(|plant| [(plant, "linear"), (plant, "bilinear")]) {
        let group = &mut criterion.benchmark_group(format!("{plant}/{form}"));
        let recording = &Recording::new(&scenario(plant, json!({ "form": form })));
        let mut controller = recording.controller();
        over_steps(group, "lift", recording, |step| {
            black_box(controller.lifter.lift(&recording.steps[step].measured));
        });
        for kind in [AdapterKind::Paper, AdapterKind::Offset, AdapterKind::Filter] {
            let adapted =
                Recording::new(&scenario(plant, json!({ "form": form, "adapter": kind, "snr_db": null })));
            let mut controller = adapted.controller();
            over_steps(group, &format!("adapt/{}", kind.name()), &adapted, |step| {
                controller.adapter.update(adapted.transition(step), &mut controller.dynamics);
            });
        }

        let mut qps = Vec::new();
        for step in 0..recording.steps.len() {
            recording.replay(step, &mut controller);
            qps.push(RecordedQp::of(&controller.mpc));
        }
        let mut solvers = QpSolvers::like(&qps[0]);
        over_steps(group, "condense", recording, |_| controller.mpc.condense_again());
        over_steps(group, "qp/active_set", recording, |step| _ = black_box(solvers.active_set(&qps[step])));
        over_steps(group, "qp/clarabel", recording, |step| _ = black_box(solvers.clarabel(&qps[step])));
        over_steps(group, "step", recording, |step| {
            if step == 1 {
                controller = recording.controller();
            }
            recording.replay(step, &mut controller);
        });
    }
}

criterion_group! {
    name = benches;
    config = Criterion::default().warm_up_time(Duration::from_millis(200)).measurement_time(Duration::from_secs(1));
    targets = stages
}
criterion_main!(benches);
