//! Eigenvalues beside the unit circle.

use std::f64::consts::PI;

use super::round_up;
use crate::chart::{Align, Axis, Chart, Lines, Pen, Point, Rect, Series, Text};

const ARC_POINTS: u32 = 64;
const LEGEND: f64 = 20.0;

#[derive(Debug)]
pub(crate) struct Spectrum {
    /// The real and imaginary parts of each eigenvalue.
    pub(crate) adapted: Vec<Point>,
    pub(crate) frozen: Vec<Point>,
}

impl Chart for Spectrum {
    /// With a 10 ms step the eigenvalues crowd around 1, so the axes zoom in there.
    fn paint(&self, pen: &mut Pen<'_>, area: Rect) {
        let reach = |distance: fn(&Point) -> f64| {
            1.08 * round_up(self.adapted.iter().chain(&self.frozen).map(distance).fold(0.005, f64::max))
        };
        let (left, right, height) =
            (reach(|[re, _]| 1.0 - re), reach(|[re, _]| re - 1.0), reach(|[_, im]| *im));
        let widest = if height < 1.0 && left < 1.0 { libm::asin(height) } else { PI };
        let angles =
            (0..=ARC_POINTS).map(|index| widest * (2.0 * f64::from(index) / f64::from(ARC_POINTS) - 1.0));
        let circle =
            Series::new("", pen.theme.reference, angles.map(|angle| [libm::cos(angle), libm::sin(angle)]));
        let lines = Lines {
            x: Axis::new("Re λ").range(1.0 - left, 1.0 + right.max(0.25 * left)),
            y: Axis::new("Im λ").range(-height, height),
            series: vec![circle],
            ..Lines::default()
        };
        let frame = lines.paint_framed(pen, area.inset(0.0, LEGEND, 0.0, 0.0));

        // A ring fits around a dot, so an eigenvalue that has not moved shows both.
        let theme = pen.theme;
        let layers = [
            (&self.frozen, 5.5, theme.frozen.colour, 1),
            (&self.frozen, 4.0, theme.background, 1),
            (&self.adapted, 2.6, theme.adaptive.colour, 0),
        ];
        let key = |place: u32| [area.left + 14.0 + 72.0 * f64::from(place), area.top + 11.0];
        pen.line([-12.0, 5.0].map(|shift| [key(2)[0] + shift, key(2)[1]]), theme.reference, area);
        for (eigenvalues, radius, colour, place) in layers {
            let points = eigenvalues.iter().map(|&eigenvalue| frame.pixel(eigenvalue));
            points.chain([key(place)]).for_each(|at| pen.dot(at, radius, colour));
        }
        for (place, name) in (0..).zip(["Adapted", "Frozen", "Unit circle"]) {
            let [x, y] = key(place);
            pen.text(name, [x + 10.0, y], Text::new(Text::TICK, theme.text, Align::Start));
        }
    }
}
