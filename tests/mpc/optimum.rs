//! The plan is the optimum of the stated problem.

use adaptive_koopman::Random;
use adaptive_koopman::model::Form;
use adaptive_koopman::mpc::{Solver, Status};

use crate::system::{Case, assert_close, model, random_matrices};

/// Minimises one variable at a time, by the parabola through three costs. That is exact for a
/// linear model and has the same fixed points for a bilinear one.
fn descend(case: &Case, last_input: &[f64], mut plan: Vec<f64>) -> Vec<f64> {
    const PROBE: f64 = 1e-4;
    for _ in 0..2000 {
        let mut largest = 0f64;
        for index in 0..plan.len() {
            let start = plan[index];
            let [left, middle, right] = [-PROBE, 0.0, PROBE].map(|offset| {
                plan[index] = start + offset;
                case.cost(last_input, &plan)
            });
            let [lower, upper] = case.settings.input_limits[index % last_input.len()];
            plan[index] =
                (start - 0.5 * PROBE * (right - left) / (left - 2.0 * middle + right)).clamp(lower, upper);
            largest = largest.max((plan[index] - start).abs());
        }
        if largest < 1e-9 {
            return plan;
        }
    }
    panic!("coordinate descent did not converge");
}

/// Solves twice, so that the warm start and the rate against the last input are both in play.
fn check_against_descent(form: Form, solver: Solver, tolerance: f64) {
    for seed in 0..60 {
        let mut case = Case::random(form, &mut Random::new(seed, 0));
        case.settings.solver = solver;
        let mut mpc = case.controller();
        for _ in 0..2 {
            let best = descend(&case, mpc.input(), vec![0.0; case.variables()]);
            let report = case.solve_with(&mut mpc);
            assert_eq!((report.status, report.used_clarabel), (Status::Solved, solver == Solver::Clarabel));
            assert_close(mpc.input(), &best[..mpc.input().len()], tolerance);
            assert_close(
                &mpc.planned_states(case.model.dynamics(), &case.z),
                &case.states(&best),
                10.0 * tolerance,
            );
            case.reference.reverse();
        }
    }
}

#[test]
fn the_linear_plan_is_optimal() {
    check_against_descent(Form::Linear, Solver::Auto, 1e-6);
    check_against_descent(Form::Linear, Solver::Clarabel, 1e-3);
}

#[test]
fn the_bilinear_plan_is_optimal() {
    check_against_descent(Form::Bilinear, Solver::Auto, 1e-3);
    check_against_descent(Form::Bilinear, Solver::Clarabel, 1e-3);
}

/// A system whose input turns the state as strongly as it pushes it, with three moves.
fn strongly_bilinear(seed: u64) -> Case {
    let a = vec![vec![0.0, 0.9, 0.2], vec![0.05, -0.1, 0.9]];
    let b = vec![vec![0.1, 0.0, 0.15], vec![0.2, -0.15, 0.05]];
    Case::new(model(Form::Bilinear, &a, &b), 6, 2, &mut Random::new(seed, 1))
}

#[test]
fn sqp_reaches_the_optimum_of_a_brute_force_search() {
    const POINTS: usize = 31;
    for seed in 0..10 {
        let case = strongly_bilinear(seed);
        let last_input = case.controller().input().to_vec();
        let [lower, upper] = case.settings.input_limits[0];
        let level = |index: usize| lower + (upper - lower) * (index % POINTS) as f64 / (POINTS - 1) as f64;
        let grid = (0..POINTS.pow(3)).map(|i| vec![level(i), level(i / POINTS), level(i / POINTS / POINTS)]);
        let costed = grid.map(|plan| (case.cost(&last_input, &plan), plan));
        let (_, coarse) = costed.min_by(|first, second| first.0.total_cmp(&second.0)).unwrap();
        let best = descend(&case, &last_input, coarse);

        let (mpc, report) = case.solve();
        assert_eq!(report.status, Status::Solved);
        assert_close(&mpc.planned_states(case.model.dynamics(), &case.z), &case.states(&best), 1e-3);
    }
}

#[test]
fn the_iteration_cap_is_reported_and_the_next_step_carries_on() {
    let mut case = strongly_bilinear(0);
    case.settings.rate_weights = vec![0.0];
    let (converged, report) = case.solve();
    assert!(report.iterations > 2);

    case.settings.max_iterations = 1;
    let (mut mpc, report) = case.solve();
    assert_eq!((report.status, report.iterations), (Status::IterationLimit, 1));
    assert!(!report.status.is_failure());
    assert!((0..50).any(|_| case.solve_with(&mut mpc).status == Status::Solved));
    assert_close(mpc.input(), converged.input(), 1e-3);
}

#[test]
fn a_bilinear_model_with_only_the_constants_terms_gives_the_linear_input() {
    for seed in 0..20 {
        let random = &mut Random::new(seed, 2);
        let (a, mut b) = random_matrices(Form::Linear, 4, 2, random);
        let linear = Case::new(model(Form::Linear, &a, &b), 14, 3, random);
        b.iter_mut().for_each(|row| row.resize(10, 0.0));
        let bilinear = Case { model: model(Form::Bilinear, &a, &b), ..linear.clone() };
        let (mpc, report) = bilinear.solve();
        assert_eq!(report.status, Status::Solved);
        assert_close(mpc.input(), linear.solve().0.input(), 1e-10);
    }
}

/// x′ = x + 0.1·u in standardised units, asked to go to `target`.
fn integrator(form: Form, start: f64, target: f64) -> Case {
    let b = if form == Form::Linear { vec![0.1] } else { vec![0.1, 0.005] };
    let mut case = Case::new(model(form, &vec![vec![0.0, 1.0]], &vec![b]), 20, 2, &mut Random::new(0, 3));
    case.z = case.model.lifter().lift(&[start]).to_vec();
    case.reference.fill(target);
    case
}

#[test]
fn a_state_limit_binds_only_when_it_must() {
    for form in [Form::Linear, Form::Bilinear] {
        let mut case = integrator(form, 0.0, 0.5);
        let (free, _) = case.solve();
        case.settings.state_limits = vec![[-5.0, 5.0]];
        let (mpc, report) = case.solve();
        assert_eq!((mpc.input(), report.used_clarabel, report.violation), (free.input(), false, 0.0));

        for limits in [[-5.0, 0.25], [0.25, 0.25]] {
            case.settings.state_limits = vec![limits];
            let (mpc, report) = case.solve();
            assert_eq!((report.status, report.used_clarabel), (Status::Solved, false));
            assert_close(&mpc.planned_states(case.model.dynamics(), &case.z)[10..], &[0.25; 10], 2e-3);
        }
    }
}

#[test]
fn a_start_outside_a_limit_is_reported_and_left_at_full_input() {
    for form in [Form::Linear, Form::Bilinear] {
        let mut case = integrator(form, 0.8, 1.0);
        case.settings.state_limits = vec![[f64::NEG_INFINITY, 0.3]];
        let (mpc, report) = case.solve();
        let states = mpc.planned_states(case.model.dynamics(), &case.z);
        assert_eq!(report.status, Status::Solved);
        assert_close(mpc.input(), &[-0.6], 1e-5);
        assert_close(&[report.violation], &[states[0] - 0.3], 1e-6);
        assert_close(&states[19..], &[0.3], 0.01);
    }
}

#[test]
fn precision_holds_far_from_the_origin() {
    let (near, _) = integrator(Form::Linear, 0.0, 0.1).solve();
    let (far, _) = integrator(Form::Linear, 1e6, 1e6 + 0.1).solve();
    assert_close(far.input(), near.input(), 1e-7);
}

#[test]
fn both_solvers_plan_alike_under_state_limits() {
    for (form, seed) in (0..40).flat_map(|seed| [(Form::Linear, seed), (Form::Bilinear, seed)]) {
        let mut case = Case::random(form, &mut Random::new(seed, 4));
        let start = case.model.states()[0].restore(case.z[1]);
        case.settings.state_limits[0] = [start - 0.05, start + 0.05];
        let [auto, clarabel] = [Solver::Auto, Solver::Clarabel].map(|solver| {
            case.settings.solver = solver;
            let (mpc, report) = case.solve();
            assert_eq!(report.status, Status::Solved, "{form:?}, seed {seed}");
            mpc.planned_states(case.model.dynamics(), &case.z)
        });
        assert_close(&auto, &clarabel, 5e-3);
    }
}
