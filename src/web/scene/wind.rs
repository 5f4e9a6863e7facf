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
/// Streaks wrap round this far outside the canvas.
const MARGIN: Point = point(150.0, 150.0);

#[derive(Debug, Default)]
pub(super) struct Streaks {
    time: f64,
    /// How far the air has moved, in pixels.
    drift: Point,
    /// For each layer, where each streak starts, as shares of the field, and its share of the full length.
    seeds: [Vec<(Point, f64)>; LAYERS.len()],
}

fn heading(wind: Wind) -> Point {
    let (sin, cos) = libm::sincos(wind.angle_deg.to_radians());
    point(cos, -sin)
}

impl Streaks {
    pub(super) fn blow(&mut self, wind: Wind, time: f64, zoom: f64, size: Point) {
        let field = size + MARGIN * 2.0;
        let per_layer = (field.x * field.y / PIXELS_PER_STREAK) as usize / LAYERS.len();
        for (stream, seeds) in (0..).zip(&mut self.seeds).filter(|(_, seeds)| seeds.len() != per_layer) {
            let mut random = Random::new(0, stream);
            let mut share = |least: f64| random.uniform(least, 1.0);
            *seeds = (0..per_layer).map(|_| (point(share(0.0), share(0.0)), share(0.5))).collect();
        }
        self.drift =
            self.drift + heading(wind) * (SLOWDOWN * zoom * wind.speed * (time - self.time).max(0.0));
        self.time = time;
    }

    pub(super) fn draw(&self, painter: &Painter, wind: Wind) {
        if wind.speed == 0.0 {
            return;
        }
        let length = (10.0 + 8.0 * wind.speed) * (painter.size.x / 900.0).clamp(0.5, 1.0);
        let (field, heading) = (painter.size + MARGIN * 2.0, heading(wind));
        let is_shown = |at: &Point| painter.keep_inside(*at, Point::default()) == *at;
        for (seeds, layer) in self.seeds.iter().zip(LAYERS) {
            let streaks = seeds.iter().map(|&(start, share)| {
                let at = point(start.x * field.x, start.y * field.y) + self.drift * layer;
                let head = point(at.x.rem_euclid(field.x), at.y.rem_euclid(field.y)) - MARGIN;
                [head, head - heading * (length * layer * share)]
            });
            let streaks = streaks.filter(|ends| ends.iter().any(is_shown));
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
