//! Points on the canvas, and the camera that puts a 3D world there.

use std::ops::{Add, Mul, Sub};

/// A place or a direction in CSS pixels, with y down.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Point {
    pub(crate) x: f64,
    pub(crate) y: f64,
}

pub(crate) const fn point(x: f64, y: f64) -> Point {
    Point { x, y }
}

impl Point {
    pub(crate) fn dot(self, other: Self) -> f64 {
        self.x * other.x + self.y * other.y
    }

    pub(crate) fn length(self) -> f64 {
        self.dot(self).sqrt()
    }

    /// The same direction with length 1; zero stays zero.
    pub(crate) fn unit(self) -> Self {
        self * (1.0 / self.length().max(1e-12))
    }

    pub(crate) fn at_most(self, length: f64) -> Self {
        self.unit() * self.length().min(length)
    }

    pub(super) fn perpendicular(self) -> Self {
        point(-self.y, self.x)
    }

    pub(super) fn distance_to_segment(self, from: Self, to: Self) -> f64 {
        let along = to - from;
        let share = ((self - from).dot(along) / along.dot(along).max(1e-12)).clamp(0.0, 1.0);
        (self - (from + along * share)).length()
    }
}

impl Add for Point {
    type Output = Self;
    fn add(self, other: Self) -> Self {
        point(self.x + other.x, self.y + other.y)
    }
}

impl Sub for Point {
    type Output = Self;
    fn sub(self, other: Self) -> Self {
        point(self.x - other.x, self.y - other.y)
    }
}

impl Mul<f64> for Point {
    type Output = Self;
    fn mul(self, factor: f64) -> Self {
        point(self.x * factor, self.y * factor)
    }
}

/// A perspective view of a world in metres with z up.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Camera {
    focus: [f64; 3],
    right: [f64; 3],
    up: [f64; 3],
    towards_viewer: [f64; 3],
    distance: f64,
    centre: Point,
    /// Pixels per metre at the focus.
    pub(super) zoom: f64,
}

impl Camera {
    /// Looks at `focus` from a compass bearing (0 is from +x) and a height, both in degrees.
    pub(super) fn new(focus: [f64; 3], bearing: f64, elevation: f64, distance: f64) -> Self {
        let (sin, cos) = libm::sincos(bearing.to_radians());
        let (rise, level) = libm::sincos(elevation.to_radians());
        Self {
            focus,
            right: [-sin, cos, 0.0],
            up: [-rise * cos, -rise * sin, level],
            towards_viewer: [level * cos, level * sin, rise],
            distance,
            ..Self::default()
        }
    }

    /// Zooms and pans so that `outline` just fits, centred, in the box of `size` at `corner`.
    pub(super) fn fitted(self, outline: &[[f64; 3]], corner: Point, size: Point) -> Self {
        let plain = Self { centre: Point::default(), zoom: 1.0, ..self };
        let extreme = |pick: fn(f64, f64) -> f64| {
            let points = outline.iter().map(|&world| plain.project(world));
            points.reduce(|a, b| point(pick(a.x, b.x), pick(a.y, b.y))).unwrap_or_default()
        };
        let (low, high) = (extreme(f64::min), extreme(f64::max));
        let zoom = (size.x / (high.x - low.x)).min(size.y / (high.y - low.y)).max(1.0);
        Self { centre: corner + (size - (low + high) * zoom) * 0.5, zoom, ..self }
    }

    pub(super) fn project(&self, world: [f64; 3]) -> Point {
        let flat = point(self.along(self.right, world), -self.along(self.up, world));
        self.centre + flat * self.zoom_at(world)
    }

    /// Pixels per metre at a place.
    pub(super) fn zoom_at(&self, world: [f64; 3]) -> f64 {
        self.zoom * self.distance / (self.distance - self.nearness(world)).max(0.1 * self.distance)
    }

    /// Larger for what is closer to the viewer.
    pub(super) fn nearness(&self, world: [f64; 3]) -> f64 {
        self.along(self.towards_viewer, world)
    }

    /// Where the world's x, y and z point on the canvas.
    pub(super) fn axes(&self) -> [Point; 3] {
        [0, 1, 2].map(|axis| point(self.right[axis], -self.up[axis]))
    }

    fn along(&self, direction: [f64; 3], world: [f64; 3]) -> f64 {
        (0..3).map(|axis| direction[axis] * (world[axis] - self.focus[axis])).sum()
    }
}
