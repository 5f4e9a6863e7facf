//! The active-set method against Clarabel, on seeded random problems.

use super::interior::solve_to_tolerance;
use super::soft::SoftRows;
use super::{ActiveSet, Qp, solve_with_clarabel};
use crate::math::Random;

const CASES: u64 = 800;

/// How a family of problems is made hard.
#[derive(Clone, Copy)]
struct Family {
    /// The unconstrained optimum lies about this far out, in a box of about ±1.
    pull: f64,
    /// The units of the variables span this many decades.
    decades: f64,
    /// The share of the directions that have only the curvature `ridge`.
    deficiency: f64,
    ridge: f64,
    /// The share of the variables whose limits are equal.
    fixed: f64,
}

const PLAIN: Family = Family { pull: 0.7, decades: 0.0, deficiency: 0.0, ridge: 0.5, fixed: 0.0 };

impl Family {
    /// A problem, and the unit of each variable.
    fn draw(self, random: &mut Random) -> (Qp, Vec<f64>) {
        let size = 1 + random.below(30);
        let mut units: Vec<f64> =
            (0..size).map(|_| libm::exp10(random.uniform(-self.decades, 0.0))).collect();
        // Clarabel's tolerance is absolute for small costs, so one variable is of order 1.
        units[random.below(size)] = 1.0;
        let mut qp = Qp::new(size, 0);
        for _ in 0..size - (self.deficiency * size as f64) as usize {
            let row: Vec<f64> = units.iter().map(|unit| random.normal() / unit).collect();
            for i in 0..size {
                (0..=i).for_each(|j| qp.hessian[(i, j)] += row[i] * row[j]);
            }
        }
        for (i, unit) in units.iter().enumerate() {
            qp.hessian[(i, i)] += self.ridge / (unit * unit);
            if random.uniform(0.0, 1.0) >= self.fixed {
                // Some variables start on a bound, as after a saturated step, and some have none.
                let room = |random: &mut Random| match random.below(8) {
                    0 | 1 => 0.0,
                    2 if self.deficiency == 0.0 => f64::INFINITY,
                    _ => unit * random.uniform(0.1, 2.0),
                };
                (qp.lower[i], qp.upper[i]) = (-room(random), room(random));
            }
        }
        let optimum: Vec<f64> = units.iter().map(|unit| self.pull * unit * random.normal()).collect();
        qp.hessian.add_product(&mut qp.gradient, &optimum);
        (qp, units)
    }

    /// Checks cost and optimality on every problem, and the inputs if `well_conditioned`.
    fn check(self, seed: u64, well_conditioned: bool) {
        let mut refused = 0;
        for case in 0..CASES {
            let (qp, units) = self.draw(&mut Random::new(seed, case));
            let (mut fast, mut general) = (units.clone(), units.clone());
            assert!(solve_with_clarabel(&qp, &mut general), "case {case}");
            if !ActiveSet::like(&qp).solve(&qp, &mut fast) {
                refused += 1;
                continue;
            }
            let (cost, general_cost) = (cost(&qp, &fast), cost(&qp, &general));
            let scale = 1.0 + cost.abs();
            assert!(cost <= general_cost + 1e-9 * scale, "case {case}: {cost} > {general_cost}");
            for (i, gradient) in gradient(&qp, &fast).into_iter().enumerate() {
                assert!(qp.lower[i] <= fast[i] && fast[i] <= qp.upper[i], "case {case}");
                let projected = (fast[i] - gradient * units[i] * units[i]).clamp(qp.lower[i], qp.upper[i]);
                assert!(
                    (projected - fast[i]).abs() < 1e-7 * self.pull * units[i],
                    "case {case}: gradient {gradient}"
                );
            }
            if well_conditioned {
                assert!(solve_to_tolerance(&qp, 1e-14, &mut general), "case {case}");
                for ((fast, general), unit) in fast.iter().zip(&general).zip(&units) {
                    assert!((fast - general).abs() < 1e-6 * unit, "case {case}: {fast} and {general}");
                }
            }
        }
        assert!(refused <= if well_conditioned { 0 } else { CASES / 20 }, "{refused} were left to Clarabel");
    }
}

fn gradient(qp: &Qp, x: &[f64]) -> Vec<f64> {
    let curved = |i| x.iter().enumerate().map(|(j, x)| qp.hessian[(i, j)] * x).sum::<f64>();
    (0..x.len()).map(|i| qp.gradient[i] + curved(i)).collect()
}

fn cost(qp: &Qp, x: &[f64]) -> f64 {
    gradient(qp, x)
        .iter()
        .zip(&qp.gradient)
        .zip(x)
        .map(|((at_x, at_zero), x)| 0.5 * (at_x + at_zero) * x)
        .sum()
}

#[test]
fn solvers_agree_on_plain_problems() {
    PLAIN.check(1, true);
}

#[test]
fn solvers_agree_when_saturated() {
    Family { pull: 20.0, ..PLAIN }.check(2, true);
}

#[test]
fn solvers_agree_when_badly_scaled() {
    Family { decades: 10.0, ..PLAIN }.check(3, true);
}

#[test]
fn solvers_agree_when_nearly_singular() {
    Family { deficiency: 0.5, ridge: 1e-9, ..PLAIN }.check(4, false);
}

#[test]
fn solvers_agree_when_singular() {
    Family { deficiency: 0.5, ridge: 0.0, ..PLAIN }.check(5, false);
}

#[test]
fn solvers_agree_with_equal_limits() {
    Family { fixed: 0.4, ..PLAIN }.check(6, true);
}

#[test]
fn the_active_set_method_refuses_nan() {
    let (mut qp, mut x) = PLAIN.draw(&mut Random::new(7, 0));
    qp.gradient[0] = f64::NAN;
    assert!(!ActiveSet::like(&qp).solve(&qp, &mut x));
}

#[test]
fn a_soft_row_is_a_one_sided_quadratic() {
    // 2x² − 8x + ½·max(0, 3x − limit)²
    let mut qp = Qp::new(1, 1);
    (qp.hessian[(0, 0)], qp.gradient[0], qp.lower[0], qp.upper[0]) = (4.0, -8.0, -5.0, 5.0);
    qp.soft.set_normal(0, 1.0, &[3.0]);
    for (limit, expected) in [(3.0, 17.0 / 13.0), (9.0, 2.0)] {
        (qp.soft.lower[0], qp.soft.upper[0]) = (f64::NEG_INFINITY, limit);
        let (mut fast, mut general) = ([0.0], [0.0]);
        assert!(ActiveSet::like(&qp).solve(&qp, &mut fast) && solve_with_clarabel(&qp, &mut general));
        assert!((fast[0] - expected).abs() < 1e-12 && (general[0] - expected).abs() < 1e-6, "{fast:?}");
    }
}

/// Rows with one limit, two, or two equal ones; some repeat the row before.
fn check_soft_rows(seed: u64, stiffness: f64, tolerance: f64) {
    for case in 0..CASES / 4 {
        let random = &mut Random::new(seed, case);
        let (mut qp, mut fast) = PLAIN.draw(random);
        let (mut general, mut normal) = (fast.clone(), vec![1.0]);
        qp.soft = SoftRows::new(fast.len(), random.below(40));
        for row in 0..qp.soft.count() {
            if random.below(6) > 0 {
                normal = (0..=random.below(fast.len())).map(|_| random.normal()).collect();
            }
            qp.soft.set_normal(row, stiffness, &normal);
            let upper = stiffness * (0.3 + 0.3 * random.normal());
            let width = [0.0, 0.5, 1.0, f64::INFINITY, f64::INFINITY][random.below(5)];
            (qp.soft.lower[row], qp.soft.upper[row]) = (upper - stiffness * width, upper);
        }
        assert!(ActiveSet::like(&qp).solve(&qp, &mut fast), "case {case}");
        assert!(solve_to_tolerance(&qp, 1e-14, &mut general), "case {case}");
        let distance = fast.iter().zip(&general).map(|(fast, general)| (fast - general).abs());
        assert!(
            distance.clone().fold(0.0, f64::max) < tolerance,
            "case {case}: {:?}",
            distance.reduce(f64::max)
        );
    }
}

#[test]
fn solvers_agree_with_soft_rows() {
    check_soft_rows(8, 30.0, 1e-5);
}

#[test]
fn solvers_agree_with_stiff_rows() {
    check_soft_rows(9, 1e3, 1e-3);
}
