//! The fast solver: a primal active-set method for bounds and soft rows.
//!
//! It starts from x = 0, which is the previous plan, and holds the variables that are on a bound
//! there. That is the warm start. The cost is quadratic for as long as no row passes a limit, and
//! a row that does adds nnᵀ to the Hessian, so rows never make the tableau larger.

use super::program::Qp;
use super::soft::Side;
use super::tableau::Tableau;
use crate::math::vectorised;

/// A held variable is freed when its gradient passes this share of the terms that sum to it.
const RELEASE_TOLERANCE: f64 = 1e-13;
/// An answer is accepted when no entry of the gradient that could be followed passes this share of its terms.
const OPTIMALITY_TOLERANCE: f64 = 1e-10;
/// Each further search starts from the last answer and its exact gradient, which refines it.
const MAX_SEARCHES: usize = 3;
/// Guards against cycling.
const MAX_CHANGES_PER_LIMIT: usize = 10;

/// What ends a step early.
#[derive(Clone, Copy)]
enum Obstacle {
    /// A variable meets this bound.
    Bound(usize, f64),
    /// A row crosses a limit, to this side.
    Row(usize, Side),
}

/// The solver's workspace.
#[derive(Clone, Debug)]
pub(in crate::control::mpc) struct ActiveSet {
    tableau: Tableau,
    /// Hx + g + Nᵀ(excess over the limits)
    gradient: Vec<f64>,
    /// √Hᵢᵢ, which makes the tolerances independent of the variables' units.
    units: Vec<f64>,
    /// The size of the gradient's terms that do not grow with x.
    offsets: Vec<f64>,
    /// The step being taken is −length·direction.
    direction: Vec<f64>,
    /// N·x, N·direction, and where each row is.
    values: Vec<f64>,
    rates: Vec<f64>,
    sides: Vec<Side>,
}

impl ActiveSet {
    /// For programs of the size of `qp`.
    pub fn like(qp: &Qp) -> Self {
        let (variables, rows) = (vec![0.0; qp.gradient.len()], vec![0.0; qp.soft.count()]);
        Self {
            tableau: Tableau::new(variables.len()),
            gradient: variables.clone(),
            units: variables.clone(),
            offsets: variables.clone(),
            direction: variables,
            sides: vec![Side::Within; rows.len()],
            values: rows.clone(),
            rates: rows,
        }
    }

    /// Returns whether `x` meets the optimality conditions. It is within the bounds either way.
    pub fn solve(&mut self, qp: &Qp, x: &mut [f64]) -> bool {
        vectorised(
            #[inline(always)]
            || {
                x.fill(0.0);
                self.gradient.copy_from_slice(&qp.gradient);
                self.values.fill(0.0);
                self.find_sides(qp);
                self.add_rows_to_gradient(qp);
                for _ in 0..MAX_SEARCHES {
                    self.search(qp, x);

                    // The tableau gathers rounding, so the answer is judged on the program itself.
                    self.write_smooth_gradient(qp, x);
                    qp.soft.write_values(x, &mut self.values);
                    self.find_sides(qp);
                    self.add_rows_to_gradient(qp);
                    if self.is_optimal(qp, x) {
                        return true;
                    }
                }
                false
            },
        )
    }

    /// Whether the last answer passes the limit of any soft row.
    pub fn passes_a_limit(&self) -> bool {
        self.sides.iter().any(|&side| side != Side::Within)
    }

    #[inline(always)]
    fn search(&mut self, qp: &Qp, x: &mut [f64]) {
        // Most programs meet no limit. They need only the Newton step −H⁻¹g, and not the whole tableau.
        if x.iter().enumerate().all(|(i, &x)| qp.is_inside(i, x)) && !self.passes_a_limit() {
            self.build_tableau(qp, x, true);
            if self.newton_step_is_clear(qp, x) {
                self.take_step(qp, x, 1.0);
                return;
            }
        }
        self.build_tableau(qp, x, false);

        // Step towards the minimum over the free variables, x_F − H_FF⁻¹g_F, as far as the first
        // obstacle, and change the tableau for it. At that minimum, free a variable whose multiplier
        // has the wrong sign. With neither to do, x is optimal.
        for _ in 0..MAX_CHANGES_PER_LIMIT * (x.len() + self.sides.len()) {
            let (length, obstacle) = self.ratio_test(qp, x);
            self.take_step(qp, x, length);
            match obstacle {
                Some(Obstacle::Bound(variable, bound)) => {
                    x[variable] = bound;
                    self.tableau.sweep(variable);
                }
                Some(Obstacle::Row(row, side)) => self.cross(qp, x, row, side),
                None => match self.best_release(qp, x) {
                    Some(variable) => self.tableau.sweep(variable),
                    None => return,
                },
            }
        }
    }

    /// Builds the tableau with every variable free that touches no bound.
    #[cfg_attr(not(target_arch = "wasm32"), inline(always))]
    fn build_tableau(&mut self, qp: &Qp, x: &[f64], step_only: bool) {
        self.tableau.reset(&qp.hessian);
        self.tableau.vector.copy_from_slice(&self.gradient);
        for row in (0..self.sides.len()).filter(|&row| self.sides[row] != Side::Within) {
            self.tableau.change_hessian(1.0, qp.soft.normal(row));
        }
        for (i, &x) in x.iter().enumerate() {
            if qp.is_inside(i, x) && self.tableau.can_free(&qp.hessian, i) {
                self.tableau.sweep_below(i, if step_only { i } else { 0 });
            }
        }
    }

    #[inline(always)]
    fn newton_step_is_clear(&mut self, qp: &Qp, x: &[f64]) -> bool {
        let Tableau { vector, free, .. } = &self.tableau;
        (0..x.len()).all(|i| free[i] && qp.is_inside(i, x[i] - vector[i]))
            && self.ratio_test(qp, x).1.is_none()
    }

    /// The longest step, up to 1, before a free variable meets a bound or a row crosses a limit.
    #[inline(always)]
    fn ratio_test(&mut self, qp: &Qp, x: &[f64]) -> (f64, Option<Obstacle>) {
        let Tableau { vector, free, .. } = &self.tableau;
        let (mut length, mut obstacle) = (1.0, None);
        for i in 0..x.len() {
            self.direction[i] = if free[i] { vector[i] } else { 0.0 };
            let target = x[i] - length * vector[i];
            if free[i] & ((target < qp.lower[i]) | (target > qp.upper[i])) {
                let bound = if target < qp.lower[i] { qp.lower[i] } else { qp.upper[i] };
                (length, obstacle) = ((x[i] - bound) / vector[i], Some(Obstacle::Bound(i, bound)));
            }
        }
        qp.soft.write_values(&self.direction, &mut self.rates);
        for (row, ((&value, &rate), &side)) in
            self.values.iter().zip(&self.rates).zip(&self.sides).enumerate()
        {
            let (target, lower, upper) = (value - length * rate, qp.soft.lower[row], qp.soft.upper[row]);
            let (limit, next) = match side {
                Side::Within if target > upper && rate < 0.0 => (upper, Side::Above),
                Side::Within if target < lower && rate > 0.0 => (lower, Side::Below),
                Side::Above if target < upper && rate > 0.0 => (upper, Side::Within),
                Side::Below if target > lower && rate < 0.0 => (lower, Side::Within),
                _ => continue,
            };
            (length, obstacle) = (((value - limit) / rate).max(0.0), Some(Obstacle::Row(row, next)));
        }
        (length, obstacle)
    }

    /// What is left of the Newton step stays in the tableau.
    #[inline(always)]
    fn take_step(&mut self, qp: &Qp, x: &mut [f64], length: f64) {
        for (i, (x, direction)) in x.iter_mut().zip(&self.direction).enumerate() {
            *x = within(*x - length * direction, qp.lower[i], qp.upper[i]);
            self.tableau.vector[i] -= length * direction;
        }
        for (value, rate) in self.values.iter_mut().zip(&self.rates) {
            *value -= length * rate;
        }
    }

    /// On its limit a row adds nothing to the gradient, so crossing changes only the Hessian.
    #[inline(always)]
    fn cross(&mut self, qp: &Qp, x: &[f64], row: usize, side: Side) {
        self.sides[row] = side;
        if !self.tableau.change_hessian(if side == Side::Within { -1.0 } else { 1.0 }, qp.soft.normal(row)) {
            self.start_afresh(qp, x);
        }
    }

    #[cold]
    fn start_afresh(&mut self, qp: &Qp, x: &[f64]) {
        self.write_smooth_gradient(qp, x);
        self.add_rows_to_gradient(qp);
        self.build_tableau(qp, x, false);
    }

    /// The held variable whose multiplier has the wrong sign and promises the largest decrease.
    #[inline(always)]
    fn best_release(&self, qp: &Qp, x: &[f64]) -> Option<usize> {
        let reach = self.reach(x);
        let (mut largest, mut best) = (0.0, None);
        for (i, &gradient) in self.tableau.vector.iter().enumerate() {
            if !self.tableau.free[i]
                && qp.can_descend(i, x[i], gradient)
                && gradient.abs() > RELEASE_TOLERANCE * self.gradient_terms(i, reach)
                && self.tableau.can_free(&qp.hessian, i)
            {
                // Freeing it lowers the cost by gᵢ²/2hᵢ, where hᵢ is the curvature left along it.
                let decrease = gradient * gradient / self.tableau.pivot(i);
                if decrease > largest {
                    (largest, best) = (decrease, Some(i));
                }
            }
        }
        best
    }

    /// Hx + g
    #[inline(always)]
    fn write_smooth_gradient(&mut self, qp: &Qp, x: &[f64]) {
        self.gradient.copy_from_slice(&qp.gradient);
        qp.hessian.add_product(&mut self.gradient, x);
    }

    #[inline(always)]
    fn find_sides(&mut self, qp: &Qp) {
        for (row, (side, &value)) in self.sides.iter_mut().zip(&self.values).enumerate() {
            *side = qp.soft.side(row, value);
        }
    }

    /// Adds n·(nᵀx − limit) for each row that is past a limit, and sizes the gradient's terms.
    #[inline(always)]
    fn add_rows_to_gradient(&mut self, qp: &Qp) {
        for (i, (unit, offset)) in self.units.iter_mut().zip(&mut self.offsets).enumerate() {
            (*unit, *offset) = (qp.hessian[(i, i)], qp.gradient[i].abs());
        }
        for (row, (&side, value)) in self.sides.iter().zip(&self.values).enumerate() {
            let Some(limit) = qp.soft.limit(row, side) else { continue };
            for (i, entry) in qp.soft.normal(row).enumerate() {
                self.gradient[i] += entry * (value - limit);
                self.units[i] += entry * entry;
                self.offsets[i] += (entry * limit).abs();
            }
        }
        self.units.iter_mut().for_each(|unit| *unit = unit.sqrt());
    }

    /// The Karush–Kuhn–Tucker conditions, on the gradient of the program itself: each variable is
    /// stationary or pressed against a bound.
    #[inline(always)]
    fn is_optimal(&self, qp: &Qp, x: &[f64]) -> bool {
        let reach = self.reach(x);
        self.gradient.iter().enumerate().all(|(i, &gradient)| {
            let stationary = gradient.abs() <= OPTIMALITY_TOLERANCE * self.gradient_terms(i, reach);
            gradient.is_finite() && (stationary || !qp.can_descend(i, x[i], gradient))
        })
    }

    /// Σⱼ √Hⱼⱼ·|xⱼ|
    #[inline(always)]
    fn reach(&self, x: &[f64]) -> f64 {
        self.units.iter().zip(x).map(|(unit, x)| unit * x.abs()).sum()
    }

    /// A bound on |gᵢ| + Σⱼ |Hᵢⱼxⱼ|, against which rounding in entry i of the gradient is judged.
    #[inline(always)]
    fn gradient_terms(&self, i: usize, reach: f64) -> f64 {
        self.offsets[i] + self.units[i] * reach
    }
}

/// Clamps in two instructions, and takes NaN to the lower bound.
#[inline(always)]
fn within(value: f64, lower: f64, upper: f64) -> f64 {
    let value = if value > lower { value } else { lower };
    if value < upper { value } else { upper }
}
