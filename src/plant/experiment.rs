//! Episodes for training data: where they start and what drives them.

use super::Motion;
use crate::math::Random;

/// How much of a plant's behaviour the training data should hold.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Coverage {
    /// What the paper describes.
    Paper,
    /// The operating range, with dither on the input.
    Wide,
    /// What the paper describes, with the details that it omits as in its authors' code.
    Authors,
}

type Policy = Box<dyn FnMut(f64, &[f64], &mut [f64])>;

/// One episode of training data, before it is simulated.
pub struct Experiment {
    pub(crate) start: Vec<f64>,
    pub(crate) snapshots: usize,
    pub(crate) policy: Policy,
    pub(crate) dither: Vec<f64>,
    /// The time of its first snapshot.
    pub(crate) from: f64,
    /// It ends before a state leaves these; empty for none.
    pub(crate) bounds: Vec<[f64; 2]>,
}

impl Experiment {
    /// An episode of `snapshots` states in which `policy(time, state, input)` writes each input.
    pub fn new(
        start: Vec<f64>,
        snapshots: usize,
        policy: impl FnMut(f64, &[f64], &mut [f64]) + 'static,
    ) -> Self {
        Self { start, snapshots, policy: Box::new(policy), dither: Vec::new(), from: 0.0, bounds: Vec::new() }
    }

    /// Adds white noise with these standard deviations to the inputs.
    pub fn with_dither(self, dither: Vec<f64>) -> Self {
        Self { dither, ..self }
    }
}

/// One coordinate that comes to rest at random waypoints, joined by polynomials of degree 7.
pub(super) struct Waypoints {
    points: Vec<f64>,
    leg_seconds: f64,
}

impl Waypoints {
    /// `legs` moves of at most `stride` each, from `first`.
    pub(super) fn wander(
        first: f64,
        stride: f64,
        legs: usize,
        leg_seconds: f64,
        random: &mut Random,
    ) -> Self {
        let mut points = vec![first];
        for leg in 0..legs {
            points.push(points[leg] + random.uniform(-stride, stride));
        }
        Self { points, leg_seconds }
    }

    pub(super) fn motion(&self, time: f64) -> Motion {
        let leg = ((time / self.leg_seconds) as usize).min(self.points.len() - 2);
        let s = (time / self.leg_seconds - leg as f64).min(1.0);
        let (length, rate) = (self.points[leg + 1] - self.points[leg], 1.0 / self.leg_seconds);
        // The speed along a leg is 140·s³(1 − s)³.
        let bump = s * (1.0 - s);
        Motion {
            position: self.points[leg]
                + length * s * s * s * s * (35.0 + s * (-84.0 + s * (70.0 - 20.0 * s))),
            velocity: length * rate * 140.0 * bump * bump * bump,
            acceleration: length * rate * rate * 420.0 * bump * bump * (1.0 - 2.0 * s),
            jerk: length * rate * rate * rate * 840.0 * bump * (1.0 - 5.0 * bump),
        }
    }
}
