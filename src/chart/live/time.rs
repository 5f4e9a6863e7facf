//! Both twins' values over the last seconds.

use super::note;
use crate::chart::{Align, Axis, Chart, Frame, Lines, Pen, Point, Rect, Series, Stroke, Text};

/// The room that the legend above the first strip and the time label below the last one take.
const LEGEND: f64 = 20.0;
const TIME_LABEL: f64 = 18.0;
/// A chart lower than this has no room to label its time axis.
const LOWEST_LABELLED: f64 = 170.0;

/// Strips that share a time axis.
#[derive(Debug)]
pub(crate) struct Timeline {
    pub(crate) names: [String; 2],
    pub(crate) seconds: [f64; 2],
    pub(crate) strips: Vec<Strip>,
    /// What happened when, in order of time.
    pub(crate) marks: Vec<(f64, &'static str)>,
}

#[derive(Debug)]
pub(crate) struct Strip {
    pub(crate) axis: Axis,
    /// Each twin's times and values.
    pub(crate) lines: [Vec<Point>; 2],
    pub(crate) levels: Vec<Level>,
}

/// A labelled horizontal line: a limit, a floor or a budget.
#[derive(Debug)]
pub(crate) struct Level {
    pub(crate) value: f64,
    pub(crate) label: &'static str,
}

impl Chart for Timeline {
    fn paint(&self, pen: &mut Pen<'_>, area: Rect) {
        let (count, labelled) = (self.strips.len(), area.height() >= LOWEST_LABELLED);
        let body = area.inset(0.0, LEGEND, 0.0, if labelled { TIME_LABEL } else { 0.0 });
        for (index, strip) in self.strips.iter().enumerate() {
            let (is_first, is_last, cell) = (index == 0, index + 1 == count, body.cell([count, 1], index, 0));
            let top = if is_first { area.top } else { cell.top };
            let bottom = if is_last { area.bottom } else { cell.bottom };
            let strokes = [pen.theme.adaptive, pen.theme.frozen];
            let series = [0, 1].map(|twin| {
                Series::new(
                    if is_first { &self.names[twin] } else { "" },
                    strokes[twin],
                    strip.lines[twin].clone(),
                )
            });
            let x = Axis::new(if is_last && labelled { "time (s)" } else { "" })
                .range(self.seconds[0], self.seconds[1]);
            let lines = Lines { x, y: strip.axis.clone(), series: series.into(), ..Lines::default() };
            let frame = lines.paint_framed(pen, Rect { top, bottom, ..area });
            strip.levels.iter().for_each(|level| level.paint(pen, &frame));
            self.paint_marks(pen, &frame, is_first);
        }
    }
}

impl Timeline {
    fn paint_marks(&self, pen: &mut Pen<'_>, frame: &Frame, labelled: bool) {
        let Rect { left: mut free_from, top, right, bottom } = frame.plot;
        for &(time, label) in &self.marks {
            let [x, _] = frame.pixel([time, 1.0]);
            pen.rule([x, top], [x, bottom], pen.theme.muted.faded(0.45));
            pen.dot([x, top], 2.5, pen.theme.muted);
            let end = x + 6.0 + Text::width(label, Text::TICK);
            if labelled && x >= free_from && end < right {
                note(pen, label, [x + 5.0, top + 8.0], Align::Start);
                free_from = end;
            }
        }
    }
}

impl Level {
    fn paint(&self, pen: &mut Pen<'_>, frame: &Frame) {
        let (plot, [_, y]) = (frame.plot, frame.pixel([0.0, self.value]));
        pen.line([[plot.left, y], [plot.right, y]], Stroke::solid(pen.theme.muted.faded(0.8), 1.0), plot);
        let side = if y < plot.bottom - 16.0 { 9.0 } else { -8.0 };
        note(pen, self.label, [plot.right, y + side], Align::End);
    }
}
