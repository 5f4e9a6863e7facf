//! Clipping, thinning and dashing of lines, in pixels.

use super::{Point, Rect};

/// How far a thinned line may stray from the true one.
const TOLERANCE: f64 = 0.2;
/// Thinning is quadratic at worst, so it works on this many points at a time.
const STRETCH: usize = 128;

fn between(from: Point, to: Point, share: f64) -> Point {
    [0, 1].map(|i| from[i] + share * (to[i] - from[i]))
}

fn distance(from: Point, to: Point) -> f64 {
    let [x, y] = [to[0] - from[0], to[1] - from[1]];
    (x * x + y * y).sqrt()
}

/// The unbroken runs of a line inside `clip`.
pub(super) fn clipped(points: impl IntoIterator<Item = Point>, clip: Rect) -> Vec<Vec<Point>> {
    let mut runs: Vec<Vec<Point>> = Vec::new();
    let (mut from, mut joined) = ([f64::NAN; 2], false);
    for to in points {
        let inside = visible(from, to, clip);
        if let Some([enter, leave]) = inside {
            // Far-off ends lose precision, so the result is pinned as well.
            let at = |share| {
                let [x, y] = between(from, to, share);
                [x.max(clip.left).min(clip.right), y.max(clip.top).min(clip.bottom)]
            };
            match runs.last_mut().filter(|_| joined) {
                Some(run) => run.push(at(leave)),
                None => runs.push(vec![at(enter), at(leave)]),
            }
        }
        (from, joined) = (to, inside.is_some_and(|[_, leave]| leave == 1.0));
    }
    runs
}

/// The shares of a segment at which it enters and leaves `clip` (Liang and Barsky).
fn visible(from: Point, to: Point, clip: Rect) -> Option<[f64; 2]> {
    let [mut enter, mut leave] = [0.0_f64, 1.0];
    for (i, [low, high]) in [[clip.left, clip.right], [clip.top, clip.bottom]].into_iter().enumerate() {
        let span = to[i] - from[i];
        if !span.is_finite() || (span == 0.0 && !(low..=high).contains(&from[i])) {
            return None;
        }
        if span != 0.0 {
            let [first, second] = [(low - from[i]) / span, (high - from[i]) / span];
            [enter, leave] = [enter.max(first.min(second)), leave.min(first.max(second))];
        }
    }
    (enter <= leave).then_some([enter, leave])
}

/// The points that matter to the eye (Douglas and Peucker).
pub(super) fn simplified(points: &[Point]) -> Vec<Point> {
    let mut kept: Vec<Point> = points.first().copied().into_iter().collect();
    for start in (0..points.len().saturating_sub(1)).step_by(STRETCH) {
        keep_corners(&points[start..points.len().min(start + STRETCH + 1)], &mut kept);
    }
    kept
}

fn keep_corners(points: &[Point], kept: &mut Vec<Point>) {
    let (from, to) = (points[0], points[points.len() - 1]);
    let chord = [to[0] - from[0], to[1] - from[1]];
    let stray = |point: Point| {
        let along = (point[0] - from[0]) * chord[0] + (point[1] - from[1]) * chord[1];
        let share = along / (chord[0] * chord[0] + chord[1] * chord[1]).max(f64::MIN_POSITIVE);
        distance(point, between(from, to, share.clamp(0.0, 1.0)))
    };
    let inner = (1..points.len() - 1).map(|index| (index, stray(points[index])));
    match inner.max_by(|a, b| a.1.total_cmp(&b.1)) {
        Some((corner, stray)) if stray > TOLERANCE => {
            keep_corners(&points[..=corner], kept);
            keep_corners(&points[corner..], kept);
        }
        _ => kept.push(to),
    }
}

/// Shows each dash of a line to `draw`. `pattern` holds the lengths of a dash and of a gap.
pub(super) fn dashes(points: &[Point], pattern: [f64; 2], mut draw: impl FnMut(&[Point])) {
    let mut piece: Vec<Point> = points.first().copied().into_iter().collect();
    let (mut in_gap, mut left) = (false, pattern[0]);
    for pair in points.windows(2) {
        let (length, mut done) = (distance(pair[0], pair[1]), 0.0);
        while length - done > left {
            done += left;
            piece.push(between(pair[0], pair[1], done / length));
            if !in_gap {
                draw(&piece);
            }
            piece.drain(..piece.len() - 1);
            in_gap = !in_gap;
            left = pattern[usize::from(in_gap)];
        }
        left -= length - done;
        piece.push(pair[1]);
    }
    if !in_gap {
        draw(&piece);
    }
}
