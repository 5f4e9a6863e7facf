//! Times and the control steps that they fall on.

/// Seconds between control steps, unless a plant has a step of its own.
pub const STEP: f64 = 0.01;

/// A control step of `ticks`/`per_second` seconds. Both are whole where the step is a short decimal.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Timebase {
    ticks: f64,
    per_second: f64,
}

impl Timebase {
    /// That of the built-in plants.
    pub const STANDARD: Self = Self { ticks: 1.0, per_second: 1.0 / STEP };

    pub fn new(step: f64) -> Self {
        let powers = std::iter::successors(Some(1.0), |power| Some(10.0 * power)).take(13);
        let mut decimal =
            powers.map(|per_second: f64| Self { ticks: (step * per_second).round(), per_second });
        decimal.find(|timebase| timebase.step() == step).unwrap_or(Self { ticks: step, per_second: 1.0 })
    }

    /// Seconds between control steps.
    pub fn step(self) -> f64 {
        self.ticks / self.per_second
    }

    /// How many times as long as usual a step is. Spans that suit the built-in plants are stretched by it.
    pub fn stretch(self) -> f64 {
        self.step() / STEP
    }

    /// The decimals that tell one step's time from the next, and at least two.
    pub fn decimals(self) -> usize {
        (-libm::log10(self.step())).ceil().max(2.0) as usize
    }

    /// The first step at or after a time.
    pub fn step_at(self, seconds: f64) -> u64 {
        // The margin keeps 0.07 / 0.01 = 7.000000000000001 at step 7.
        (seconds / self.step() - 1e-6).ceil() as u64
    }

    /// The time of a step, as the nearest number to its decimal form.
    pub fn time_at(self, step: u64) -> f64 {
        step as f64 * self.ticks / self.per_second
    }
}

#[cfg(test)]
mod tests {
    use super::{STEP, Timebase};

    #[test]
    fn times_are_short_decimals_at_any_step() {
        assert_eq!(Timebase::new(STEP), Timebase::STANDARD);
        for (step, time) in [(0.03, 0.21), (1e-4, 0.0007), (60.0, 420.0), (1.0 / 3.0, 7.0 * (1.0 / 3.0))] {
            let timebase = Timebase::new(step);
            assert_eq!((timebase.step(), timebase.time_at(7), timebase.step_at(time)), (step, time, 7));
        }
    }
}
