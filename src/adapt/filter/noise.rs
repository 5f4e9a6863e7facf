//! Sizes the sensor noise on one entry of z.

use super::constants::{NOISE_FAST_RATE, NOISE_RATE};

/// The fast average is ragged, so it counts only once it is this far above the slow one.
const ALARM_RATIO: f64 = 3.0;
/// With n samples the variance is taken as 1 + CAUTION/n times their mean.
const CAUTION: f64 = 5.0;

#[derive(Debug, Default)]
pub(super) struct Noise {
    last_residual: f64,
    samples: f64,
    slow: f64,
    fast: f64,
}

impl Noise {
    /// Model error is smooth, so the change between consecutive residuals is nₖ₊₁ − 2nₖ + nₖ₋₁,
    /// which has six times the noise's variance.
    #[inline(always)]
    pub(super) fn observe(&mut self, residual: f64, follows_last: bool) {
        let change = residual - std::mem::replace(&mut self.last_residual, residual);
        if follows_last {
            let variance = change * change / 6.0;
            self.samples += 1.0;
            self.slow += NOISE_RATE.max(1.0 / self.samples) * (variance - self.slow);
            self.fast += NOISE_FAST_RATE * (variance - self.fast);
        }
    }

    /// It rises at once when noise sets in, and falls slowly: too low a value is the dangerous mistake.
    #[inline(always)]
    pub(super) fn variance(&self) -> f64 {
        self.slow.max(self.fast / ALARM_RATIO) * (1.0 + CAUTION / self.samples.max(1.0))
    }
}
