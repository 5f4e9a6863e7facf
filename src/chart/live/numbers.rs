//! Numbers as people like to read them.

use crate::math::significant;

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

/// At most three significant digits, with no trailing zeros and a true minus sign.
pub(crate) fn trimmed(value: f64) -> String {
    let rounded = significant(value, 3);
    let text = match rounded.abs() {
        0.0 => "0".into(),
        1e-3..1e5 => format!("{rounded}"),
        _ => format!("{rounded:e}"),
    };
    text.replace('-', "−")
}

/// A length or an angle that keeps its width as it changes.
pub(crate) fn measure(value: f64, unit: &str) -> String {
    match (unit, value) {
        ("m", ..0.9995) => format!("{:.1} cm", 100.0 * value),
        (_, ..0.1) => format!("{value:.3} {unit}"),
        (_, ..10.0) => format!("{value:.2} {unit}"),
        _ => format!("{value:.1} {unit}"),
    }
}

#[cfg(test)]
mod tests {
    use super::{measure, round_up, trimmed};

    #[test]
    fn numbers_are_rounded_for_reading() {
        assert_eq!([0.013, 0.2, 3.0, 51.0].map(round_up).map(trimmed), ["0.02", "0.2", "5", "100"]);
        assert_eq!([-0.0, 0.1 + 0.2, -1234.0, 1e-5].map(trimmed), ["0", "0.3", "−1230", "1e−5"]);
        assert_eq!([measure(0.123, "m"), measure(0.9999, "m")], ["12.3 cm", "1.00 m"]);
    }
}
