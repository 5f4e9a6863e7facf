//! The `track` lines as a path.

use super::system::{System, Track};
use super::tape::{Arguments, Operation};
use crate::plant::Motion;
use crate::plant::path::Formula;

impl Track {
    pub fn value(&self, time: f64, scale: &[f64]) -> f64 {
        self.reference.value(Arguments { time, scale, ..Arguments::default() })
    }

    /// The reference and its derivatives, from a cubic through four values ahead or four behind. The
    /// smoother side is taken, so that a jump or a corner gives no spike.
    pub fn motion(&self, time: f64, step: f64, scale: &[f64]) -> Motion {
        let side = |step: f64| {
            let [a, b, c, d] = [0.5, 1.5, 2.5, 3.5].map(|steps| self.value(time + steps * step, scale));
            let (first, second, third) = (b - a, (c - b) - (b - a), (d - a) - 3.0 * (c - b));
            // Newton's forward formula, half a step before its first value.
            let velocity = (first - second + 23.0 / 24.0 * third) / step;
            [velocity, (second - 1.5 * third) / (step * step), third / (step * step * step)]
        };
        let [velocity, acceleration, jerk] = match (side(step), side(-step)) {
            (ahead, behind) if behind[2].abs() < ahead[2].abs() => behind,
            (ahead, _) if ahead[2].is_finite() => ahead,
            _ => [0.0; 3],
        };
        Motion { position: self.value(time, scale), velocity, acceleration, jerk }
    }
}

impl System {
    /// The nominal reference of each tracked state.
    pub fn motions(&self, time: f64) -> Vec<Motion> {
        self.tracks.iter().map(|track| track.motion(time, self.step, &[])).collect()
    }
}

impl Formula for System {
    fn motion(&self, coordinate: usize, phase: f64, scale: &[f64]) -> Motion {
        self.tracks[coordinate].motion(phase, self.step, scale)
    }

    fn has_parameters(&self) -> bool {
        self.tracks
            .iter()
            .any(|track| track.reference.reads(0, |read| matches!(read, Operation::Parameter(..))))
    }
}
