//! The plotters back ends behind one trait object, so that each chart is compiled once.

use plotters::style::{Color, RGBAColor, TextStyle};
use plotters_backend::{BackendCoord, DrawingBackend};

use super::Colour;

pub(crate) const FONT: &str = "Inter, system-ui, sans-serif";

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
