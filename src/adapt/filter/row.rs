//! The Kalman filter of one row: its state is zᵢ and the coefficients θ.

use super::constants::*;
use super::noise::Noise;
use super::prior::Prior;
use super::regressors::Regressors;
use crate::math::{add_product, add_scaled, dot, update};

#[derive(Debug)]
pub(super) struct RowFilter {
    pub(super) prior: Prior,
    pub(super) noise: Noise,
    theta: Vec<f64>,
    /// The covariance in three parts: of θ, of θ with zᵢ, and of zᵢ.
    covariance: Vec<f64>,
    cross: Vec<f64>,
    variance: f64,
    /// A running mean of the standardised innovations; near zero while the model holds.
    trend: f64,
}

impl RowFilter {
    pub(super) fn new(prior: Prior) -> Self {
        let size = prior.variances.len();
        let mut covariance = vec![0.0; size * size];
        for (diagonal, variance) in covariance.iter_mut().step_by(size + 1).zip(&prior.variances) {
            *diagonal = START_SHARE * variance;
        }
        let (theta, cross) = (vec![0.0; size], vec![0.0; size]);
        Self { prior, noise: Noise::default(), theta, covariance, cross, variance: 0.0, trend: 0.0 }
    }

    pub(super) fn theta(&self) -> &[f64] {
        &self.theta
    }

    /// Takes zᵢ from one measurement, and keeps θ.
    pub(super) fn restart(&mut self) {
        self.cross.fill(0.0);
        self.variance = self.noise.variance();
    }

    /// Predicts zᵢ′ and corrects with its measurement. Returns the estimate and its variance.
    ///
    /// `disturbance` is the variance of what neither the nominal prediction nor θᵀφ can explain.
    #[inline(always)]
    pub(super) fn update(
        &mut self,
        regressors: &Regressors,
        nominal: f64,
        disturbance: f64,
        measured: f64,
    ) -> (f64, f64) {
        let phi = &regressors.values;

        // φ is measured from a moving centre, so the offset takes up the centre's move.
        self.theta[0] += dot(&self.theta, &regressors.centre_step);

        // Predict: ẑ⁻ = nominal + θᵀφ. With c = cov(θ, z), h = c + Pφ is the new c, and
        // var(ẑ⁻) = var(ẑ) + 2φᵀc + φᵀPφ + Q.
        let predicted = nominal + dot(&self.theta, phi);
        let earlier_cross = dot(phi, &self.cross);
        add_product(&mut self.cross, &self.covariance, phi);
        let uncertainty = self.variance + earlier_cross + dot(phi, &self.cross) + disturbance;

        // Correct: with the innovation ν and its variance S = var(ẑ⁻) + R, θ gains hν/S and ẑ gains
        // var(ẑ⁻)·ν/S.
        let noise = self.noise.variance();
        let (innovation, spread) = (measured - predicted, uncertainty + noise);
        add_scaled(&mut self.theta, innovation / spread, &self.cross);
        self.variance = uncertainty * noise / spread;

        // Shrink P by what was learnt, and open it again if the plant seems to have changed.
        let renewal = self.renewal(innovation / spread.sqrt());
        self.update_covariance(spread, noise, renewal, &regressors.weights);
        self.restrain(phi);
        (predicted + uncertainty / spread * innovation, self.variance)
    }

    /// Innovations that keep one sign mean that the plant has changed. Returns λ, the share of the
    /// covariance to hand back to the prior, so that learning starts afresh.
    #[inline(always)]
    fn renewal(&mut self, standardised_innovation: f64) -> f64 {
        self.trend += TREND_RATE * (standardised_innovation - self.trend);
        let chi_square = self.trend * self.trend * (2.0 - TREND_RATE) / TREND_RATE;
        (RENEWAL * (chi_square - DEAD_ZONE)).clamp(0.0, MOST_RENEWAL)
    }

    /// P ← (1 − λ)(P − hhᵀ/S) + λ·prior. Being an average, P cannot outgrow the prior, however
    /// long nothing excites the plant. The offset alone is a random walk: its regressor is always 1.
    #[inline(always)]
    fn update_covariance(&mut self, spread: f64, noise: f64, renewal: f64, weights: &[f64]) {
        // Scaling both factors of hhᵀ alike keeps P exactly symmetric.
        let root = ((1.0 - renewal) / spread).sqrt();
        self.cross.iter_mut().for_each(|entry| *entry *= root);
        let size = self.theta.len();
        for (column, &factor) in self.covariance.chunks_exact_mut(size).zip(&self.cross) {
            update(column, &self.cross, |entry, other| entry * (1.0 - renewal) - other * factor);
        }
        self.cross.iter_mut().for_each(|entry| *entry *= root * noise);

        let prior = &self.prior.variances;
        self.covariance[0] += OFFSET_DRIFT * self.prior.increment_variance + renewal * prior[0];
        for index in 1..size {
            self.covariance[index * (size + 1)] += renewal * prior[index] * weights[index];
        }
    }

    /// Lets the corrections decay towards the nominal model, and keeps them in their trust region.
    #[inline(always)]
    fn restrain(&mut self, phi: &[f64]) {
        let [offset, entries @ .., gain] = &mut self.theta[..] else { return };
        let variances = &self.prior.variances[1..];
        let distance: f64 =
            entries.iter().zip(variances).map(|(entry, variance)| entry * entry / variance).sum();
        let keep = (1.0 - DECAY_RATE).min(TRUST_RADIUS / distance.sqrt());
        entries.iter_mut().for_each(|entry| *entry *= keep);

        // The offset takes over what the gain gives up, so that the present prediction stays.
        let kept = ((1.0 - GAIN_DECAY_RATE) * *gain).clamp(GAIN_RANGE[0], GAIN_RANGE[1]);
        *offset += (*gain - kept) * phi[phi.len() - 1];
        *gain = kept;
    }

    /// Each coefficient's variance as a share of its prior.
    #[cfg(test)]
    pub(super) fn variance_shares(&self) -> impl Iterator<Item = f64> {
        let diagonal = self.covariance.iter().step_by(self.theta.len() + 1);
        diagonal.zip(&self.prior.variances).map(|(variance, prior)| variance / prior)
    }
}
