//! A second-order low-pass filter on a vector.

/// Two equal first-order stages in series, starting from zero.
#[derive(Clone, Debug)]
pub(crate) struct LowPass {
    gain: f64,
    first: Vec<f64>,
    second: Vec<f64>,
}

impl LowPass {
    /// Each stage has a time constant of `steps`.
    pub(crate) fn new(size: usize, steps: f64) -> Self {
        Self { gain: 1.0 / steps, first: vec![0.0; size], second: vec![0.0; size] }
    }

    #[inline(always)]
    pub(crate) fn push(&mut self, values: &[f64]) -> &[f64] {
        for ((first, second), value) in self.first.iter_mut().zip(&mut self.second).zip(values) {
            *first += self.gain * (value - *first);
            *second += self.gain * (*first - *second);
        }
        &self.second
    }
}
