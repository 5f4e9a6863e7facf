//! References: paths, and the motion along them.

use std::f64::consts::{FRAC_PI_2, TAU};
use std::fmt;
use std::panic::RefUnwindSafe;
use std::sync::Arc;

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

/// A path that is any function of its phase, and perhaps of the plant's parameters.
pub(super) trait Formula: Send + Sync + RefUnwindSafe {
    /// A coordinate and its derivatives by the phase, under these factors on the parameters.
    fn motion(&self, coordinate: usize, phase: f64, scale: &[f64]) -> Motion;

    fn has_parameters(&self) -> bool;
}

impl fmt::Debug for dyn Formula {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.write_str("Formula")
    }
}

/// A named path for the tracked coordinates.
#[derive(Clone, Debug, Serialize)]
pub struct Path {
    pub(crate) name: &'static str,
    pub(crate) label: &'static str,
    #[serde(skip)]
    curves: Vec<Curve>,
    /// It stands in for the curves.
    #[serde(skip)]
    formula: Option<Arc<dyn Formula>>,
}

impl Path {
    /// A path with one curve for each tracked coordinate.
    pub fn new(name: &'static str, label: &'static str, curves: Vec<Curve>) -> Self {
        Self { name, label, curves, formula: None }
    }

    pub(super) fn of_formula(
        name: &'static str,
        label: &'static str,
        coordinates: usize,
        formula: Arc<dyn Formula>,
    ) -> Self {
        Self { name, label, curves: vec![Curve::default(); coordinates], formula: Some(formula) }
    }

    /// The name in scenarios.
    pub fn name(&self) -> &'static str {
        self.name
    }

    pub(crate) fn coordinates(&self) -> usize {
        self.curves.len()
    }

    fn motion(&self, coordinate: usize, phase: f64, speed: f64, scale: &[f64]) -> Motion {
        let Some(formula) = &self.formula else { return self.curves[coordinate].motion(phase, speed) };
        let Motion { position, velocity, acceleration, jerk } = formula.motion(coordinate, phase, scale);
        let squared = speed * speed;
        Motion {
            position,
            velocity: velocity * speed,
            acceleration: acceleration * squared,
            jerk: jerk * squared * speed,
        }
    }
}

/// A path being followed at some speed, moved by `target`.
#[derive(Clone, Debug)]
pub(crate) struct Reference {
    pub(crate) path: Path,
    pub(crate) speed: f64,
    pub(crate) target: Vec<f64>,
    /// The factors on the plant's parameters, if the path depends on them.
    scale: Vec<f64>,
    /// How many times as long as usual a glide takes.
    stretch: f64,
    since: f64,
    phase_then: f64,
    /// The polynomial (a, b, c) of each coordinate's glide.
    glides: Vec<[f64; 3]>,
}

impl Reference {
    pub(crate) fn new(path: Path, speed: f64, target: Vec<f64>, scale: &[f64], stretch: f64) -> Self {
        let has_parameters = path.formula.as_ref().is_some_and(|formula| formula.has_parameters());
        let scale = if has_parameters { scale.into() } else { Vec::new() };
        Self { path, speed, target, scale, stretch, since: 0.0, phase_then: 0.0, glides: Vec::new() }
    }

    /// Whether the two were made from the same settings.
    pub(crate) fn is_like(&self, other: &Self) -> bool {
        (self.path.name, self.speed, &self.target, &self.scale)
            == (other.path.name, other.speed, &other.target, &other.scale)
    }

    /// Makes this reference take over from `earlier` at `time`, with no jump in phase, position,
    /// velocity or acceleration.
    pub(crate) fn continuing(mut self, earlier: &Self, time: f64) -> Self {
        self.since = time;
        self.phase_then = earlier.phase(time);
        let rate = GLIDE_RATE / self.stretch;
        let gap = |coordinate: usize| {
            let (old, new) = (earlier.motion(coordinate, time), self.motion(coordinate, time));
            let a = old.position - new.position;
            let b = old.velocity - new.velocity + rate * a;
            [a, b, (old.acceleration - new.acceleration + rate * (2.0 * b - rate * a)) / 2.0]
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
        self.path.motion(coordinate, phase, 0.0, &self.scale).position + self.target[coordinate]
    }

    pub(crate) fn motion(&self, coordinate: usize, time: f64) -> Motion {
        let mut motion = self.path.motion(coordinate, self.phase(time), self.speed, &self.scale);
        motion.position += self.target[coordinate];
        let (age, rate) = (time - self.since, GLIDE_RATE / self.stretch);
        if let Some(&(mut polynomial)) =
            self.glides.get(coordinate).filter(|_| age < GLIDE_END * self.stretch)
        {
            let decay = libm::exp(-rate * age);
            for derivative in
                [&mut motion.position, &mut motion.velocity, &mut motion.acceleration, &mut motion.jerk]
            {
                let [a, b, c] = polynomial;
                *derivative += (a + (b + c * age) * age) * decay;
                polynomial = [b - rate * a, 2.0 * c - rate * b, -rate * c];
            }
        }
        motion
    }
}
