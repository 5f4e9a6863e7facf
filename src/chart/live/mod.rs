//! The charts that the page redraws many times a second.

mod bars;
mod rounding;
mod spectrum;
mod time;

pub(crate) use bars::Bars;
pub(crate) use rounding::{round_up, round_up_finely};
pub(crate) use spectrum::Spectrum;
pub(crate) use time::{Level, Strip, Timeline};

use super::{Align, Chart, HeatMap, Pen, Rect, Text};

/// One chart's data at one moment.
#[derive(Debug)]
pub(crate) enum Live {
    Timeline(Timeline),
    Matrix(HeatMap),
    Spectrum(Spectrum),
    Bars(Bars),
}

impl Chart for Live {
    fn paint(&self, pen: &mut Pen<'_>, area: Rect) {
        match self {
            Self::Timeline(chart) => chart.paint(pen, area),
            Self::Matrix(chart) => chart.paint(pen, area),
            Self::Spectrum(chart) => chart.paint(pen, area),
            Self::Bars(chart) => chart.paint(pen, area),
        }
    }
}

/// A chart under the heading that the page gives it, for a picture that stands alone.
pub(crate) struct Titled<'a>(pub(crate) &'a str, pub(crate) Live);

impl Chart for Titled<'_> {
    fn paint(&self, pen: &mut Pen<'_>, area: Rect) {
        let style = Text { bold: true, ..Text::new(Text::TITLE, pen.theme.text, Align::Start) };
        pen.text(self.0, [area.left + 14.0, area.top + 18.0], style);
        self.1.paint(pen, area.inset(8.0, 30.0, 8.0, 4.0));
    }
}

/// A small remark inside a plot.
fn note(pen: &mut Pen<'_>, text: &str, at: [f64; 2], align: Align) {
    pen.text(text, at, Text::new(Text::TICK, pen.theme.muted, align));
}
