//! The claims of the paper.

use super::evidence::{Claim, before_and_after, converges, falls, ratios, sparse, window};
use super::grids::Grids;
use super::study::Study;
use crate::experiment::sweep::Metric::{Position, Speed, State};
use crate::experiment::sweep::Run;

/// Each claim with the evidence from one study.
pub(crate) fn claims(study: &Study) -> Vec<Claim> {
    [on_the_chain(study), on_the_forms(study), on_the_robots(&study.grids), on_the_adapter(study)].concat()
}

fn on_the_chain(Study { grids, cases: [chain, ..], .. }: &Study) -> Vec<Claim> {
    let [changed, constant, sine] =
        ["parameters", "constant-torque", "sine-torque"].map(|grid| grids.cells(grid));
    let bilinear = grids.bilinear_cells();
    vec![
        converges(&chain.convergence_seconds).claim("Fig. 3: the chain converges", "in about 3 s"),
        falls(&changed, Position, 87.0).claim("Fig. 4a: changed parameters, θ error falls", "87 to 93 %"),
        falls(&bilinear, Position, 87.0).claim("The same, bilinear", "87 to 93 %"),
        falls(&changed, Speed, 20.0).claim("Fig. 4b: θ̇ error falls", "20 to 60 %"),
        falls(&bilinear, Speed, 20.0).claim("The same, bilinear", "20 to 60 %"),
        before_and_after(changed[0], Position, 0.0)
            .claim("Fig. 4: adapting helps the unchanged chain", "yes"),
        falls(&constant, Position, 89.0).claim("Fig. 6a: constant torque, θ error falls", "89 to 97 %"),
        falls(&constant, Speed, 20.0).claim("The same, θ̇", "20 to 55 %"),
        falls(&sine, Position, 89.0).claim("Fig. 6b: sinusoidal torque, θ error falls", "similar"),
        falls(&sine, Speed, 20.0).claim("The same, θ̇", "similar"),
    ]
}

fn on_the_forms(study: &Study) -> Vec<Claim> {
    let Grids { linear, bilinear, .. } = study.grids;
    let means = |value: fn(&Run) -> f64| {
        [linear, bilinear, bilinear.frozen()].map(|controller| study.means(controller, value))
    };
    let [linear_error, bilinear_error, _] =
        means(|run| if run.diverged { f64::INFINITY } else { run.errors.error });
    let [linear_miss, _, frozen_miss] =
        means(|run| if run.diverged { f64::INFINITY } else { run.prediction_error });
    let [linear_time, bilinear_time, frozen_time] = means(|run| run.step_us);
    vec![
        ratios(&linear_miss, &frozen_miss, "one-step error ratio under 1.1", |ratio| ratio < 1.1)
            .claim("Adaptive linear predicts as well as frozen bilinear", "similar or better"),
        ratios(&bilinear_error, &linear_error, "error ratio under 1", |ratio| ratio < 1.0)
            .claim("Fig. 4c: adaptive bilinear tracks better than adaptive linear", "slightly"),
        ratios(&bilinear_time, &linear_time, "time ratio over 3", |ratio| ratio > 3.0)
            .claim("Fig. 5: adaptive bilinear is slower than adaptive linear", "much"),
        ratios(&frozen_time, &bilinear_time, "time ratio over 1", |ratio| ratio > 1.0)
            .claim("Fig. 5: bilinear is slower frozen than adaptive", "yes"),
    ]
}

fn on_the_robots(grids: &Grids) -> Vec<Claim> {
    vec![
        before_and_after(grids.light_arm, State, 80.0)
            .claim("Fig. 7a: arm at half mass, 25 dB", "1.27 → 0.189, 85 %"),
        falls(&grids.cells("arm"), State, 0.0)
            .claim("Fig. 7b: the arm's error falls at every mass and noise", "by up to 90 %"),
        falls(&grids.cells("arm"), Position, 0.0).claim("The same, on the angles alone", "by up to 90 %"),
        falls(&grids.cells("quadrotor"), Position, 20.0)
            .claim("Fig. 8: the quadrotor's error falls on all three paths", "significantly"),
    ]
}

fn on_the_adapter(study: &Study) -> Vec<Claim> {
    vec![
        window(study).claim("A window beats a single step", "yes"),
        sparse(study).claim("ΔA and ΔB are sparse", "suggested"),
    ]
}
