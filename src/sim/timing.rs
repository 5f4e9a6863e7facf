//! Quantiles of step times in constant memory.

/// Bins are the leading bits of a float, so each is under 1.6 % wide.
const MANTISSA_BITS: u32 = 6;
const SHORTEST_US: f64 = 1.0 / 16.0;
const OCTAVES: usize = 28;

#[derive(Clone, Debug)]
pub(super) struct Timings(Vec<u32>);

impl Timings {
    pub(super) fn new() -> Self {
        Self(vec![0; OCTAVES << MANTISSA_BITS])
    }

    pub(super) fn add(&mut self, microseconds: f64) {
        let bin = (leading_bits(microseconds.max(SHORTEST_US)) - leading_bits(SHORTEST_US)) as usize;
        let count = &mut self.0[bin.min((OCTAVES << MANTISSA_BITS) - 1)];
        *count = count.saturating_add(1);
    }

    /// The time that `share` of the steps stay within.
    pub(super) fn quantile(&self, share: f64) -> f64 {
        let wanted = share * self.0.iter().map(|&count| f64::from(count)).sum::<f64>();
        let mut seen = 0.0;
        let bin = self.0.iter().position(|&count| {
            seen += f64::from(count);
            seen >= wanted
        });
        f64::from_bits((leading_bits(SHORTEST_US) + bin.unwrap_or(0) as u64) << (52 - MANTISSA_BITS))
    }
}

fn leading_bits(value: f64) -> u64 {
    value.to_bits() >> (52 - MANTISSA_BITS)
}

#[cfg(test)]
mod tests {
    use super::Timings;

    #[test]
    fn quantiles_are_within_a_bin_of_the_truth() {
        let mut timings = Timings::new();
        (1..=1000).for_each(|time| timings.add(f64::from(time)));
        assert!((timings.quantile(0.5) / 500.0 - 1.0).abs() < 0.016);
        assert!((timings.quantile(0.99) / 990.0 - 1.0).abs() < 0.016);
    }
}
