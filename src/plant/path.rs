//! References: paths, and the motion along them.

use std::f64::consts::{FRAC_PI_2, TAU};

use serde::Serialize;

/// A change of reference dies away as (a + bτ + cτ²)·exp(−GLIDE_RATE·τ), so the reference never jumps.
const GLIDE_RATE: f64 = 1.8;
/// After this many seconds nothing is left of a glide.
const GLIDE_END: f64 = 20.0;

/// One coordinate and its first three time derivatives.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub struct Motion {
    /// The coordinate.
    pub position: f64,
    /// Its first derivative.
    pub velocity: f64,
    /// Its second derivative.
    pub acceleration: f64,
    /// Its third derivative.
    pub jerk: f64,
}

/// One coordinate of a path, as a function of its phase: a ramp plus sinusoids.
#[derive(Clone, Debug, Default)]
pub struct Curve {
    slope: f64,
    /// Amplitude, angular frequency and shift of each sine.
    waves: Vec<[f64; 3]>,
}

impl Curve {
    /// The phase itself.
    pub fn ramp() -> Self {
        Self { slope: 1.0, waves: Vec::new() }
    }

    /// `amplitude`·sin(2π·phase/`period`)
    pub fn sine(amplitude: f64, period: f64) -> Self {
        Self { slope: 0.0, waves: vec![[amplitude, TAU / period, 0.0]] }
    }

    /// `amplitude`·cos(2π·phase/`period`)
    pub fn cosine(amplitude: f64, period: f64) -> Self {
        Self { slope: 0.0, waves: vec![[amplitude, TAU / period, FRAC_PI_2]] }
    }

    /// The sum of two curves.
    pub fn plus(mut self, other: Self) -> Self {
        self.slope += other.slope;
        self.waves.extend(other.waves);
        self
    }

    fn motion(&self, phase: f64, speed: f64) -> Motion {
        let mut motion =
            Motion { position: self.slope * phase, velocity: self.slope * speed, ..Motion::default() };
        for &[amplitude, frequency, shift] in &self.waves {
            let (sin, cos) = libm::sincos(frequency * phase + shift);
            let rate = frequency * speed;
            motion.position += amplitude * sin;
            motion.velocity += amplitude * rate * cos;
            motion.acceleration -= amplitude * rate * rate * sin;
            motion.jerk -= amplitude * rate * rate * rate * cos;
        }
        motion
    }
}

/// A named path for the tracked coordinates.
#[derive(Clone, Debug, Serialize)]
pub struct Path {
    pub(crate) name: &'static str,
    pub(crate) label: &'static str,
    #[serde(skip)]
    curves: Vec<Curve>,
}

impl Path {
    /// A path with one curve for each tracked coordinate.
    pub fn new(name: &'static str, label: &'static str, curves: Vec<Curve>) -> Self {
        Self { name, label, curves }
    }

    /// The name in scenarios.
    pub fn name(&self) -> &'static str {
        self.name
    }

    pub(crate) fn coordinates(&self) -> usize {
        self.curves.len()
    }
}

/// A path being followed at some speed, moved by `target`.
#[derive(Clone, Debug)]
pub(crate) struct Reference {
    pub(crate) path: Path,
    pub(crate) speed: f64,
    pub(crate) target: Vec<f64>,
    since: f64,
    phase_then: f64,
    /// The polynomial (a, b, c) of each coordinate's glide.
    glides: Vec<[f64; 3]>,
}

impl Reference {
    pub(crate) fn new(path: Path, speed: f64, target: Vec<f64>) -> Self {
        Self { path, speed, target, since: 0.0, phase_then: 0.0, glides: Vec::new() }
    }

    /// Makes this reference take over from `earlier` at `time`, with no jump in phase, position,
    /// velocity or acceleration.
    pub(crate) fn continuing(mut self, earlier: &Self, time: f64) -> Self {
        self.since = time;
        self.phase_then = earlier.phase(time);
        let gap = |coordinate: usize| {
            let (old, new) = (earlier.motion(coordinate, time), self.motion(coordinate, time));
            let a = old.position - new.position;
            let b = old.velocity - new.velocity + GLIDE_RATE * a;
            [a, b, (old.acceleration - new.acceleration + GLIDE_RATE * (2.0 * b - GLIDE_RATE * a)) / 2.0]
        };
        self.glides = (0..self.target.len()).map(gap).collect();
        self
    }

    fn phase(&self, time: f64) -> f64 {
        self.phase_then + self.speed * (time - self.since)
    }

    /// Where the path is at a phase, leaving out any glide.
    #[cfg(feature = "web")]
    pub(crate) fn point(&self, coordinate: usize, phase: f64) -> f64 {
        self.path.curves[coordinate].motion(phase, 0.0).position + self.target[coordinate]
    }

    pub(crate) fn motion(&self, coordinate: usize, time: f64) -> Motion {
        let mut motion = self.path.curves[coordinate].motion(self.phase(time), self.speed);
        motion.position += self.target[coordinate];
        let age = time - self.since;
        if let Some(&(mut polynomial)) = self.glides.get(coordinate).filter(|_| age < GLIDE_END) {
            let decay = libm::exp(-GLIDE_RATE * age);
            for derivative in
                [&mut motion.position, &mut motion.velocity, &mut motion.acceleration, &mut motion.jerk]
            {
                let [a, b, c] = polynomial;
                *derivative += (a + (b + c * age) * age) * decay;
                polynomial = [b - GLIDE_RATE * a, 2.0 * c - GLIDE_RATE * b, -GLIDE_RATE * c];
            }
        }
        motion
    }
}
