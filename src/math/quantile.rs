//! Quantiles of a sample.

/// The value below which `share` of `values` lie, interpolated; NaN if there are none.
pub(crate) fn quantile(values: &[f64], share: f64) -> f64 {
    let mut sorted = values.to_vec();
    sorted.sort_unstable_by(f64::total_cmp);
    let place = share * sorted.len().saturating_sub(1) as f64;
    match [place.floor(), place.ceil()].map(|index| sorted.get(index as usize)) {
        [Some(low), Some(high)] if low == high => *low,
        [Some(low), Some(high)] => low * (1.0 - place.fract()) + high * place.fract(),
        _ => f64::NAN,
    }
}
