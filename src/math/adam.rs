//! The Adam optimiser (Kingma and Ba, 2015).

use std::ops::Range;

use super::Packed;
use super::packed::STEP;

/// Adam's constants, and the order of its arithmetic. Saved runs depend on the rounding of the one,
/// and the shipped models on that of the other.
#[derive(Clone, Copy, Debug)]
pub(crate) enum AdamVariant {
    /// Their Algorithm 1, with its usual constants.
    Textbook,
    /// Their cheaper order, which folds both bias corrections into the rate, with a shorter memory.
    Folded,
}

impl AdamVariant {
    /// β₁, β₂ and ε
    #[inline(always)]
    fn constants(self) -> [f64; 3] {
        match self {
            Self::Textbook => [0.9, 0.999, 1e-8],
            Self::Folded => [0.9, 0.99, 1e-10],
        }
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Adam {
    variant: AdamVariant,
    /// m and v: the running mean and mean square of each entry of the gradient.
    mean: Vec<f64>,
    square: Vec<f64>,
    /// β₁ᵗ and β₂ᵗ
    powers: [f64; 2],
}

impl Adam {
    pub fn new(variant: AdamVariant, parameters: usize) -> Self {
        Self { variant, mean: vec![0.0; parameters], square: vec![0.0; parameters], powers: [1.0; 2] }
    }

    /// Forgets every step.
    #[inline(always)]
    pub fn restart(&mut self) {
        self.mean.fill(0.0);
        self.square.fill(0.0);
        self.powers = [1.0; 2];
    }

    /// θ ← θ − rate·m̂/(√v̂ + ε), with m̂ = m/(1 − β₁ᵗ) and v̂ = v/(1 − β₂ᵗ).
    #[cfg_attr(not(target_arch = "wasm32"), inline(always))]
    pub fn step(&mut self, parameters: &mut [f64], gradient: &[f64], rate: f64) {
        assert!(parameters.len() == self.mean.len() && gradient.len() == self.mean.len());
        let [beta1, beta2, _] = self.variant.constants();
        self.powers = [self.powers[0] * beta1, self.powers[1] * beta2];
        let in_blocks = parameters.len() / STEP * STEP;
        self.step_part::<STEP>(0..in_blocks, parameters, gradient, rate);
        self.step_part::<1>(in_blocks..parameters.len(), parameters, gradient, rate);
    }

    /// Steps the parameters in `part`, `N` at a time.
    #[inline(always)]
    fn step_part<const N: usize>(
        &mut self,
        part: Range<usize>,
        parameters: &mut [f64],
        gradient: &[f64],
        rate: f64,
    ) {
        let [beta1, beta2, epsilon] = self.variant.constants();
        let (mean_share, square_share) = (1.0 - self.powers[0], 1.0 - self.powers[1]);
        let (parameters, _) = parameters[part.clone()].as_chunks_mut::<N>();
        let (gradient, _) = gradient[part.clone()].as_chunks();
        let (means, _) = self.mean[part.clone()].as_chunks_mut();
        let (squares, _) = self.square[part].as_chunks_mut();
        let entries = parameters.iter_mut().zip(gradient).zip(means.iter_mut().zip(squares));
        match self.variant {
            AdamVariant::Textbook => {
                let (rate, unbias) = (rate / mean_share, 1.0 / square_share);
                for ((parameter, &gradient), (mean, square)) in entries {
                    let g = Packed(gradient);
                    let m = Packed(*mean) * beta1 + g * (1.0 - beta1);
                    let v = Packed(*square) * beta2 + g * (1.0 - beta2) * g;
                    let theta = Packed(*parameter) - m * rate / ((v * unbias).sqrt() + epsilon);
                    (*parameter, *mean, *square) = (theta.0, m.0, v.0);
                }
            }
            AdamVariant::Folded => {
                let rate = rate * square_share.sqrt() / mean_share;
                for ((parameter, &gradient), (mean, square)) in entries {
                    let (g, mut m, mut v) = (Packed(gradient), Packed(*mean), Packed(*square));
                    m += (g - m) * (1.0 - beta1);
                    v += (g * g - v) * (1.0 - beta2);
                    let theta = Packed(*parameter) - m * rate / (v.sqrt() + epsilon);
                    (*parameter, *mean, *square) = (theta.0, m.0, v.0);
                }
            }
        }
    }
}
