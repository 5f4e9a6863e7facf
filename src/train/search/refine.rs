//! Fits an ARX model to many steps at once, by Levenberg–Marquardt.
//!
//! Noise on the states biases a one-step fit. Run forward on its own predictions, a model has no
//! such bias. The loss is Σ log MSE over the states, so that none outweighs another.

use std::ops::Range;

use nalgebra::{Cholesky, DMatrix, DVector};

use super::arx::Arx;
use super::folds::Part;
use super::layout::Layout;
use super::pace::pause;
use super::stability::Stability;
use crate::math::{LANES, Symmetric, add_scaled, dot, product, vectorised, write_product};
use crate::model::push_sample;
use crate::train::samples::Samples;

const ITERATIONS: usize = 10;
/// An iteration that gains less than this in a state's log MSE is the last.
const SETTLED: f64 = 2e-3;
/// The dampings that an iteration tries in turn, each ten times the last.
const ATTEMPTS: usize = 7;
/// The multiplications that one kind of window may cost an iteration.
const BUDGET: usize = 30_000_000;
/// A model that can afford too few windows would only be fitted to those.
const WINDOWS: Range<usize> = 100..400;
const LONG_STEPS: usize = 1000;
const LONG_WEIGHT: f64 = 0.5;
/// Neighbouring steps have nearly the same error, so one in this many counts.
const SPACING: usize = 4;
/// Rows of the Jacobian that are folded into JᵀJ at a time.
const BLOCK: usize = 64;
/// Keeps the logarithm of an exact state's error finite.
const LEAST_ERROR: f64 = 1e-16;

/// Windows of one kind, and their weight in the loss.
pub(super) struct Windows {
    rows: Vec<Range<usize>>,
    weight: f64,
}

impl Windows {
    /// Windows of `steps` steps and long ones, or `None` for a model too large to refine.
    pub fn of(layout: Layout, part: &Part, steps: usize) -> Option<[Self; 2]> {
        let (n, lead) = (layout.states, layout.lags.reach());
        let unknowns = n * layout.regressors();
        let per_step =
            n as u64 * unknowns as u64 * (n * layout.lags.states + unknowns / (2 * SPACING)) as u64;
        let count = ((BUDGET as u64 / per_step) as usize / steps).min(WINDOWS.end);
        let short = part.starts(lead, steps).spread(count).into_iter().map(|start| start..start + steps);
        (count >= WINDOWS.start).then(|| {
            [
                Self { rows: short.collect(), weight: 1.0 },
                Self { rows: part.long_windows(lead, LONG_STEPS, 3, count * steps), weight: LONG_WEIGHT },
            ]
        })
    }

    /// Each state's sum of squared errors. `coefficients` is Dᵀ.
    fn squares(&self, layout: Layout, coefficients: &[f64], samples: &Samples) -> Vec<f64> {
        let mut sums = vec![LEAST_ERROR; layout.states];
        self.simulate(layout, coefficients, samples, |_, _, errors| {
            sums.iter_mut().zip(errors).for_each(|(sum, error)| *sum += error * error);
        });
        sums
    }

    /// Calls `visit` at each step with whether it is a window's first, its regressor, and the errors
    /// after it if they count.
    #[inline(always)]
    fn simulate(
        &self,
        layout: Layout,
        coefficients: &[f64],
        samples: &Samples,
        mut visit: impl FnMut(bool, &[f64], &[f64]),
    ) {
        let (n, lifted) = (layout.states, layout.lifted());
        let (mut regressor, mut next, mut errors) =
            (vec![0.0; layout.regressors()], vec![0.0; n], vec![0.0; n]);
        for window in &self.rows {
            layout.read(samples, window.start, &mut regressor[..lifted]);
            for row in window.clone() {
                regressor[lifted..].copy_from_slice(samples.input(row));
                for (state, coefficients) in coefficients.chunks_exact(regressor.len()).enumerate() {
                    next[state] = regressor[1 + state] + dot(coefficients, &regressor);
                    errors[state] = next[state] - samples.state(row + 1)[state];
                }
                let counts = (window.end - 1 - row) % SPACING == 0;
                visit(row == window.start, &regressor, if counts { &errors } else { &[] });
                push_sample(&mut regressor[1..layout.past_states().end], &next);
                push_sample(&mut regressor[layout.past_inputs()], samples.input(row));
            }
        }
    }
}

/// JᵀWJ and JᵀWe, where J is the Jacobian of the errors e with respect to Dᵀ.
struct NormalEquations {
    curvature: Symmetric,
    gradient: Vec<f64>,
}

impl NormalEquations {
    fn new(arx: &Arx, kinds: &[Windows], samples: &Samples) -> Self {
        let unknowns = arx.change.len();
        let mut equations = Self {
            curvature: Symmetric::zeros(unknowns),
            gradient: vec![0.0; unknowns.next_multiple_of(LANES)],
        };
        for windows in kinds {
            vectorised(
                #[inline(always)]
                || equations.add(arx, windows, samples),
            );
        }
        equations.gradient.truncate(unknowns);
        equations
    }

    #[inline(always)]
    fn add(&mut self, arx: &Arx, windows: &Windows, samples: &Samples) {
        let (layout, transposed) = (arx.layout, arx.change.transpose());
        let (coefficients, width, stride) = (transposed.as_slice(), layout.regressors(), self.gradient.len());
        let squares = windows.squares(layout, coefficients, samples);
        // ∂x/∂Dᵀ for the present and the past states, newest first.
        let remembered = layout.states * layout.lags.states;
        let (mut sensitivities, mut next) =
            (vec![0.0; remembered * stride], vec![0.0; layout.states * stride]);
        let (mut rows, mut weights) = (Vec::new(), Vec::new());
        windows.simulate(
            layout,
            coefficients,
            samples,
            #[inline(always)]
            |is_first, regressor, errors| {
                if is_first {
                    sensitivities.fill(0.0);
                }
                // ∂xᵢ′ = ∂xᵢ + Σⱼ Dᵢⱼ·∂rⱼ, plus r itself in the place of row i of D.
                for (state, next) in next.chunks_exact_mut(stride).enumerate() {
                    write_product(next, &sensitivities, &coefficients[state * width + 1..][..remembered]);
                    add_scaled(next, 1.0, &sensitivities[state * stride..][..stride]);
                    add_scaled(&mut next[state * width..][..width], 1.0, regressor);
                }
                push_sample(&mut sensitivities, &next);
                for ((row, error), squares) in next.chunks_exact(stride).zip(errors).zip(&squares) {
                    add_scaled(&mut self.gradient, windows.weight / squares * error, row);
                    rows.extend_from_slice(row);
                    weights.push(windows.weight / squares);
                }
                if weights.len() >= BLOCK {
                    self.curvature.add_outer_products(&rows, stride, coefficients.len(), &weights);
                    rows.clear();
                    weights.clear();
                }
            },
        );
        self.curvature.add_outer_products(&rows, stride, coefficients.len(), &weights);
    }

    /// The curvature, with each row of D damped in proportion to the regressors' Gram matrix.
    fn damped(&self, gram: &DMatrix<f64>, damping: f64) -> DMatrix<f64> {
        let (unknowns, width) = (self.gradient.len(), gram.nrows());
        let mut matrix = DMatrix::from_fn(unknowns, unknowns, |row, column| self.curvature[(row, column)]);
        for first in (0..unknowns).step_by(width) {
            let mut block = matrix.view_mut((first, first), (width, width));
            let size = block.trace() / gram.trace();
            block += gram * (damping * size);
            (0..width).for_each(|index| block[(index, index)] += 1e-13 * size);
        }
        matrix
    }
}

fn loss(layout: Layout, change: &DMatrix<f64>, kinds: &[Windows], samples: &Samples) -> f64 {
    let transposed = change.transpose();
    let of_kind = |windows: &Windows| {
        let squares = windows.squares(layout, transposed.as_slice(), samples);
        windows.weight * squares.into_iter().map(libm::log).sum::<f64>()
    };
    kinds.iter().map(of_kind).sum::<f64>() / layout.states as f64
}

/// Improves a stable model on these windows, and keeps it stable.
pub(super) async fn refined(mut arx: Arx, kinds: &[Windows], samples: &Samples) -> Arx {
    let (layout, gram) = (arx.layout, product(&arx.root.transpose(), &arx.root));
    let stability = Stability::new(layout, samples);
    let (mut least, mut damping) = (loss(layout, &arx.change, kinds, samples), 1e-2);
    for _ in 0..ITERATIONS {
        pause().await;
        let equations = NormalEquations::new(&arx, kinds, samples);
        let attempt = |damping: f64| {
            let factor = Cholesky::new(equations.damped(&gram, damping))?;
            let solve = |gradient: &[f64]| {
                let solution = factor.solve(&DVector::from_column_slice(gradient));
                DMatrix::from_row_slice(layout.states, layout.regressors(), solution.as_slice())
            };
            let stepped = &arx.change - solve(&equations.gradient);
            let change = stability.project(stepped, |gradient| solve(gradient.transpose().as_slice()))?;
            let loss = loss(layout, &change, kinds, samples);
            (loss < least).then_some((change, loss, damping))
        };
        let dampings = std::iter::successors(Some(damping), |damping| Some(damping * 10.0));
        let Some((change, loss, used)) = dampings.take(ATTEMPTS).find_map(attempt) else { break };
        let gain = least - loss;
        (arx.change, least, damping) = (change, loss, used / 10.0);
        if gain < SETTLED {
            break;
        }
    }
    arx
}
