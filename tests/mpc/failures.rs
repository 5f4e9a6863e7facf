//! Bad settings are refused, and bad data gives a safe input and a named status.

use adaptive_koopman::Random;
use adaptive_koopman::model::Form;
use adaptive_koopman::mpc::{Mpc, MpcSettings, Solver, Status};

use crate::system::{Case, UNLIMITED, assert_close, model, random_matrices};

fn every_kind() -> impl Iterator<Item = (Form, Solver)> {
    let forms = [Form::Linear, Form::Bilinear].into_iter();
    forms.flat_map(|form| [(form, Solver::Auto), (form, Solver::Clarabel)])
}

fn ordinary(form: Form, solver: Solver) -> Case {
    let random = &mut Random::new(1, 0);
    let (a, b) = random_matrices(form, 3, 2, random);
    let mut case = Case::new(model(form, &a, &b), 8, 2, random);
    case.settings.solver = solver;
    case
}

fn unstable(form: Form, solver: Solver, radius: f64, horizon: usize) -> Case {
    let a = vec![vec![0.0, radius, 0.1], vec![0.0, 0.0, 0.9]];
    let mut b = vec![vec![0.1], vec![0.2]];
    if form == Form::Bilinear {
        b.iter_mut().for_each(|row| row.extend([0.0, 0.01]));
    }
    let mut case = Case::new(model(form, &a, &b), horizon, 1, &mut Random::new(2, 0));
    case.settings.solver = solver;
    case
}

#[test]
fn an_exploding_prediction_is_named() {
    for (form, solver) in every_kind() {
        for (radius, horizon) in [(1.5, 50), (-1.5, 50), (1e10, 50)] {
            let case = unstable(form, solver, radius, horizon);
            let (mpc, report) = case.solve();
            assert_eq!(report.status.name(), "ill_conditioned", "{form:?}, {solver:?}, {radius}");
            case.assert_within_limits(mpc.input());
        }
    }
}

#[test]
fn an_unstable_model_is_solved_over_a_shorter_horizon() {
    for (form, solver) in every_kind() {
        let (_, report) = unstable(form, solver, 1.5, 15).solve();
        assert!(!report.status.is_failure(), "{form:?}, {solver:?}: {report:?}");
    }
}

#[test]
fn a_non_finite_state_or_reference_is_named_and_the_next_step_works() {
    for (form, solver) in every_kind() {
        for poison in [f64::NAN, f64::INFINITY] {
            let case = ordinary(form, solver);
            let (mut bad_state, mut bad_reference) = (case.clone(), case.clone());
            bad_state.z[2] = poison;
            bad_reference.reference[23] = poison;
            let mut mpc = case.controller();
            for bad in [bad_state, bad_reference] {
                assert_eq!(bad.solve_with(&mut mpc).status, Status::NonFiniteInput);
                case.assert_within_limits(mpc.input());
                assert_eq!(case.solve_with(&mut mpc).status, Status::Solved);
            }
        }
    }
}

#[test]
fn huge_states_never_give_an_unbounded_input() {
    for (form, solver) in every_kind() {
        for size in [1e8, 1e30, 1e154, 1e308] {
            for limits in [UNLIMITED, [-1.0, 1.0]] {
                let mut case = ordinary(form, solver);
                case.settings.state_limits[0] = limits;
                let sane = case.clone();
                case.z[1] = size;
                let (mut mpc, _) = case.solve();
                case.assert_within_limits(mpc.input());
                assert_eq!(sane.solve_with(&mut mpc).status, Status::Solved);
            }
        }
    }
}

#[test]
fn failures_follow_the_last_plan_and_then_rest() {
    let case = ordinary(Form::Linear, Solver::Auto);
    let (mut mpc, _) = case.solve();
    let planned = mpc.planned_states(case.model.dynamics(), &case.z);
    let mut moves = mpc.input().to_vec();
    for step in 1..=8 {
        assert_eq!(mpc.solve(case.model.dynamics(), &case.z, &[]).status, Status::WrongSize);
        if step % 2 == 0 {
            moves.extend(mpc.input());
        }
    }
    assert_close(&case.states(&moves), &planned, 1e-12);
    assert_eq!(mpc.input(), [0.2, 0.2]);
}

#[test]
fn another_models_matrices_are_refused() {
    let (linear, bilinear) = (ordinary(Form::Linear, Solver::Auto), ordinary(Form::Bilinear, Solver::Auto));
    let mut mpc = linear.controller();
    assert_eq!(bilinear.solve_with(&mut mpc).status, Status::WrongSize);
    assert!(mpc.planned_states(bilinear.model.dynamics(), &bilinear.z).is_empty());
}

#[test]
fn degenerate_settings_are_solved() {
    let changes: [fn(&mut MpcSettings); 6] = [
        |settings| settings.input_limits[0] = [0.7, 0.7],
        |settings| settings.input_limits.fill([-0.1, -0.1]),
        |settings| settings.input_limits.fill(UNLIMITED),
        |settings| settings.block = 1000,
        |settings| settings.state_weights.fill(0.0),
        |settings| {
            settings.state_weights.fill(0.0);
            settings.input_weights.fill(0.0);
            settings.rate_weights.fill(0.0);
        },
    ];
    for (form, solver) in every_kind() {
        for (index, change) in changes.iter().enumerate() {
            let mut case = ordinary(form, solver);
            change(&mut case.settings);
            let (mpc, report) = case.solve();
            assert_eq!(report.status, Status::Solved, "{form:?}, {solver:?}, change {index}");
            case.assert_within_limits(mpc.input());
        }
    }
}

#[test]
fn bad_settings_are_refused_by_name() {
    type Change = fn(&mut MpcSettings);
    let changes: [(&str, Change); 11] = [
        ("horizon", |settings| settings.horizon = 0),
        ("horizon", |settings| settings.horizon = usize::MAX),
        ("horizon", |settings| (settings.horizon, settings.block) = (1000, 1)),
        ("block", |settings| settings.block = 0),
        ("state_weights", |settings| settings.state_weights.push(1.0)),
        ("terminal_weight", |settings| settings.terminal_weight = f64::NAN),
        ("input_weights", |settings| settings.input_weights[1] = -1.0),
        ("rate_weights", |settings| settings.rate_weights[0] = f64::INFINITY),
        ("max_iterations", |settings| settings.max_iterations = 0),
        ("input_limits[1]", |settings| settings.input_limits[1] = [1.0, 0.0]),
        ("state_limits[2]", |settings| settings.state_limits[2] = [f64::NAN, 0.0]),
    ];
    let case = ordinary(Form::Linear, Solver::Auto);
    for (field, change) in changes {
        let mut settings = case.settings.clone();
        change(&mut settings);
        let message = Mpc::new(&case.model, settings).unwrap_err().to_string();
        assert!(message.starts_with(&format!("{field}: ")), "{message}");
    }
}

#[test]
fn retuning_keeps_the_input_and_a_refusal_changes_nothing() {
    let case = ordinary(Form::Linear, Solver::Auto);
    let (mut mpc, _) = case.solve();
    let input = mpc.input().to_vec();
    assert!(mpc.retune(&case.model, MpcSettings { horizon: 0, ..case.settings.clone() }).is_err());
    assert_eq!(mpc.settings(), &case.settings);
    mpc.retune(&case.model, MpcSettings { horizon: 3, ..case.settings.clone() }).unwrap();
    assert_eq!((mpc.input(), mpc.settings().horizon), (input.as_slice(), 3));
}
