//! Charts, drawn on any plotters back end: SVG for files, canvas for the page.
//!
//! Layout is in CSS pixels and never measures text, so it is the same on every back end.

// The page and the command line each use a part of the chart kit.
#![cfg_attr(not(all(feature = "cli", feature = "web")), allow(dead_code, unused_imports))]

mod axis;
#[cfg(feature = "cli")]
mod boxes;
mod frame;
mod heat;
mod ink;
mod lines;
#[cfg(feature = "web")]
pub(crate) mod live;
mod pen;
mod polyline;
#[cfg(feature = "cli")]
mod sheet;
mod svg;
#[cfg(test)]
mod tests;
mod theme;

use plotters_backend::DrawingBackend;

pub(crate) use axis::Axis;
#[cfg(feature = "web")]
pub(crate) use axis::{Scale, titled};
#[cfg(feature = "cli")]
pub(crate) use boxes::{BoxPlot, Group};
pub(crate) use frame::Frame;
pub(crate) use heat::{Colours, HeatMap, Tile};
pub(crate) use ink::FONT;
pub(crate) use lines::{Lines, Series};
pub(crate) use pen::{Align, Pen, Point, Rect, Text};
#[cfg(feature = "cli")]
pub(crate) use sheet::Sheet;
pub(crate) use theme::{Colour, Dash, Stroke, Theme};

/// Something that can be drawn. No data or size makes it fail: what cannot be shown is left out.
pub(crate) trait Chart {
    /// Draws into `area`.
    fn paint(&self, pen: &mut Pen<'_>, area: Rect);

    /// Fills a canvas that has `scale` device pixels to the CSS pixel.
    fn draw(&self, mut canvas: impl DrawingBackend, theme: &Theme, scale: f64)
    where
        Self: Sized,
    {
        Pen::new(&mut canvas, theme, scale, 1.0).fill_with(self);
    }

    /// An SVG document of `size` CSS pixels.
    fn svg(&self, size: [u32; 2], theme: &Theme) -> String
    where
        Self: Sized,
    {
        svg::document(self, size, theme)
    }
}
