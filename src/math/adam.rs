//! The Adam optimiser (Kingma and Ba, 2015).

/// Adam's constants, and the order of its arithmetic. Saved runs depend on the rounding of the one,
/// and the shipped models on that of the other.
#[derive(Clone, Copy, Debug)]
pub(crate) enum AdamVariant {
    /// Their Algorithm 1, with its usual constants.
    Textbook,
    /// Their cheaper order, which folds both bias corrections into the rate, with a shorter memory.
    Folded,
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
    #[inline(always)]
    pub fn step(&mut self, parameters: &mut [f64], gradient: &[f64], rate: f64) {
        assert!(parameters.len() == self.mean.len() && gradient.len() == self.mean.len());
        let (beta1, beta2, epsilon) = match self.variant {
            AdamVariant::Textbook => (0.9, 0.999, 1e-8),
            AdamVariant::Folded => (0.9, 0.99, 1e-10),
        };
        self.powers = [self.powers[0] * beta1, self.powers[1] * beta2];
        let [mean_share, square_share] = self.powers.map(|power| 1.0 - power);
        let entries = parameters.iter_mut().zip(gradient).zip(self.mean.iter_mut().zip(&mut self.square));
        match self.variant {
            AdamVariant::Textbook => {
                let (rate, unbias) = (rate / mean_share, 1.0 / square_share);
                for ((parameter, gradient), (mean, square)) in entries {
                    *mean = beta1 * *mean + (1.0 - beta1) * gradient;
                    *square = beta2 * *square + (1.0 - beta2) * gradient * gradient;
                    *parameter -= rate * *mean / ((*square * unbias).sqrt() + epsilon);
                }
            }
            AdamVariant::Folded => {
                let rate = rate * square_share.sqrt() / mean_share;
                for ((parameter, gradient), (mean, square)) in entries {
                    *mean += (1.0 - beta1) * (gradient - *mean);
                    *square += (1.0 - beta2) * (gradient * gradient - *square);
                    *parameter -= rate * *mean / (square.sqrt() + epsilon);
                }
            }
        }
    }
}
