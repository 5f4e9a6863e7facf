//! Round numbers for the ends of axes.

/// The smallest of 1, 2 and 5 times a power of ten that is at least `value`.
pub(crate) fn round_up(value: f64) -> f64 {
    let decade = libm::exp10(libm::log10(value).floor());
    let fits = |factor: &f64| factor * decade >= value * (1.0 - 1e-9);
    decade * [1.0, 2.0, 5.0].into_iter().find(fits).unwrap_or(10.0)
}

/// The end of an axis that holds `value` in at most five round steps.
pub(crate) fn round_up_finely(value: f64) -> f64 {
    let step = round_up(value / 4.0);
    step * (value / step - 1e-9).ceil()
}

#[cfg(test)]
mod tests {
    #[test]
    fn values_round_up_to_one_two_or_five() {
        assert_eq!(
            [0.013, 0.2, 3.0, 51.0].map(super::round_up).map(crate::io::number::trimmed),
            ["0.02", "0.2", "5", "100"]
        );
    }
}
