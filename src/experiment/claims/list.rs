//! The claims of the paper.

use super::evidence::{Claim, before_and_after, converges, error, falls, ratios, room, sparse, window};
use super::study::Study;
use crate::experiment::sweep::{Comparison, Reduction};

const ANGLE: fn(Reduction) -> f64 = |reduction| reduction.error;
const SPEED: fn(Reduction) -> f64 = |reduction| reduction.speed_error;
const RELATIVE_ANGLE: fn(Reduction) -> f64 = |reduction| reduction.relative_error.unwrap_or(f64::NAN);

/// Each claim with the evidence from one model, in the paper's order.
pub(crate) fn claims(study: &Study<'_>) -> Vec<Claim> {
    [on_the_chain(study), on_the_forms(study), on_the_adapter(study), on_the_robots(study)].concat()
}

fn on_the_chain(study: &Study<'_>) -> Vec<Claim> {
    let [changed, constant, sine] =
        ["parameters", "constant-torque", "sine-torque"].map(|grid| study.cells(grid));
    let bilinear = study.bilinear_cells();
    vec![
        falls(&changed, ANGLE, 87.0).claim("Changed parameters: θ error falls", "87 to 93 %"),
        falls(&changed, RELATIVE_ANGLE, 87.0).claim("The same, measured by e_θ", "87 to 93 %"),
        falls(&bilinear, ANGLE, 87.0).claim("The same, bilinear", "87 to 93 %"),
        room(&changed, 87.0).claim("The floor leaves room for such a fall", "implied"),
        falls(&[study.long_run], ANGLE, 87.0).claim("Such a fall over 120 s, at δ 40 %, 30 dB", "87 to 93 %"),
        falls(&changed, SPEED, 20.0).claim("Changed parameters: θ̇ error falls", "20 to 60 %"),
        falls(&bilinear, SPEED, 20.0).claim("The same, bilinear", "20 to 60 %"),
        falls(&constant, ANGLE, 89.0).claim("Constant torque: θ error falls", "89 to 97 %"),
        falls(&constant, SPEED, 20.0).claim("Constant torque: θ̇ error falls", "20 to 55 %"),
        falls(&sine, ANGLE, 89.0).claim("Sinusoidal torque: θ error falls", "similar"),
        falls(&sine, SPEED, 20.0).claim("Sinusoidal torque: θ̇ error falls", "similar"),
        before_and_after(&changed[0], 0.0).claim("Adapting helps on the unchanged chain", "yes"),
        converges(&study.cases[0].convergence_seconds)
            .claim("The chain converges at δ 40 %, 30 dB", "in about 3 s"),
    ]
}

fn on_the_forms(study: &Study<'_>) -> Vec<Claim> {
    let errors = |cells: Vec<Comparison>| -> (Vec<f64>, Vec<f64>) {
        cells.iter().map(|cell| (error(&cell.adaptive), error(&cell.frozen))).unzip()
    };
    let ((linear, _), (bilinear, frozen_bilinear)) =
        (errors(study.cells("parameters")), errors(study.bilinear_cells()));
    let [linear_time, bilinear_time, frozen_time] = [study.linear, study.bilinear, study.bilinear.frozen()]
        .map(|controller| study.step_times(controller));
    vec![
        ratios(&linear, &frozen_bilinear, "error ratio under 1.1", |ratio| ratio < 1.1)
            .claim("Adaptive linear is as good as frozen bilinear", "comparable"),
        ratios(&bilinear, &linear, "error ratio under 1", |ratio| ratio < 1.0)
            .claim("Adaptive bilinear is more accurate than adaptive linear", "slightly"),
        ratios(&bilinear_time, &linear_time, "time ratio over 3", |ratio| ratio > 3.0)
            .claim("Adaptive bilinear is slower than adaptive linear", "much"),
        ratios(&frozen_time, &bilinear_time, "time ratio over 1", |ratio| ratio > 1.0)
            .claim("Bilinear is slower frozen than adaptive", "yes"),
    ]
}

fn on_the_adapter(study: &Study<'_>) -> Vec<Claim> {
    vec![
        window(study).claim("A window beats a single step", "yes"),
        sparse(study).claim("ΔA and ΔB are sparse", "yes"),
    ]
}

fn on_the_robots(study: &Study<'_>) -> Vec<Claim> {
    vec![
        before_and_after(&study.cases[1].against_frozen, 85.0)
            .claim("Arm at half mass, 25 dB", "1.27 → 0.189 rad"),
        falls(&study.cells("arm"), ANGLE, 0.0)
            .claim("Arm: error falls at every mass and noise", "by up to 90 %"),
        falls(&study.cells("quadrotor"), ANGLE, 20.0)
            .claim("Quadrotor: error falls on all three paths", "significantly"),
    ]
}
