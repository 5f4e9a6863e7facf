//! The shape of one column of a log, with no axes.

use std::fmt::Write;

use serde::Serialize;

use crate::io::number::short;

/// The drawing's size. Each unit of its width shows the least and greatest of the values in it.
const SIZE: [usize; 2] = [600, 100];
const MARGIN: usize = 8;

/// SVG path data, for the page to stretch and colour.
#[derive(Serialize)]
pub(crate) struct Sparkline {
    path: String,
    view_box: String,
    low: String,
    high: String,
}

impl Sparkline {
    /// Values that are not finite are passed over. `None` if there are no others.
    pub fn of(values: &[f64]) -> Option<Self> {
        let [low, high] = extremes(values)?;
        let (stride, mut path) = (values.len().div_ceil(SIZE[0]), String::new());
        for (x, part) in values.chunks(stride).enumerate() {
            for value in extremes(part).into_iter().flatten().take(stride) {
                let height =
                    if high > low { (high / 2.0 - value / 2.0) / (high / 2.0 - low / 2.0) } else { 0.5 };
                let command = if path.is_empty() { 'M' } else { 'L' };
                write!(path, "{command}{x} {:.1}", height * SIZE[1] as f64).ok()?;
            }
        }
        let width = (values.len().div_ceil(stride) - 1).max(1);
        let view_box = format!("0 -{MARGIN} {width} {}", SIZE[1] + 2 * MARGIN);
        Some(Self { path, view_box, low: short(low, 3), high: short(high, 3) })
    }
}

fn extremes(values: &[f64]) -> Option<[f64; 2]> {
    let finite = values.iter().filter(|value| value.is_finite()).map(|&value| [value; 2]);
    finite.reduce(|[low, high], [value, _]| [low.min(value), high.max(value)])
}
