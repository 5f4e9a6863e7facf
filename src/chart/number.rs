//! Numbers as they are printed in charts.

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
