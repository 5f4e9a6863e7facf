//! A box on the canvas with a scale along each side.

use crate::chart::{Align, Scale};
use crate::web::scene::geometry::{Point, point};
use crate::web::scene::painter::Painter;

#[derive(Clone, Copy, Debug)]
pub(super) struct Plot {
    /// The top left corner.
    pub corner: Point,
    pub size: Point,
    /// Across and up.
    pub scales: [Scale; 2],
}

impl Plot {
    pub fn new(corner: Point, size: Point, ranges: [[f64; 2]; 2]) -> Self {
        let size = point(size.x.max(1.0), size.y.max(1.0));
        Self { corner, size, scales: ranges.map(|[low, high]| Scale { low, high, log: false }) }
    }

    /// What lies beyond a scale stays at the edge.
    pub fn at(&self, [across, up]: [f64; 2]) -> Point {
        let share = |axis: usize, value: f64| self.scales[axis].share(value).clamp(0.0, 1.0);
        self.corner + point(share(0, across) * self.size.x, (1.0 - share(1, up)) * self.size.y)
    }

    /// The pixels that a change of the two values spans.
    pub fn span(&self, [across, up]: [f64; 2]) -> Point {
        let [width, height] = self.scales.map(|scale| scale.high - scale.low);
        point(across / width * self.size.x, -up / height * self.size.y)
    }

    /// The box, with rules and numbers at round values going up, and going across too if that `is_numbered`.
    pub fn draw_frame(&self, painter: &Painter, is_numbered: bool) {
        let (palette, Self { corner, size, .. }) = (&painter.palette, *self);
        let corners = [(0.0, 0.0), (1.0, 0.0), (1.0, 1.0), (0.0, 1.0), (0.0, 0.0)];
        let outline = corners.map(|(x, y)| corner + point(x * size.x, y * size.y));
        painter.polygon(outline, palette.surface);
        for tick in self.scales[1].ticks(size.y / 40.0) {
            let left = corner + point(0.0, (1.0 - tick.share) * size.y);
            painter.line([left, left + point(size.x, 0.0)], palette.grid.faded(0.6), 1.0);
            painter.text(&tick.label, left - point(5.0, 0.0), Align::End, palette.muted);
        }
        if is_numbered {
            for tick in self.scales[0].ticks(size.x / 70.0) {
                let foot = corner + point(tick.share * size.x, size.y);
                painter.line([foot, foot - point(0.0, size.y)], palette.grid.faded(0.6), 1.0);
                painter.text(&tick.label, foot + point(0.0, 10.0), Align::Middle, palette.muted);
            }
        }
        painter.line(outline, palette.grid, 1.0);
    }

    pub fn draw_titles(&self, painter: &Painter, across: Option<&str>, up: &str) {
        let ink = painter.palette.ink;
        painter.text_on_surface(up, self.corner + point(6.0, 11.0), Align::Start, ink);
        if let Some(across) = across {
            painter.text_on_surface(across, self.corner + self.size - point(6.0, 10.0), Align::End, ink);
        }
    }

    /// A dashed line at each finite limit on one of the two values.
    pub fn draw_limits(&self, painter: &Painter, axis: usize, limits: [f64; 2]) {
        let ends = |limit: f64| {
            [f64::MIN, f64::MAX].map(|end| self.at(if axis == 0 { [limit, end] } else { [end, limit] }))
        };
        let lines = limits.into_iter().filter(|limit| limit.is_finite()).map(ends);
        painter.dashed(5.0, 4.0, || painter.lines(lines, painter.palette.danger, 1.5));
    }
}
