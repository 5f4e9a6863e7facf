//! A chart as an SVG document.

use plotters::prelude::SVGBackend;

use super::{Chart, Pen, Theme};

/// plotters rounds to whole units, so a chart is drawn this much larger and shown at its true size.
const UNITS: u32 = 4;
/// plotters' SVG back end divides font sizes by this.
const FONT_SHRINK: f64 = 1.24;
const MAX_SIDE: u32 = 1 << 16;

pub(super) fn document(chart: &dyn Chart, size: [u32; 2], theme: &Theme) -> String {
    let [width, height] = size.map(|side| side.clamp(1, MAX_SIDE));
    let (right, bottom) = (width * UNITS, height * UNITS);
    let mut drawn = String::new();
    Pen::new(&mut SVGBackend::with_string(&mut drawn, (right, bottom)), theme, UNITS.into(), FONT_SHRINK)
        .fill_with(chart);
    format!(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{width}\" height=\"{height}\" \
         viewBox=\"0 0 {right} {bottom}\" stroke-linejoin=\"round\">\n{drawn}</svg>\n"
    )
}
