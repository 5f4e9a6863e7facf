//! Drawing in CSS pixels.

use plotters::style::text_anchor::{HPos, Pos, VPos};
use plotters::style::{FontDesc, FontStyle, FontTransform, RGBAColor};
use plotters_backend::BackendCoord;

use super::ink::{FONT, Ink};
use super::{Chart, Colour, Dash, Stroke, Theme, polyline};

/// x to the right, then y: downward in pixels, upward in data.
pub(crate) type Point = [f64; 2];

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub(crate) struct Rect {
    pub left: f64,
    pub top: f64,
    pub right: f64,
    pub bottom: f64,
}

impl Rect {
    pub fn sized([width, height]: [f64; 2]) -> Self {
        Self { left: 0.0, top: 0.0, right: width, bottom: height }
    }

    pub fn width(self) -> f64 {
        self.right - self.left
    }

    pub fn height(self) -> f64 {
        self.bottom - self.top
    }

    pub fn centre(self) -> Point {
        [(self.left + self.right) / 2.0, (self.top + self.bottom) / 2.0]
    }

    pub fn contains(self, [x, y]: Point) -> bool {
        (self.left..=self.right).contains(&x) && (self.top..=self.bottom).contains(&y)
    }

    /// What is left inside the margins; at least a pixel each way.
    pub fn inset(self, left: f64, top: f64, right: f64, bottom: f64) -> Self {
        let (left, top) = (self.left + left, self.top + top);
        let (right, bottom) = (self.right - right, self.bottom - bottom);
        Self { left, top, right: right.max(left + 1.0), bottom: bottom.max(top + 1.0) }
    }

    /// One cell of an even grid of `[rows, columns]`.
    pub fn cell(self, [rows, columns]: [usize; 2], row: usize, column: usize) -> Self {
        let x = |column: usize| self.left + self.width() * column as f64 / columns.max(1) as f64;
        let y = |row: usize| self.top + self.height() * row as f64 / rows.max(1) as f64;
        Self { left: x(column), top: y(row), right: x(column + 1), bottom: y(row + 1) }
    }
}

/// Where text lies along its line. Across the line it is always centred.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Align {
    Start,
    Middle,
    End,
}

/// How text is set.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Text {
    pub size: f64,
    pub colour: Colour,
    pub align: Align,
    pub bold: bool,
    /// Reads from bottom to top.
    pub upright: bool,
}

impl Text {
    pub const TITLE: f64 = 13.0;
    pub const LABEL: f64 = 12.0;
    pub const TICK: f64 = 11.0;

    pub fn new(size: f64, colour: Colour, align: Align) -> Self {
        Self { size, colour, align, bold: false, upright: false }
    }

    /// The width of `text` in a wide sans-serif font.
    pub fn width(text: &str, size: f64) -> f64 {
        let ems = text.chars().map(|letter| match letter {
            'i' | 'j' | 'l' | 'I' | '.' | ',' | ':' | ';' | ' ' | '\'' => 0.31,
            'f' | 'r' | 't' | '(' | ')' | '/' | '-' => 0.39,
            'm' | 'w' | 'M' | 'W' | '%' | '−' | '+' | '×' => 0.9,
            '\u{2e80}'.. => 1.0,
            _ => 0.63,
        });
        size * ems.sum::<f64>()
    }

    /// `text`, cut with an ellipsis if it is wider than `room`.
    pub fn fitted(text: &str, size: f64, room: f64) -> String {
        if Self::width(text, size) <= room {
            return text.into();
        }
        let mut used = size;
        let fits = |letter: &char| {
            used += Self::width(letter.encode_utf8(&mut [0; 4]), size);
            used <= room
        };
        text.chars().take_while(fits).chain(['…']).collect()
    }
}

pub(crate) struct Pen<'a> {
    pub theme: &'a Theme,
    ink: &'a mut dyn Ink,
    scale: f64,
    font_factor: f64,
}

impl<'a> Pen<'a> {
    pub(super) fn new(ink: &'a mut dyn Ink, theme: &'a Theme, scale: f64, font_factor: f64) -> Self {
        let scale = if scale > 0.0 { scale.clamp(0.1, 16.0) } else { 1.0 };
        Self { theme, ink, scale, font_factor }
    }

    pub(super) fn fill_with(mut self, chart: &dyn Chart) {
        let (width, height) = self.ink.size();
        let area = Rect::sized([width, height].map(|side| f64::from(side) / self.scale));
        self.fill(area, self.theme.background);
        chart.paint(&mut self, area);
    }

    pub fn fill(&mut self, rect: Rect, colour: Colour) {
        let (from, to) = (self.device([rect.left, rect.top]), self.device([rect.right, rect.bottom]));
        if from.0 < to.0 && from.1 < to.1 {
            self.ink.rect(from, to, colour);
        }
    }

    /// A crisp horizontal or vertical hairline.
    pub fn rule(&mut self, from: Point, to: Point, colour: Colour) {
        let thickness = self.scale.round().max(1.0) as i32;
        let corner = |pick: fn(f64, f64) -> f64| self.device([0, 1].map(|i| pick(from[i], to[i]) - 0.5));
        let (from, to) = (corner(f64::min), corner(f64::max));
        self.ink.rect(from, (to.0 + thickness, to.1 + thickness), colour);
    }

    pub fn dot(&mut self, centre: Point, radius: f64, colour: Colour) {
        self.ink.disc(self.device(centre), (radius * self.scale).round() as u32, colour);
    }

    /// A line through `points`, cut at the edge of `clip` and broken where a point is not finite.
    pub fn line(&mut self, points: impl IntoIterator<Item = Point>, stroke: Stroke, clip: Rect) {
        for run in polyline::clipped(points, clip) {
            let run = polyline::simplified(&run);
            match stroke.dash {
                Dash::Solid => self.path(&run, stroke),
                Dash::Dashed => polyline::dashes(&run, [7.0, 4.0], |dash| self.path(dash, stroke)),
                Dash::Dotted => polyline::dashes(&run, [2.0, 3.5], |dash| self.path(dash, stroke)),
            }
        }
    }

    pub fn text(&mut self, text: &str, at: Point, style: Text) {
        if text.is_empty() {
            return;
        }
        let weight = if style.bold { FontStyle::Bold } else { FontStyle::Normal };
        let turn = if style.upright { FontTransform::Rotate270 } else { FontTransform::None };
        let align = match style.align {
            Align::Start => HPos::Left,
            Align::Middle => HPos::Center,
            Align::End => HPos::Right,
        };
        let font = FontDesc::new(FONT.into(), (style.size * self.scale).round() * self.font_factor, weight);
        let font = font.transform(turn).color(&RGBAColor::from(style.colour));
        // XML has no way to write these.
        let text = text.replace(|c: char| c.is_control() || matches!(c, '\u{fffe}' | '\u{ffff}'), " ");
        self.ink.text(&text, &font.pos(Pos::new(align, VPos::Center)), self.device(at));
    }

    fn path(&mut self, points: &[Point], stroke: Stroke) {
        let points: Vec<_> = points.iter().map(|&point| self.device(point)).collect();
        self.ink.path(&points, stroke.colour, (stroke.width * self.scale).round().max(1.0) as u32);
    }

    fn device(&self, point: Point) -> BackendCoord {
        point.map(|value| (value * self.scale).round().clamp(-1e8, 1e8) as i32).into()
    }
}
