//! Numbers as people read them, in charts, tables and messages.

/// `value` rounded to so many significant digits.
pub(crate) fn significant(value: f64, digits: usize) -> f64 {
    format!("{value:.*e}", digits - 1).parse().unwrap_or(value)
}

/// `value` to `digits` significant digits, with a true minus sign. Whole digits are never dropped.
pub(crate) fn short(value: f64, digits: usize) -> String {
    let size = value.abs();
    if !value.is_finite() {
        return "–".into();
    }
    if size == 0.0 {
        return "0".into();
    }
    // The exponent after rounding, so that 0.0996 becomes 0.10.
    let scientific = format!("{value:.*e}", digits.max(1) - 1);
    let exponent: i32 = scientific.rsplit('e').next().and_then(|text| text.parse().ok()).unwrap_or(0);
    if !(-4..6).contains(&exponent) {
        return scientific.replace('-', "−");
    }
    fixed(value, (digits as i32 - 1 - exponent).max(0) as usize)
}

/// `value` with `decimals` decimals, a true minus sign, and no sign on zero.
pub(crate) fn fixed(value: f64, decimals: usize) -> String {
    let digits = format!("{:.decimals$}", value.abs());
    let is_zero = digits.bytes().all(|digit| matches!(digit, b'0' | b'.'));
    if value < 0.0 && !is_zero { format!("−{digits}") } else { digits }
}

/// As [`short`] with three digits, but with no trailing zeros.
pub(crate) fn trimmed(value: f64) -> String {
    let rounded = significant(value, 3);
    let digits = (1..3).find(|&digits| significant(value, digits) == rounded);
    short(rounded, digits.unwrap_or(3))
}

/// A length or an angle that keeps its width as it changes.
#[cfg(feature = "web")]
pub(crate) fn measure(value: f64, unit: &str) -> String {
    let (value, decimals, unit) = match (unit, value) {
        ("m", ..0.9995) => (100.0 * value, 1, "cm"),
        (_, ..0.1) => (value, 3, unit),
        (_, ..10.0) => (value, 2, unit),
        _ => (value, 1, unit),
    };
    format!("{} {unit}", fixed(value, decimals))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn numbers_are_rounded_to_significant_digits() {
        assert_eq!([significant(-0.012_345, 3), significant(996.0, 2)], [-0.0123, 1000.0]);
        assert_eq!([0.0996, -1234.5, 3e-7].map(|value| short(value, 2)), ["0.10", "−1234", "3.0e−7"]);
    }

    #[test]
    #[cfg(feature = "web")]
    fn readouts_have_no_needless_digits() {
        assert_eq!([-0.0, 0.1 + 0.2, -1234.0, 1e-5].map(trimmed), ["0", "0.3", "−1230", "1e−5"]);
        assert_eq!([measure(0.123, "m"), measure(0.9999, "m")], ["12.3 cm", "1.00 m"]);
    }
}
