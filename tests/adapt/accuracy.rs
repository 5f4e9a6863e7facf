//! The accuracy of `filter`, as `koopman compare` and `koopman sweep` report it.

use std::process::Command;
use std::sync::LazyLock;

use adaptive_koopman::adapt::AdapterKind;
use adaptive_koopman::model::Form;
use adaptive_koopman::sim::sweep::{Controller, Grid};
use adaptive_koopman::sim::{self, Recipe};
use rayon::prelude::*;
use serde_json::Value;

use crate::median;

static COMPARISON: LazyLock<Vec<Value>> = LazyLock::new(|| {
    let output = Command::new(env!("CARGO_BIN_EXE_koopman")).args(["compare", "--json"]).output().unwrap();
    serde_json::from_slice(&output.stdout).unwrap()
});

/// A figure's median over ten seeds, none of which may diverge.
fn typical(case: &str, adapter: &str, figure: impl Fn(&Value) -> f64) -> f64 {
    let row = COMPARISON.iter().find(|row| row["case"] == case && row["adapter"] == adapter).unwrap();
    let runs = row["runs"].as_array().unwrap();
    assert!(runs.len() == 10 && runs.iter().all(|run| run["status"] == "ok"), "{case}");
    median(runs.iter().map(figure))
}

fn field(name: &str) -> impl Fn(&Value) -> f64 {
    move |run| run[name].as_f64().unwrap()
}

fn above_floor(run: &Value) -> f64 {
    field("rms_error")(run) - field("floor")(run)
}

#[test]
fn slow_the_chain_stays_at_its_floor() {
    for (case, factor, margin) in [
        ("chain, δ 40 %", 1.05, 0.04),
        ("chain, δ 40 %, 30 dB", 1.05, 0.04),
        ("chain, +0.1 N·m, 20 dB", 1.05, 0.04),
        ("chain, −0.1 N·m, 20 dB", 1.05, 0.04),
        ("chain, `scarce` model", 1.15, 0.0),
    ] {
        let excess = typical(case, "filter", |run| field("rms_error")(run) - factor * field("floor")(run));
        assert!(excess <= margin, "{case}: {excess}");
        // The frozen model is near the floor too in some cases, so the bound alone shows little.
        let [filter, frozen] = ["filter", "none"].map(|adapter| typical(case, adapter, above_floor));
        assert!(filter <= 0.3 * frozen, "{case}: {filter} against {frozen}");
    }
}

#[test]
fn slow_it_does_no_harm_to_an_unchanged_plant() {
    for case in ["chain, unchanged", "quadrotor, unchanged", "arm, unchanged, 25 dB"] {
        let [filter, frozen] = ["filter", "none"].map(|adapter| typical(case, adapter, field("rms_error")));
        assert!(filter <= frozen, "{case}: {filter} against {frozen}");
    }
    assert!(typical("chain, unchanged", "filter", above_floor) <= 0.04);
    assert!(typical("arm, unchanged, 25 dB", "filter", field("rms_error")) <= 0.02);
}

#[test]
fn slow_the_quadrotor_and_the_arm_hold_their_paths() {
    for (case, most) in [
        ("quadrotor ×1.2, wind", 0.012),
        ("quadrotor ×1.4, wind, 30 dB", 0.02),
        ("quadrotor ×1.2, wind, 20 dB", 0.05),
        ("quadrotor, rotor1 ×0.7, 40 dB", 0.015),
        ("arm ×0.4, 25 dB", 0.02),
        ("arm ×1.6, 25 dB", 0.02),
    ] {
        let error = typical(case, "filter", field("rms_error"));
        assert!(error <= most, "{case}: {error}");
    }
}

#[test]
fn slow_accuracy_under_heavy_noise_is_not_bought_with_chatter() {
    for case in ["chain, +0.1 N·m, 20 dB", "quadrotor ×1.2, wind, 20 dB", "arm ×1.6, 25 dB"] {
        let [filter, frozen] =
            ["filter", "none"].map(|adapter| typical(case, adapter, field("rms_input_change")));
        assert!(filter < frozen, "{case}: {filter} against {frozen}");
        assert!(typical(case, "filter", field("saturated_share")) < 0.05, "{case}");
    }
}

#[test]
fn slow_it_predicts_better_than_an_offset_can() {
    let case = "quadrotor, inertia ×0.5, fast";
    let [filter, offset] =
        ["filter", "offset"].map(|adapter| typical(case, adapter, field("prediction_error")));
    assert!(filter <= 0.7 * offset, "{filter} against {offset}");
}

/// The least speed error that one motor can reach at 40 rad/s, from the chain's linear response to
/// gravity: what remains after the best sinusoidal torque.
fn least_ripple() -> f64 {
    use nalgebra::{Complex, DMatrix, DVector};
    let (speed, friction, stiffness) = (40.0, 3.1956332e-4, 0.079);
    let (own, spring) =
        (Complex::new(-1.7e-4 * speed * speed, friction * speed), Complex::new(stiffness, 6.819e-4 * speed));
    let impedance = DMatrix::from_fn(5, 5, |row, column| match row.abs_diff(column) {
        0 => own + spring * if row % 4 == 0 { 1.0 } else { 2.0 },
        1 => -spring,
        _ => Complex::ZERO,
    });
    let lags = [0.0, 4.0, 7.0, 9.0, 10.0].map(|springs: f64| springs * friction * speed / stiffness);
    let gravity =
        DVector::from_iterator(5, lags.map(|lag| Complex::new(lag.cos(), -lag.sin()) * 0.017 * 9.81 * 0.1));
    let response = impedance.try_inverse().unwrap();
    let (free, motor) = (&response * gravity, response.column(0).normalize());
    speed * (&free - &motor * motor.dotc(&free)).norm() / 10.0_f64.sqrt()
}

#[test]
fn slow_it_removes_most_of_the_ripple_that_an_offset_leaves_on_the_chain() {
    let [filter, offset] =
        ["filter", "offset"].map(|adapter| typical("chain, unchanged", adapter, field("rms_speed_error")));
    let least = least_ripple();
    assert!(
        filter <= 1.05 * least && filter - least <= 0.3 * (offset - least),
        "{least}, {filter}, {offset}"
    );
}

/// On one seed a cell; `docs/adapters.md` has the command for five.
#[test]
fn slow_no_other_adapter_is_clearly_better_in_any_cell_of_the_papers_grids() {
    let grids = Grid::all();
    let cells: Vec<_> =
        grids.iter().flat_map(|grid| (0..grid.cells()).map(move |cell| (grid, cell))).collect();
    cells.into_par_iter().for_each(|(grid, cell)| {
        let error = |adapter| {
            let controller = Controller::new(Recipe::Tuned, Form::Linear, adapter);
            let summary = sim::run(&grid.scenario(cell, controller, 1 + cell as u64).unwrap()).unwrap();
            if summary.reason.is_some() { f64::INFINITY } else { summary.rms_error }
        };
        let [none, paper, offset] = [AdapterKind::None, AdapterKind::Paper, AdapterKind::Offset].map(error);
        let (filter, best) = (error(AdapterKind::Filter), none.min(paper).min(offset));
        assert!(filter <= 1.1 * best + 0.005, "{} cell {cell}: {filter} against {best}", grid.name);
    });
}

/// With so much weight on speeds, a small bias in their prediction becomes radians of drift.
#[test]
fn it_keeps_up_with_the_best_adapter_under_the_authors_weights() {
    let mpc = serde_json::json!({ "horizon": 15, "block": 1, "state_weights": vec![10; 10], "terminal_weight": 1.5,
        "input_weights": [10], "rate_weights": [0] });
    let weights_alone =
        serde_json::json!({ "plant": "pendulum", "model": "paper", "mpc": mpc, "seconds": 20 });
    for scenario in [weights_alone, serde_json::json!({ "plant": "pendulum", "preset": "authors" })] {
        let [paper, offset, filter] = ["paper", "offset", "filter"].map(|adapter| {
            let summary =
                crate::start(&crate::with(&scenario, serde_json::json!({ "adapter": adapter }))).run(|_| ());
            if summary.reason.is_some() { f64::INFINITY } else { summary.rms_error }
        });
        assert!(filter <= 1.1 * paper.min(offset), "{filter} against {paper} and {offset}");
    }
}
