//! Order statistics in linear time.

/// The one of `values` that has `share` of the others below it, or NaN if there are none. It reorders them.
pub(crate) fn select(values: &mut [f64], share: f64) -> f64 {
    match values.len().checked_sub(1) {
        Some(last) => *values.select_nth_unstable_by((share * last as f64) as usize, f64::total_cmp).1,
        None => f64::NAN,
    }
}
