//! An inset that follows the target and magnifies how far each twin is from it.

use super::View;
use super::geometry::{Point, point};
use super::painter::Painter;
use crate::chart::Align;
use crate::chart::live::round_up_finely;
use crate::io::number::trimmed;

const TAIL_STEPS: usize = 150;
/// The scale fits the misses of this many steps, so that it seldom changes.
const FIT_STEPS: usize = 500;
const LEAST_GAIN: f64 = 1.3;
const SMALLEST_RIM: f64 = 0.02;
/// A smaller canvas has no room for the inset.
const SMALLEST_CANVAS: f64 = 300.0;

/// Draws the inset if it would show more than the scene does at `zoom` pixels per metre. `miss` gives
/// the offset in metres, y down, of a state from a reference.
pub(super) fn draw(
    painter: &Painter,
    view: &View,
    zoom: f64,
    caption: &str,
    miss: impl Fn(&[f64], &[f64]) -> Point,
) {
    let shorter = painter.size.x.min(painter.size.y);
    // At the very start every miss is small, and the inset would only flash by.
    if shorter < SMALLEST_CANVAS || view.leader.history.len() < TAIL_STEPS {
        return;
    }
    let palette = &painter.palette;
    let radius = (0.125 * shorter).min(68.0);
    let centre = point(painter.size.x - radius - 16.0, radius + 14.0);
    let running = || (0..2).rev().filter(|&twin| view.twins[twin].twin.is_running());
    let misses = |twin: usize, steps: usize, stride: u64| {
        let run = view.twins[twin].twin;
        let last = run.history.back().map_or(0, |record| record.step);
        let past = run.sampled((last + 1).saturating_sub(steps as u64), stride).rev();
        let now = miss(&view.twins[twin].state, &view.reference);
        [now].into_iter().chain(past.map(|record| miss(&record.state, &record.reference)))
    };
    let widest =
        running().flat_map(|twin| misses(twin, FIT_STEPS, 10)).map(Point::length).fold(0.0, f64::max);
    let rim = round_up_finely((1.05 * widest).max(SMALLEST_RIM));
    if radius / rim < LEAST_GAIN * zoom {
        return;
    }
    let place = |miss: Point| centre + (miss * (radius / rim)).at_most(radius);

    painter.disc(centre, radius, palette.surface.faded(0.92));
    painter.ring(centre, radius, palette.muted.faded(0.5), 1.0);
    painter.ring(centre, radius / 2.0, palette.grid, 1.0);
    let arms = [point(radius, 0.0), point(0.0, radius)];
    painter.lines(arms.map(|arm| [centre - arm, centre + arm]), palette.grid, 1.0);
    for twin in running() {
        let now = place(miss(&view.twins[twin].state, &view.reference));
        painter.line(misses(twin, TAIL_STEPS, 5).map(place), palette.twins[twin].faded(0.7), 1.0);
        painter.disc(now, 5.0, palette.twins[twin]);
        if twin == 1 {
            painter.disc(now, 3.0, palette.surface);
        }
    }
    let size = if rim < 1.0 { format!("{} cm", trimmed(100.0 * rim)) } else { format!("{} m", trimmed(rim)) };
    let below = point(centre.x.min(painter.size.x - 64.0), centre.y + radius + 12.0);
    painter.text(&format!("rim: {size} {caption}"), below, Align::Middle, palette.muted);
}
