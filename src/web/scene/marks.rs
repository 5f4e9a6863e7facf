//! The marks that every scene shares: trails, plans, targets, names and forces.

use super::View;
use super::geometry::{Point, point};
use super::painter::Painter;
use crate::web::twin::Record;

/// A trail is drawn in this many pieces, each fainter than the next.
const PIECES: u64 = 10;
/// Steps between the points of a trail.
const STRIDE: u64 = 6;
const PLAN_DOTS: usize = 10;
/// A name whose centre is nearer than this to the top left corner touches the page's readouts.
const READOUTS: Point = point(240.0, 62.0);

/// Where a twin has been over the last `steps`: solid for the first twin and dashed for the second.
pub(super) fn trail(
    painter: &Painter,
    view: &View,
    twin: usize,
    steps: u64,
    place: impl Fn(&[f64]) -> Point,
) {
    trail_of(
        painter,
        view,
        twin,
        [steps, STRIDE],
        |record| place(&record.state),
        place(&view.twins[twin].state),
    );
}

/// The same for a place that takes more than the state, with a point in every `stride` steps.
/// `head` is where the twin is now.
pub(super) fn trail_of(
    painter: &Painter,
    view: &View,
    twin: usize,
    [steps, stride]: [u64; 2],
    place: impl Fn(&Record) -> Point,
    head: Point,
) {
    let run = view.twins[twin].twin;
    let Some(now) = run.history.back().map(|record| record.step) else { return };
    // Pieces start at fixed steps, so that dashes stay where they were laid.
    let length = steps / PIECES / stride * stride;
    let sampled = run.sampled((now / length + 1).saturating_sub(PIECES) * length, stride);
    let mut points: Vec<(u64, Point)> = sampled.map(|record| (record.step, place(record))).collect();
    points.push((now, head));
    let links = (length / stride) as usize;
    let draw = || {
        for start in (0..points.len() - 1).step_by(links) {
            let piece = &points[start..points.len().min(start + links + 1)];
            let age = (now - piece[0].0) as f64 / steps as f64;
            painter.line(
                piece.iter().map(|&(_, at)| at),
                painter.palette.twins[twin].faded(1.0 - age * age),
                2.5,
            );
        }
    };
    painter.flat_ended(|| if twin == 0 { draw() } else { painter.dashed(7.0, 4.0, draw) });
}

/// The states that a twin's controller expects, as dots. `place` also gets the steps ahead.
pub(super) fn plan(painter: &Painter, view: &View, twin: usize, place: impl Fn(&[f64], usize) -> Point) {
    let pose = &view.twins[twin];
    let states = pose.twin.plan.chunks_exact(pose.state.len());
    let stride = states.len().div_ceil(PLAN_DOTS).max(1);
    let dots = states.zip(1..).skip(stride - 1).step_by(stride).map(|(state, ahead)| place(state, ahead));
    painter.discs(dots, 2.3, painter.palette.twins[twin].faded(0.8));
}

/// The path that the reference follows.
pub(super) fn path(painter: &Painter, points: impl IntoIterator<Item = Point>) {
    painter.line(points, painter.palette.muted.faded(0.16), 9.0);
}

/// Where the twins ought to be now.
pub(super) fn crosshair(painter: &Painter, at: Point, radius: f64) {
    let ticks = [point(1.0, 0.0), point(0.0, 1.0), point(-1.0, 0.0), point(0.0, -1.0)];
    painter.ring(at, radius, painter.palette.surface.faded(0.8), 4.0);
    painter.ring(at, radius, painter.palette.ink, 1.5);
    painter.lines(
        ticks.map(|tick| [at + tick * radius, at + tick * (1.6 * radius)]),
        painter.palette.ink,
        1.5,
    );
}

pub(super) fn name(painter: &Painter, view: &View, twin: usize, at: Point) {
    let pose = &view.twins[twin];
    // The readouts name the twins too, so a name that would lie under them is left out.
    if at.x < READOUTS.x && at.y < READOUTS.y {
        return;
    }
    if pose.twin.is_running() {
        painter.tag(pose.name, at, painter.palette.twins[twin], twin == 0);
    } else {
        painter.tag(&format!("{} · diverged", pose.name), at, painter.palette.danger, twin == 0);
    }
}

/// A bar of a twin's body: solid for the first twin and hollow for the second.
pub(super) fn limbs(painter: &Painter, twin: usize, limbs: &[([Point; 2], f64)]) {
    for &(ends, width) in limbs {
        painter.capsule(ends, painter.palette.twins[twin], width);
    }
    for &(ends, width) in limbs.iter().filter(|(_, width)| twin == 1 && *width > 5.0) {
        painter.capsule(ends, painter.palette.tint(twin), width - 3.5);
    }
}

/// A handle that can be dragged any way.
pub(super) fn grip(painter: &Painter, at: Point) {
    let palette = &painter.palette;
    painter.disc(at, 12.0, palette.surface);
    painter.ring(at, 12.0, palette.muted.faded(0.6), 1.0);
    for direction in [point(1.0, 0.0), point(0.0, 1.0), point(-1.0, 0.0), point(0.0, -1.0)] {
        let (neck, barb) = (at + direction * 4.5, direction.perpendicular() * 2.6);
        painter.line([at, neck], palette.muted, 1.0);
        painter.polygon([at + direction * 8.0, neck + barb, neck - barb], palette.muted);
    }
}

pub(super) fn highlight(painter: &Painter, at: Point) {
    painter.disc(at, 24.0, painter.palette.ink.faded(0.08));
    painter.ring(at, 24.0, painter.palette.ink.faded(0.5), 1.0);
}

pub(super) fn force(painter: &Painter, from: Point, pull: Point, newtons: Option<f64>) {
    if pull.length() < 3.0 {
        return;
    }
    painter.disc(from, 4.0, painter.palette.ink);
    painter.arrow(from, from + pull, painter.palette.ink, 3.0);
    if let Some(newtons) = newtons {
        let beyond = point(pull.unit().x * 34.0, pull.unit().y * 18.0);
        painter.tag(&format!("{newtons:.1} N"), from + pull + beyond, painter.palette.ink, true);
    }
}
