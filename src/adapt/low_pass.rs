//! A second-order low-pass filter on a vector.

/// Each stage has a time constant of 10 steps.
const GAIN: f64 = 1.0 / 10.0;

/// Two equal first-order stages in series, starting from zero.
#[derive(Clone, Debug)]
pub(crate) struct LowPass {
    first: Vec<f64>,
    second: Vec<f64>,
}

impl LowPass {
    pub(crate) fn new(size: usize) -> Self {
        Self { first: vec![0.0; size], second: vec![0.0; size] }
    }

    #[inline(always)]
    pub(crate) fn push(&mut self, values: &[f64]) -> &[f64] {
        for ((first, second), value) in self.first.iter_mut().zip(&mut self.second).zip(values) {
            *first += GAIN * (value - *first);
            *second += GAIN * (*first - *second);
        }
        &self.second
    }
}
