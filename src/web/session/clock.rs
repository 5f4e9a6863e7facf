//! Turns the display's uneven frames into whole control steps.

use crate::plant::STEP;

/// A longer wait between frames is a stall or a hidden tab, and is not caught up on.
const LONGEST_FRAME: f64 = 0.1;
/// The simulated seconds that such a wait may move the run.
const MOST_AFTER_GAP: f64 = 0.09;

#[derive(Debug, Default)]
pub(super) struct Clock {
    /// The part of a step that has passed since the last whole one.
    fraction: f64,
}

impl Clock {
    /// The steps that fall due in `seconds` of real time.
    pub(super) fn due(&mut self, seconds: f64, speed: f64) -> u32 {
        let simulated = if seconds > LONGEST_FRAME {
            (LONGEST_FRAME * speed).min(MOST_AFTER_GAP)
        } else {
            seconds * speed
        };
        let steps = self.fraction + simulated.max(0.0) / STEP;
        self.fraction = steps.fract();
        steps as u32
    }

    pub(super) fn fraction(&self) -> f64 {
        self.fraction
    }
}

#[cfg(test)]
mod tests {
    use super::Clock;

    #[test]
    fn a_second_is_a_hundred_steps_at_any_frame_rate() {
        for rate in [30, 60, 144] {
            let mut clock = Clock::default();
            let steps: u32 = (0..rate).map(|_| clock.due(1.0 / f64::from(rate), 1.0)).sum();
            assert!((f64::from(steps) + clock.fraction() - 100.0).abs() < 1e-9);
        }
    }

    #[test]
    fn a_gap_is_not_caught_up_on() {
        assert!(Clock { fraction: 0.99 }.due(60.0, 10.0) <= 10);
    }
}
