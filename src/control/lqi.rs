//! LQR with integral action and anti-windup, on the linearisation of a plant's nominal equations.

use nalgebra::{DMatrix, DVector};

use super::controller::{Controller, Tuning};
use super::equations::Equations;
use super::report::{Report, Status};
use crate::error::{Error, Result};
use crate::math::{add_scaled, all_finite, inverse, lqr_gain};
use crate::plant::LqiWeights;

/// u = u_ff + v, with Δv = −K·[x − r; η; v], where η integrates the tracking error. Weighing Δv, as
/// MPC does, keeps sensor noise out of the input.
#[derive(Debug)]
pub(crate) struct Lqi {
    equations: Equations,
    /// A and B.
    linearisation: [DMatrix<f64>; 2],
    design: Design,
    limits: Vec<[f64; 2]>,
    /// The nominal input that keeps the plant on its reference.
    feedforward: Vec<f64>,
    /// [x − r; η; v]
    error: DVector<f64>,
}

#[derive(Debug)]
struct Design {
    gain: DMatrix<f64>,
    /// η′ = η + this·(x − r)
    integrand: DMatrix<f64>,
}

impl Lqi {
    /// The linearisation is the mean of those at `rests`, the plant standing still along its path. A
    /// turning chain's gravity then averages out, as it does in fact.
    pub fn new(mut equations: Equations, rests: &[Vec<f64>], tuning: Tuning<'_>) -> Result<Self> {
        let (n, m) = (equations.state_sizes().len(), equations.input_sizes().len());
        let mut linearisation = [DMatrix::zeros(n, n), DMatrix::zeros(n, m)];
        for rest in rests {
            let trim = equations.trim(rest);
            let (a, b) = equations.linearise(rest, &trim, 0.0);
            for (mean, matrix) in linearisation.iter_mut().zip([a, b]) {
                add_scaled(mean.as_mut_slice(), 1.0 / rests.len() as f64, matrix);
            }
        }
        Ok(Self {
            design: Design::new(&linearisation, &equations, tuning.lqi)?,
            limits: tuning.mpc.input_limits.clone(),
            feedforward: equations.trim(&rests[0]),
            error: DVector::zeros(n + 2 * m),
            linearisation,
            equations,
        })
    }
}

impl Design {
    fn new([a, b]: &[DMatrix<f64>; 2], equations: &Equations, weights: &LqiWeights) -> Result<Self> {
        Self::of(a, b, equations, weights).ok_or_else(|| {
            Error::invalid(
                "lqi",
                "with these weights, no feedback holds the linearised plant on its reference",
            )
        })
    }

    fn of(a: &DMatrix<f64>, b: &DMatrix<f64>, equations: &Equations, weights: &LqiWeights) -> Option<Self> {
        let (n, m) = b.shape();
        let diagonal = |values: &[f64]| DMatrix::from_diagonal(&DVector::from_column_slice(values));
        let [q, r, s] = [&weights.state_weights, &weights.input_weights, &weights.rate_weights]
            .map(|weights| diagonal(weights));

        // m inputs can hold only m errors at zero. Under plain LQR, a steady extra input d leaves the
        // error Gd. So η integrates the d that best explains the tracked error: (GᵀQG)⁻¹GᵀQ(x − r).
        let closed_loop = a - b * lqr_gain(a, b, q.clone(), &r + &s)?;
        let steady = inverse(DMatrix::identity(n, n) - closed_loop)? * b;
        let mut weighted = steady.transpose() * &q;
        let untracked = (0..n).filter(|&state| !equations.description().is_tracked(state));
        untracked.for_each(|state| weighted.column_mut(state).fill(0.0));
        let normal = &weighted * steady;
        let integrand = inverse(&normal + DMatrix::identity(m, m) * (1e-9 * normal.trace()))?
            * weighted
            * equations.step();

        // LQR on [x; η; v], with x′ = Ax + B(v + Δv). An error that has lasted for `integral_seconds`
        // costs as much again.
        let (size, seconds) = (n + 2 * m, weights.integral_seconds);
        let (mut wide_a, mut wide_b) = (DMatrix::identity(size, size), b.clone().resize(size, m, 0.0));
        wide_a.view_mut((0, 0), (n, n)).copy_from(a);
        wide_a.view_mut((0, n + m), (n, m)).copy_from(b);
        wide_a.view_mut((n, 0), (m, n)).copy_from(&integrand);
        wide_b.view_mut((n + m, 0), (m, m)).fill_diagonal(1.0);
        let mut wide_q = q.resize(size, size, 0.0);
        wide_q.view_mut((n, n), (m, m)).copy_from(&(normal / (seconds * seconds)));
        wide_q.view_mut((n + m, n + m), (m, m)).copy_from(&r);
        Some(Self { gain: lqr_gain(&wide_a, &wide_b, wide_q, s)?, integrand })
    }
}

impl Controller for Lqi {
    fn step(&mut self, measured: &[f64], reference: &[f64], input: &mut [f64]) -> Report {
        let (n, m) = (measured.len(), input.len());
        if !(all_finite(measured) && all_finite(reference)) {
            input.copy_from_slice(&self.feedforward);
            return Report { status: Status::NonFiniteInput, ..Report::default() };
        }

        // The reference starts at the next step. A parabola through three steps gives the present one.
        let now: Vec<f64> =
            (0..n).map(|i| 3.0 * (reference[i] - reference[n + i]) + reference[2 * n + i]).collect();
        self.equations.steer(&now, &reference[..n], &mut self.feedforward);
        for ((error, measured), wanted) in self.error.iter_mut().zip(measured).zip(&now) {
            *error = measured - wanted;
        }
        let feedback = &self.design.gain * &self.error;

        // Anti-windup: v is what was really applied, and η stands still while it would drive a saturated input further.
        let growth = &self.design.integrand * self.error.rows(0, n);
        let drive = -(self.design.gain.columns(n, m) * &growth);
        let mut winds_up = false;
        for (index, (input, &[lower, upper])) in input.iter_mut().zip(&self.limits).enumerate() {
            let wanted = self.feedforward[index] + self.error[n + m + index] - feedback[index];
            *input = wanted.clamp(lower, upper);
            self.error[n + m + index] = *input - self.feedforward[index];
            winds_up |= (wanted - *input) * drive[index] > 0.0;
        }
        if !winds_up {
            self.error.rows_mut(n, m).axpy(1.0, &growth, 1.0);
        }
        Report::default()
    }

    fn horizon(&self) -> usize {
        3
    }

    fn retune(&mut self, old: Tuning<'_>, new: Tuning<'_>) -> Result<()> {
        if new.lqi != old.lqi {
            self.design = Design::new(&self.linearisation, &self.equations, new.lqi)?;
        }
        self.limits.clone_from(&new.mpc.input_limits);
        Ok(())
    }
}
