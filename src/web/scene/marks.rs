//! The marks that every scene shares: trails, plans, targets, names and forces.

use super::geometry::{Point, point};
use super::painter::Painter;
use super::{Pose, View};

const TRAIL_STEPS: usize = 720;
/// A trail is drawn in pieces of this many steps, each fainter than the next.
const FADE_STEPS: usize = 60;
const DASH_STEPS: usize = 12;
const PLAN_DOTS: usize = 10;

/// Where a twin has been. The second twin's trail is dashed, and its dashes stay where they were laid.
pub(super) fn trail(painter: &Painter, view: &View, twin: usize, place: impl Fn(&[f64]) -> Point) {
    let Pose { twin: run, state, .. } = &view.twins[twin];
    let first = run.history.len().saturating_sub(TRAIL_STEPS);
    let mut points: Vec<(usize, Point)> = run
        .history
        .range(first..)
        .filter(|record| record.step.is_multiple_of(2))
        .map(|record| (record.step as usize, place(&record.state)))
        .collect();
    let Some(&(last, _)) = points.last() else { return };
    points.push((last + 1, place(state)));
    for start in (0..points.len()).step_by(FADE_STEPS / 2) {
        let piece = &points[start..points.len().min(start + FADE_STEPS / 2 + 1)];
        let age = (last + 1 - piece[piece.len() - 1].0) as f64 / TRAIL_STEPS as f64;
        let strokes = piece.split(|(step, _)| twin == 1 && step % DASH_STEPS == 0);
        let strokes = strokes.map(|stroke| stroke.iter().map(|&(_, at)| at));
        painter.flat_ended(|| painter.lines(strokes, painter.palette.twins[twin].faded(0.95 - age), 2.5));
    }
}

/// The states that a twin's controller expects, as dots. `place` also gets the steps ahead.
pub(super) fn plan(painter: &Painter, view: &View, twin: usize, place: impl Fn(&[f64], usize) -> Point) {
    let pose = &view.twins[twin];
    let states = pose.twin.plan.chunks_exact(pose.state.len());
    let stride = states.len().div_ceil(PLAN_DOTS).max(1);
    let dots = states.zip(1..).skip(stride - 1).step_by(stride).map(|(state, ahead)| place(state, ahead));
    painter.discs(dots, 2.2, painter.palette.twins[twin].faded(0.6));
}

/// The path that the reference follows.
pub(super) fn path(painter: &Painter, points: impl IntoIterator<Item = Point>) {
    painter.line(points, painter.palette.muted.faded(0.16), 9.0);
}

/// Where the twins ought to be now.
pub(super) fn crosshair(painter: &Painter, at: Point, radius: f64) {
    let ticks = [point(1.0, 0.0), point(0.0, 1.0), point(-1.0, 0.0), point(0.0, -1.0)];
    painter.ring(at, radius, painter.palette.ink, 1.5);
    painter.lines(
        ticks.map(|tick| [at + tick * radius, at + tick * (1.6 * radius)]),
        painter.palette.ink,
        1.5,
    );
}

pub(super) fn name(painter: &Painter, view: &View, twin: usize, at: Point) {
    let pose = &view.twins[twin];
    if pose.twin.is_running() {
        painter.tag(pose.name, at, painter.palette.twins[twin], twin == 0);
    } else {
        painter.tag(&format!("{} · diverged", pose.name), at, painter.palette.danger, twin == 0);
    }
}

/// A bar of a twin's body: solid for the first twin and hollow for the second.
pub(super) fn limbs(painter: &Painter, twin: usize, limbs: &[([Point; 2], f64)]) {
    for &(ends, width) in limbs {
        painter.line(ends, painter.palette.twins[twin], width);
    }
    for &(ends, width) in limbs.iter().filter(|(_, width)| twin == 1 && *width > 5.0) {
        painter.line(ends, painter.palette.tint(twin), width - 3.5);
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
