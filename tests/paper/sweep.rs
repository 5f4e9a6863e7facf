use std::collections::BTreeSet;

use adaptive_koopman::adapt::AdapterKind;
use adaptive_koopman::model::Form;
use adaptive_koopman::sim::sweep::{Comparison, Controller, Grid, Results, Run, Sweep};
use adaptive_koopman::sim::{Recipe, Scenario, Simulation};

fn grid(name: &str) -> Grid {
    Grid::named(name).unwrap()
}

fn scenario(json: &str) -> Scenario {
    Scenario::from_json(json).unwrap()
}

/// Rotors this weak cannot lift the quadrotor.
fn falling() -> Scenario {
    scenario(r#"{ "plant": "quadrotor", "scale": { "rotor1": 0.2, "rotor2": 0.2 } }"#)
}

#[test]
fn every_cell_is_a_different_valid_scenario() {
    assert_eq!(Grid::all().iter().map(Grid::cells).collect::<Vec<_>>(), [54, 48, 30, 42, 12]);
    for grid in Grid::all() {
        let scenarios = (0..grid.cells()).map(|cell| grid.scenario(cell, Controller::default(), 1).unwrap());
        let valid = scenarios.inspect(|scenario| drop(Simulation::new(scenario).unwrap()));
        assert_eq!(valid.map(|scenario| scenario.to_json()).collect::<BTreeSet<_>>().len(), grid.cells());
        assert!(grid.scenario(grid.cells(), Controller::default(), 1).is_err());
        assert_eq!(grid.coarse().cells(), 9);
    }
}

#[test]
fn a_cell_runs_what_its_labels_say() {
    let cell = |name: &str, column: &str, row: &str| {
        let grid = grid(name);
        let [column, row] = [(&grid.columns, column), (&grid.rows, row)]
            .map(|(factor, label)| factor.values.iter().position(|value| value == label).unwrap());
        grid.scenario(row * grid.columns.values.len() + column, Controller::default(), 7).unwrap()
    };
    let arm = cell("arm", "-60", "25");
    assert_eq!((arm.scale["mass"], arm.snr_db, arm.seed), (0.4, Some(25.0), Some(7)));
    let chain = cell("constant-torque", "-0.025", "none");
    assert_eq!((chain.torque.unwrap().constant, chain.snr_db), (-0.025, None));
    let sine = cell("sine-torque", "500", "20").torque.unwrap();
    assert_eq!((sine.constant, sine.amplitude, sine.hz), (0.0, 0.1, 500.0));
    let quadrotor = cell("quadrotor", "40 wind", "s_shape");
    assert_eq!((quadrotor.scale["inertia"], quadrotor.wind.unwrap().speed), (1.4, 3.0));
    assert_eq!(quadrotor.reference.unwrap(), "s_shape");
}

#[test]
fn the_seed_picks_a_sign_for_each_parameter() {
    let signs = |seed| {
        let scale = grid("parameters").scenario(8, Controller::default(), seed).unwrap().scale;
        assert!(scale.len() == 6 && scale.values().all(|factor| [0.6, 1.4].contains(factor)), "{scale:?}");
        scale.values().map(|&factor| factor > 1.0).collect::<Vec<_>>()
    };
    assert_eq!(signs(3), signs(3));
    assert_eq!((0..1000).map(signs).collect::<BTreeSet<_>>().len(), 64);
}

#[test]
fn relative_errors_follow_the_papers_definition() {
    let chain = scenario(r#"{ "plant": "pendulum", "seconds": 2 }"#);
    let mut squares = [Vec::new(), Vec::new()];
    let summary = Simulation::new(&chain).unwrap().run(|sample| {
        for (half, squares) in squares.iter_mut().enumerate().filter(|_| sample.time >= 0.1) {
            let share = |i: usize| (sample.reference[i] - sample.state[i]).abs() / sample.reference[i].abs();
            squares.push(((5 * half..5 * half + 5).map(share).sum::<f64>() / 5.0).powi(2));
        }
    });
    let errors = Run::of(&chain).unwrap().errors;
    assert_eq!(errors.error, summary.rms_error);
    for (squares, found) in squares.iter().zip([errors.relative_error, errors.relative_speed_error]) {
        assert!((found.unwrap() - (squares.iter().sum::<f64>() / 190.0).sqrt()).abs() < 1e-12);
    }
    assert_eq!(Run::of(&Scenario::new("arm")).unwrap().errors.relative_error, None);
}

#[test]
fn a_diverged_run_is_never_averaged_away() {
    let [good, lost] = [Scenario::new("quadrotor"), falling()].map(|scenario| Run::of(&scenario).unwrap());
    assert!(lost.diverged && !good.diverged);

    let worse = Comparison::of(&[good, lost, good], &[good; 3]);
    assert_eq!((worse.adaptive.diverged, worse.adaptive.errors, worse.reduction), (1, None, None));
    let better = Comparison::of(&[good; 2], &[good, lost]);
    assert_eq!((better.frozen.diverged, better.frozen.errors), (1, None));
    assert!(better.reduction.unwrap().at_least);
}

#[test]
fn the_error_of_a_diverged_run_is_spread_over_its_planned_length() {
    let mut squares = 0.0;
    Simulation::new(&falling()).unwrap().run(|sample| squares += sample.error * sample.error);
    assert!((Run::of(&falling()).unwrap().errors.error - (squares / 1500.0).sqrt()).abs() < 1e-12);
}

#[test]
fn a_sweep_agrees_with_its_cells_run_alone() {
    let grid = grid("arm").coarse();
    let controllers = [AdapterKind::Offset, AdapterKind::None, AdapterKind::Offset]
        .map(|adapter| Controller::new(Recipe::Tuned, Form::Linear, adapter));
    let sweep = Sweep::new(grid.clone(), &controllers, 4..=5).unwrap();
    let runs: Vec<Run> = sweep.scenarios().map(|scenario| Run::of(&scenario).unwrap()).collect();
    assert_eq!(runs.len(), 2 * 9 * 2);
    assert!(sweep.clone().finish(runs[1..].into()).is_err());

    let results = sweep.finish(runs).unwrap();
    let cell = grid.compare(7, controllers[0], 4..=5).unwrap();
    assert_eq!(results.cells(controllers[0])[7], cell);
    let [adaptive, frozen] = [cell.adaptive, cell.frozen].map(|cell| cell.errors.unwrap().error);
    assert!((cell.reduction.unwrap().error - 100.0 * (frozen - adaptive) / frozen).abs() < 1e-9);

    let mut csv = Vec::new();
    Results::write_csv(&[results], &mut csv).unwrap();
    let row = format!("arm,tuned,linear,offset,mass_percent,0,snr_db,25,2,0,{adaptive},");
    assert!(String::from_utf8(csv).unwrap().lines().nth(8).unwrap().starts_with(&row));
}

#[test]
fn an_impossible_sweep_is_refused() {
    let refusal = |controller, seeds| Sweep::new(grid("arm"), &[controller], seeds).unwrap_err().to_string();
    assert!(refusal(Controller::default(), 0..=u64::MAX).starts_with("seeds:"));
    assert!(
        refusal(Controller::new(Recipe::Plain, Form::Bilinear, AdapterKind::None), 1..=1)
            .starts_with("form:")
    );
    assert!(Grid::named("boat").unwrap_err().to_string().contains("sine-torque"));
}
