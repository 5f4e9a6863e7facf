//! The plotters back ends behind one trait object, so that each chart is compiled once.

use plotters::prelude::SVGBackend;
use plotters::style::{Color, RGBAColor, TextStyle};
use plotters_backend::{BackendCoord, DrawingBackend};

use super::{Chart, Colour, Pen, Theme};

pub(crate) const FONT: &str = "Inter, system-ui, sans-serif";
/// plotters rounds to whole units, so an SVG is drawn this much larger and shown at its true size.
const SVG_UNITS: u32 = 4;
/// plotters' SVG back end divides font sizes by this.
const SVG_FONT_SHRINK: f64 = 1.24;
const MAX_SVG_SIDE: u32 = 1 << 16;

/// Drawing in device pixels. A string cannot fail, and a lost canvas is redrawn on the next frame,
/// so errors are dropped.
pub(super) trait Ink {
    fn size(&self) -> (u32, u32);
    fn path(&mut self, points: &[BackendCoord], colour: Colour, width: u32);
    fn rect(&mut self, from: BackendCoord, to: BackendCoord, colour: Colour);
    fn disc(&mut self, centre: BackendCoord, radius: u32, colour: Colour);
    fn text(&mut self, text: &str, style: &TextStyle<'_>, at: BackendCoord);
}

impl<B: DrawingBackend> Ink for B {
    fn size(&self) -> (u32, u32) {
        self.get_size()
    }

    fn path(&mut self, points: &[BackendCoord], colour: Colour, width: u32) {
        self.draw_path(points.iter().copied(), &RGBAColor::from(colour).stroke_width(width)).ok();
    }

    fn rect(&mut self, from: BackendCoord, to: BackendCoord, colour: Colour) {
        self.draw_rect(from, to, &RGBAColor::from(colour), true).ok();
    }

    fn disc(&mut self, centre: BackendCoord, radius: u32, colour: Colour) {
        self.draw_circle(centre, radius, &RGBAColor::from(colour), true).ok();
    }

    fn text(&mut self, text: &str, style: &TextStyle<'_>, at: BackendCoord) {
        self.draw_text(text, style, at).ok();
    }
}

impl From<Colour> for RGBAColor {
    fn from(Colour { rgb: [red, green, blue], alpha }: Colour) -> Self {
        Self(red, green, blue, alpha)
    }
}

pub(super) fn svg(chart: &dyn Chart, size: [u32; 2], theme: &Theme) -> String {
    let [width, height] = size.map(|side| side.clamp(1, MAX_SVG_SIDE));
    let units = (width * SVG_UNITS, height * SVG_UNITS);
    let mut drawn = String::new();
    Pen::new(&mut SVGBackend::with_string(&mut drawn, units), theme, SVG_UNITS.into(), SVG_FONT_SHRINK)
        .fill_with(chart);

    // What most elements repeat moves to the root. Text cannot match, since its quotes are escaped.
    let font = format!(r#" font-family="{FONT}""#);
    let inherited = [&font, r#" font-size="40""#, r#" text-anchor="middle""#, r#" fill="none""#];
    let defaults = [r#" opacity="1""#, r#" stroke="none""#];
    let body = drawn.split_once('\n').map_or("", |(_root, body)| body);
    let body = body.replace("\n</text>", "</text>").replace("\">\n", "\">");
    let body = joined(&inherited.iter().chain(&defaults).fold(body, |body, part| body.replace(part, "")));
    format!(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{width}\" height=\"{height}\" \
         viewBox=\"0 0 {} {}\" stroke-linejoin=\"round\"{}>\n{body}",
        units.0,
        units.1,
        inherited.concat(),
    )
}

/// Joins each run of polylines in one style, such as the dashes of a line, into one path.
fn joined(elements: &str) -> String {
    let (mut text, mut open_style) = (String::new(), None);
    for line in elements.lines() {
        let polyline = line
            .strip_prefix("<polyline")
            .and_then(|rest| rest.strip_suffix(" \"/>")?.split_once(" points=\""));
        match polyline {
            Some((style, points)) if open_style == Some(style) => {
                text.insert_str(text.len() - "\"/>\n".len(), &format!("M{points}"));
            }
            Some((style, points)) => text += &format!("<path{style} d=\"M{points}\"/>\n"),
            None => text.extend([line, "\n"]),
        }
        open_style = polyline.map(|(style, _)| style);
    }
    text
}
