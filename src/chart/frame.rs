//! What surrounds the data: title, legend, axes and grid.

use super::axis::{Scale, Tick};
use super::{Align, Pen, Point, Rect, Stroke, Text};

const PADDING: f64 = 6.0;
const ROW: f64 = 18.0;
const KEY_LENGTH: f64 = 22.0;
pub(super) const TICK_GAP: f64 = 6.0;
/// The room for an axis label or a row of tick labels.
pub(super) const LABEL_ROOM: f64 = 17.0;

/// A plotting area with its scales.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Frame {
    pub plot: Rect,
    pub x: Scale,
    pub y: Scale,
}

impl Frame {
    /// Lays out axes inside `area`.
    pub(super) fn new(area: Rect, x: Scale, y: Scale, labels: [&str; 2]) -> Self {
        let ticks = y.ticks(y_tick_count(area.height() - 2.0 * LABEL_ROOM));
        // A least width keeps the plot still while a live chart's labels change.
        let left = widest(ticks.iter().map(|tick| &tick.label)).max(26.0) + TICK_GAP + room_for(labels[1]);
        Self { plot: area.inset(left, 6.0, 10.0, LABEL_ROOM + room_for(labels[0])), x, y }
    }

    /// The pixel of a point of data.
    pub fn pixel(&self, [x, y]: Point) -> Point {
        let Self { plot, .. } = self;
        [plot.left + self.x.share(x) * plot.width(), plot.bottom - self.y.share(y) * plot.height()]
    }

    /// Widens one scale so that a unit is as long on both.
    pub(super) fn with_equal_units(mut self) -> Self {
        let sides = [self.plot.width(), self.plot.height()];
        let per_pixel = ((self.x.high - self.x.low) / sides[0]).max((self.y.high - self.y.low) / sides[1]);
        for (scale, side) in [&mut self.x, &mut self.y].into_iter().zip(sides) {
            let middle = (scale.low + scale.high) / 2.0;
            (scale.low, scale.high) = (middle - per_pixel * side / 2.0, middle + per_pixel * side / 2.0);
        }
        self
    }

    pub(super) fn x_ticks(&self) -> Vec<Tick> {
        self.x.ticks(self.plot.width() / 55.0)
    }

    pub(super) fn paint(&self, pen: &mut Pen<'_>, area: Rect, x_ticks: &[Tick], labels: [&str; 2]) {
        let (plot, theme) = (self.plot, pen.theme);
        for tick in self.y.ticks(y_tick_count(area.height() - 2.0 * LABEL_ROOM)) {
            let y = plot.bottom - tick.share * plot.height();
            pen.rule([plot.left, y], [plot.right, y], theme.grid);
            pen.text(&tick.label, [plot.left - TICK_GAP, y], Text::new(Text::TICK, theme.muted, Align::End));
        }
        for tick in x_ticks {
            let x = plot.left + tick.share * plot.width();
            pen.rule([x, plot.bottom], [x, plot.bottom + 3.0], theme.muted);
            pen.text(&tick.label, [x, plot.bottom + 12.0], Text::new(Text::TICK, theme.muted, Align::Middle));
        }
        pen.rule([plot.left, plot.bottom], [plot.right, plot.bottom], theme.muted);
        paint_axis_labels(pen, area, plot, labels);
    }
}

fn y_tick_count(height: f64) -> f64 {
    (height / 26.0).min(8.0)
}

pub(super) fn room_for(label: &str) -> f64 {
    if label.is_empty() { 0.0 } else { LABEL_ROOM + 1.0 }
}

pub(super) fn widest<'a>(labels: impl Iterator<Item = &'a String>) -> f64 {
    labels.map(|label| Text::width(label, Text::TICK)).fold(0.0, f64::max)
}

/// Writes the labels of x and y along the edges of `area`, centred on `plot`.
pub(super) fn paint_axis_labels(pen: &mut Pen<'_>, area: Rect, plot: Rect, [x, y]: [&str; 2]) {
    let style = Text::new(Text::LABEL, pen.theme.text, Align::Middle);
    let [centre_x, centre_y] = plot.centre();
    pen.text(&Text::fitted(x, style.size, area.width()), [centre_x, area.bottom - 7.0], style);
    let y = Text::fitted(y, style.size, area.height() + LABEL_ROOM);
    pen.text(&y, [area.left + 6.0, centre_y], Text { upright: true, ..style });
}

/// A title and a legend that flows after it.
pub(super) struct Heading<'a> {
    title: String,
    keys: Vec<(Point, String, &'a Stroke)>,
    area: Rect,
    /// What is left for the chart.
    pub below: Rect,
}

impl<'a> Heading<'a> {
    pub fn new(area: Rect, title: &str, keys: impl Iterator<Item = (&'a str, &'a Stroke)>) -> Self {
        let area = area.inset(PADDING, PADDING / 2.0, PADDING, PADDING);
        let bold_size = 1.12 * Text::TITLE;
        let title = Text::fitted(title, bold_size, area.width());
        let width = |label: &str| KEY_LENGTH + 18.0 + Text::width(label, Text::TICK);
        let keys: Vec<_> = keys
            .filter(|(label, _)| !label.is_empty())
            .map(|(label, stroke)| (Text::fitted(label, Text::TICK, area.width() - 2.0 * KEY_LENGTH), stroke))
            .collect();
        let legend: f64 = keys.iter().map(|(label, _)| width(label)).sum();
        let (mut x, mut row) = match title.is_empty() {
            _ if legend + Text::width(&title, bold_size) + 12.0 <= area.width() => {
                (area.width() - legend + 8.0, 0.0)
            }
            true => (0.0, 0.0),
            false => (0.0, 1.0),
        };
        let mut placed = Vec::new();
        for (label, stroke) in keys {
            if x > 0.0 && x + width(&label) - 12.0 > area.width() {
                (x, row) = (0.0, row + 1.0);
            }
            let at = [area.left + x, area.top + (row + 0.5) * ROW];
            x += width(&label);
            placed.push((at, label, stroke));
        }
        let height = match placed.last() {
            Some(([_, y], ..)) => y - area.top + ROW / 2.0 + 2.0,
            None if title.is_empty() => 0.0,
            None => ROW + 2.0,
        };
        Self { title, keys: placed, area, below: area.inset(0.0, height, 0.0, 0.0) }
    }

    pub fn paint(&self, pen: &mut Pen<'_>) {
        let style = Text::new(Text::TICK, pen.theme.text, Align::Start);
        let title = Text { size: Text::TITLE, bold: true, ..style };
        pen.text(&self.title, [self.area.left, self.area.top + ROW / 2.0], title);
        for &([x, y], ref label, stroke) in &self.keys {
            pen.line([[x, y], [x + KEY_LENGTH - 4.0, y]], *stroke, self.area);
            pen.text(label, [x + KEY_LENGTH + 1.0, y], style);
        }
    }
}
