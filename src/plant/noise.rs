//! Where noise enters the loop.

use serde::{Deserialize, Serialize};

use super::description::Description;
use crate::math::Random;

/// What a scenario's `snr_db` disturbs. Below, σ = 10^(−SNR/20) and n is a standard normal draw.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum Noise {
    /// Each measurement gains s·σ·n, where s is the state's noise scale. The plant is not touched.
    #[default]
    Sensor,
    /// Each state's change over a step is multiplied by 1 + σ·n. Measurements are exact.
    Rate,
    /// Each velocity gains σ·n, in its own unit, at every step. Measurements are exact.
    Velocity,
}

impl Noise {
    /// Turns the true state into a measurement.
    pub(crate) fn measure(self, snr_db: f64, plant: &Description, state: &mut [f64], random: &mut Random) {
        if self == Self::Sensor {
            let sigma = sigma(snr_db);
            for (value, state) in state.iter_mut().zip(&plant.states) {
                *value += sigma * state.noise_scale * random.normal();
            }
        }
    }

    /// Disturbs a step that took the plant from `before` to `state`.
    pub(crate) fn disturb(
        self,
        snr_db: f64,
        plant: &Description,
        before: &[f64],
        state: &mut [f64],
        random: &mut Random,
    ) {
        match self {
            Self::Sensor => {}
            Self::Rate => {
                let sigma = sigma(snr_db);
                for (value, before) in state.iter_mut().zip(before) {
                    *value += (*value - before) * sigma * random.normal();
                }
            }
            Self::Velocity => {
                let sigma = sigma(snr_db);
                let velocities = (0..state.len()).filter(|&index| !plant.is_position(index));
                velocities.for_each(|index| state[index] += sigma * random.normal());
            }
        }
    }
}

fn sigma(snr_db: f64) -> f64 {
    libm::exp10(-snr_db / 20.0)
}
