//! Streaks that drift with the wind.

use super::geometry::{Point, point};
use super::painter::Painter;
use crate::chart::Align;
use crate::math::Random;
use crate::plant::Wind;

const PIXELS_PER_STREAK: f64 = 6500.0;
/// Nearer layers move faster and show more.
const LAYERS: [f64; 3] = [0.55, 0.8, 1.1];
/// Streaks at the wind's true speed would flicker rather than flow.
const SLOWDOWN: f64 = 0.3;

#[derive(Debug, Default)]
pub(super) struct Streaks {
    time: f64,
    /// How far the air has moved, in pixels.
    drift: Point,
}

fn heading(wind: Wind) -> Point {
    let (sin, cos) = libm::sincos(wind.angle_deg.to_radians());
    point(cos, -sin)
}

impl Streaks {
    pub(super) fn blow(&mut self, wind: Wind, time: f64, zoom: f64) {
        self.drift =
            self.drift + heading(wind) * (SLOWDOWN * zoom * wind.speed * (time - self.time).max(0.0));
        self.time = time;
    }

    pub(super) fn draw(&self, painter: &Painter, wind: Wind) {
        if wind.speed == 0.0 {
            return;
        }
        let length = (10.0 + 8.0 * wind.speed) * (painter.size.x / 900.0).clamp(0.5, 1.0);
        let field = painter.size + point(300.0, 300.0);
        let per_layer = (field.x * field.y / PIXELS_PER_STREAK) as usize / LAYERS.len();
        for (stream, layer) in (0..).zip(LAYERS) {
            let mut random = Random::new(0, stream);
            let streaks = (0..per_layer).map(|_| {
                let at =
                    point(random.uniform(0.0, field.x), random.uniform(0.0, field.y)) + self.drift * layer;
                let head = point(at.x.rem_euclid(field.x) - 150.0, at.y.rem_euclid(field.y) - 150.0);
                [head, head - heading(wind) * (length * layer * random.uniform(0.5, 1.0))]
            });
            let opacity = 0.36 * layer * (wind.speed / 3.0).min(1.0);
            painter.flat_ended(|| painter.lines(streaks, painter.palette.air.faded(opacity), layer.min(1.0)));
        }
    }
}

/// An arrow and the wind's speed, starting at `at`.
pub(super) fn legend(painter: &Painter, wind: Wind, at: Point) {
    if wind.speed > 0.0 {
        let (middle, half) = (at + point(9.0, 0.0), heading(wind) * 9.0);
        painter.arrow(middle - half, middle + half, painter.palette.muted, 1.5);
        let text = format!("wind {:.1} m/s", wind.speed);
        painter.text(&text, at + point(25.0, 0.0), Align::Start, painter.palette.muted);
    }
}
