//! A hyperbolic tangent without branches, so that it works on many values at once.

use std::f64::consts::LOG2_E;

use super::Packed;
use super::packed::STEP;

/// Beyond this tanh rounds to ±1.
const SATURATION: f64 = 20.0;
/// Adding 1.5·2⁵² rounds to an integer and leaves it in the low bits.
const ROUNDER: f64 = 6_755_399_441_055_744.0;
/// ln 2 in two parts; the first has enough trailing zeros for k·ln 2 to be exact.
const LN_2_HIGH: f64 = 0.693_145_751_953_125;
const LN_2_LOW: f64 = 1.428_606_820_309_417_3e-6;
/// 1/n! from n = 12 down to 0.
const EXP_SERIES: [f64; 13] = {
    let mut series = [1.0; 13];
    let mut n = 1;
    while n < 13 {
        series[12 - n] = series[13 - n] / n as f64;
        n += 1;
    }
    series
};

/// tanh x = 1 − 2/(e²ˣ + 1), with an absolute error below 1e-15.
#[inline(always)]
pub(crate) fn tanh<const N: usize>(x: Packed<N>) -> Packed<N> {
    let power = x.clamp(-SATURATION, SATURATION) * 2.0;
    let rounded = power * LOG2_E + ROUNDER;
    let k = rounded - ROUNDER;
    let rest = (power - k * LN_2_HIGH) - k * LN_2_LOW;
    let mut exp_rest = Packed::splat(EXP_SERIES[0]);
    for &term in &EXP_SERIES[1..] {
        exp_rest = exp_rest * rest + term;
    }
    Packed::splat(1.0) - Packed::splat(2.0) / (exp_rest * rounded.exp2_of_low_bits() + 1.0)
}

/// Replaces each value by its [`tanh`].
#[inline(always)]
pub(crate) fn apply_tanh(values: &mut [f64]) {
    let (blocks, rest) = values.as_chunks_mut::<STEP>();
    for block in blocks {
        *block = tanh(Packed(*block)).0;
    }
    for value in rest {
        [*value] = tanh(Packed([*value])).0;
    }
}

#[cfg(test)]
mod tests {
    fn tanh(x: f64) -> f64 {
        super::tanh(super::Packed([x])).0[0]
    }

    #[test]
    fn agrees_with_libm() {
        for step in -30_000..=30_000 {
            let x = f64::from(step) * 1e-3;
            assert!((tanh(x) - libm::tanh(x)).abs() < 1e-15, "at {x}");
        }
        assert_eq!(tanh(f64::INFINITY), 1.0);
        assert_eq!(tanh(-1e300), -1.0);
        assert!(tanh(f64::NAN).is_nan());
    }
}
