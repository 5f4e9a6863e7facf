//! Line charts.

use super::frame::Heading;
use super::{Axis, Chart, Frame, Pen, Point, Rect, Stroke};

/// One line. A point that is not finite breaks it; with no label it stays out of the legend.
#[derive(Clone, Debug)]
pub(crate) struct Series {
    pub label: String,
    pub stroke: Stroke,
    pub points: Vec<Point>,
}

impl Series {
    pub fn new(label: impl Into<String>, stroke: Stroke, points: impl IntoIterator<Item = Point>) -> Self {
        Self { label: label.into(), stroke, points: points.into_iter().collect() }
    }
}

/// Lines on shared axes. Later ones are drawn on top.
#[derive(Clone, Debug, Default)]
pub(crate) struct Lines {
    pub title: String,
    pub x: Axis,
    pub y: Axis,
    pub series: Vec<Series>,
    /// Whether a unit is as long on both axes, as on a map.
    pub equal_units: bool,
}

impl Lines {
    /// Draws the chart and returns its frame, for marks of your own on top.
    pub fn paint_framed(&self, pen: &mut Pen<'_>, area: Rect) -> Frame {
        let keys = self.series.iter().map(|series| (series.label.as_str(), &series.stroke));
        let heading = Heading::new(area, &self.title, keys);
        let values =
            |i: usize| self.series.iter().flat_map(|series| &series.points).map(move |point| point[i]);
        let x = self.x.fit(values(0), if self.equal_units { 0.05 } else { 0.0 });
        let labels = [self.x.label.as_str(), &self.y.label];
        let frame = Frame::new(heading.below, x, self.y.fit(values(1), 0.05), labels);
        let frame = if self.equal_units { frame.with_equal_units() } else { frame };

        heading.paint(pen);
        frame.paint(pen, heading.below, &frame.x_ticks(), labels);
        for series in &self.series {
            match series.points[..] {
                [only] if frame.plot.contains(frame.pixel(only)) => {
                    pen.dot(frame.pixel(only), 2.5, series.stroke.colour);
                }
                _ => {
                    pen.line(series.points.iter().map(|&point| frame.pixel(point)), series.stroke, frame.plot)
                }
            }
        }
        frame
    }
}

impl Chart for Lines {
    fn paint(&self, pen: &mut Pen<'_>, area: Rect) {
        self.paint_framed(pen, area);
    }
}
