//! Box plots.

use super::axis::{Scale, Tick};
use super::frame::Heading;
use super::{Align, Axis, Chart, Colour, Frame, Pen, Rect, Stroke, Text};
use crate::io::number::short;
use crate::math::quantile;

/// The samples behind one box.
#[derive(Clone, Debug)]
pub(crate) struct Group {
    pub label: String,
    pub colour: Colour,
    pub values: Vec<f64>,
}

/// Tukey's plot: quartiles, whiskers to the last samples within 1.5 interquartile ranges, and outliers.
#[derive(Clone, Debug, Default)]
pub(crate) struct BoxPlot {
    pub y: Axis,
    pub groups: Vec<Group>,
}

impl Chart for BoxPlot {
    fn paint(&self, pen: &mut Pen<'_>, area: Rect) {
        let heading = Heading::new(area, "", std::iter::empty());
        let x = Scale { low: 0.0, high: self.groups.len().max(1) as f64, log: false };
        let y = self.y.fit(self.groups.iter().flat_map(|group| group.values.iter().copied()), 0.08);
        let labels = ["", &self.y.label];
        let frame = Frame::new(heading.below, x, y, labels);
        let slot = frame.plot.width() / x.high;
        let places = || (0..).map(|index| f64::from(index) + 0.5).zip(&self.groups);
        let ticks = places().map(|(place, group)| Tick {
            share: x.share(place),
            label: Text::fitted(&group.label, Text::TICK, slot),
        });
        frame.paint(pen, heading.below, &ticks.collect::<Vec<_>>(), labels);
        for (place, group) in places() {
            group.paint(pen, &frame, place, (0.18 * slot).min(24.0));
        }
    }
}

impl Group {
    fn paint(&self, pen: &mut Pen<'_>, frame: &Frame, place: f64, half_width: f64) {
        let pixel = |value: f64| frame.pixel([place, value]);
        let values: Vec<f64> =
            self.values.iter().copied().filter(|&value| pixel(value)[1].is_finite()).collect();
        if values.is_empty() {
            return;
        }
        let [low, median, high] = [0.25, 0.5, 0.75].map(|share| quantile(&values, share));
        let fences = low - 1.5 * (high - low)..=high + 1.5 * (high - low);
        let (inside, outliers): (Vec<f64>, Vec<f64>) =
            values.iter().partition(|value| fences.contains(value));
        let [x, middle] = pixel(median);
        let [left, right, top, bottom] = [x - half_width, x + half_width, pixel(high)[1], pixel(low)[1]];

        let thin = Stroke::solid(self.colour, 1.25);
        pen.fill(Rect { left, top, right, bottom }, self.colour.faded(0.2));
        pen.line([[left, top], [right, top], [right, bottom], [left, bottom], [left, top]], thin, frame.plot);
        pen.line([[left, middle], [right, middle]], Stroke { width: 2.5, ..thin }, frame.plot);
        for (edge, share) in [(bottom, 0.0), (top, 1.0)] {
            let y = pixel(quantile(&inside, share))[1];
            pen.line([[x, edge], [x, y]], thin, frame.plot);
            pen.line([[x - half_width / 2.0, y], [x + half_width / 2.0, y]], thin, frame.plot);
        }
        for outlier in outliers.into_iter().map(pixel).filter(|&at| frame.plot.contains(at)) {
            pen.dot(outlier, 2.0, self.colour.faded(0.7));
        }
        pen.text(
            &short(median, 2),
            [right + 5.0, middle],
            Text::new(Text::TICK, pen.theme.text, Align::Start),
        );
    }
}
