//! The quadrotors from the side, with their path, the wind and any floor or wall.

use super::geometry::{Point, point};
use super::painter::Painter;
use super::wind::{self, Streaks};
use super::{Entry, Scene, View, drone, loupe, marks};
use crate::chart::Align;

/// Half the width and height, in metres, of what is always in view around the target.
const FIELD: Point = point(2.6, 1.6);
/// The same when the path is a single point.
const HOVER_FIELD: Point = point(1.3, 1.05);
/// The room kept around a twin that strays.
const MARGIN: f64 = 0.42;
/// In pixels.
const LOW: f64 = 280.0;
const NOTCH: f64 = 0.35;
const LAP_STEPS: usize = 1000;
/// The camera follows no further, in metres. A scenario can start a twin anywhere.
const FURTHEST: f64 = 16.0;
/// Every path repeats within this phase.
const LONGEST_PERIOD: f64 = 15.0;
const PATH_POINTS: u32 = 240;
const TRAIL_STEPS: u64 = 720;
/// To be legible, a quadrotor is drawn larger than life, and at no fewer pixels per metre than this.
const ENLARGEMENT: f64 = 1.2;
const LEGIBLE_ZOOM: f64 = 95.0;

/// A drag pulls towards the pointer from where the body will be after this long.
const DAMPING_SECONDS: f64 = 0.6;

pub(super) const ENTRY: Entry = ("quadrotor", || Box::new(QuadrotorScene::default()));

#[derive(Debug, Default)]
struct QuadrotorScene {
    /// Where y = z = 0 is on the canvas.
    origin: Point,
    zoom: f64,
    streaks: Streaks,
    second_is_higher: bool,
}

impl QuadrotorScene {
    /// The place of anything that starts with y and z.
    fn at(&self, position: &[f64]) -> Point {
        self.origin + point(position[0], -position[1]) * self.zoom
    }

    fn drone_zoom(&self) -> f64 {
        (ENLARGEMENT * self.zoom).max(LEGIBLE_ZOOM)
    }

    /// The pixels from the target up to its handle, which stands clear of a quadrotor that hovers
    /// there and of its name.
    fn stem(&self) -> f64 {
        0.17 * self.drone_zoom() + 44.0
    }

    fn draw_grid(&self, painter: &Painter) {
        let spacing = self.zoom * if self.zoom > 110.0 { 0.5 } else { 1.0 };
        let ticks = |origin: f64, extent: f64| {
            (0..=(extent / spacing) as u32)
                .map(move |tick| origin.rem_euclid(spacing) + spacing * f64::from(tick))
        };
        let size = painter.size;
        let dots =
            ticks(self.origin.x, size.x).flat_map(|x| ticks(self.origin.y, size.y).map(move |y| point(x, y)));
        painter.discs(dots, 1.0, painter.palette.muted.faded(0.35));
    }

    fn draw_legend(&self, painter: &Painter, view: &View) {
        let (start, muted) = (point(18.0, painter.size.y - 18.0), painter.palette.muted);
        let (end, serif) = (start + point(self.zoom, 0.0), point(0.0, 3.0));
        painter.lines([[start, end], [start - serif, start + serif], [end - serif, end + serif]], muted, 1.0);
        painter.text("1 m", end + point(7.0, 0.0), Align::Start, muted);
        wind::legend(painter, view.conditions().wind, end + point(46.0, 0.0));
    }

    /// Hatches what lies beyond each limit on y and z.
    fn draw_limits(&self, painter: &Painter, view: &View) {
        let limits = &view.leader.simulation.settings().mpc.state_limits;
        let ([left, right], [low, high]) = (limits[0], limits[1]);
        let sides = [
            ([left, 0.0], point(-1.0, 0.0)),
            ([right, 0.0], point(1.0, 0.0)),
            ([0.0, low], point(0.0, 1.0)),
            ([0.0, high], point(0.0, -1.0)),
        ];
        let (size, muted) = (painter.size, painter.palette.muted);
        for (position, outward) in sides.into_iter().filter(|([y, z], _)| (y + z).is_finite()) {
            let edge = self.at(&position);
            let (start, along) = if outward.x == 0.0 {
                (point(0.0, edge.y), point(1.0, 0.0))
            } else {
                (point(edge.x, 0.0), point(0.0, 1.0))
            };
            let (end, depth) = (start + along * along.dot(size), outward * 110.0);
            painter.fading(
                [start, end, end + depth, start + depth],
                muted.faded(0.2),
                [start, start + depth],
            );
            let roots =
                (0..=(along.dot(size) / 14.0) as u32).map(|index| start + along * (14.0 * f64::from(index)));
            painter.lines(roots.map(|root| [root, root + (outward - along) * 9.0]), muted.faded(0.6), 1.0);
            painter.line([start, end], muted, 1.5);
        }
    }

    fn draw_handle(&self, painter: &Painter, view: &View) {
        let Some(handle) = self.target_handle(view) else { return };
        let (foot, palette) = (handle + point(0.0, self.stem()), &painter.palette);
        painter.dashed(1.0, 4.0, || painter.line([handle, foot], palette.muted.faded(0.7), 1.0));
        marks::grip(painter, handle);
    }
}

impl Scene for QuadrotorScene {
    fn frame(&mut self, view: &View, size: Point, ease: f64) {
        let target = &view.leader.simulation.settings().target;
        let running = view.twins.iter().filter(|pose| pose.twin.is_running());
        // Framing the whole of the last lap, in coarse notches, keeps the camera still.
        let lap = running.flat_map(|pose| {
            let past = pose.twin.history.iter().rev().take(LAP_STEPS).step_by(10);
            past.map(|record| &record.state).chain([&pose.state])
        });
        let span = |axis: usize, field: f64| {
            let offsets = lap.clone().map(|state| (state[axis] - target[axis]).clamp(-FURTHEST, FURTHEST));
            let reach = |sign: f64| {
                let furthest = offsets.clone().fold(0.0, |most: f64, offset| most.max(sign * offset));
                field + NOTCH * ((furthest + MARGIN - field).max(0.0) / NOTCH).ceil()
            };
            let (below, above) = (reach(-1.0), reach(1.0));
            (target[axis] + (above - below) / 2.0, below + above)
        };
        let field = if view.leader.simulation.path().path.name() == "hover" { HOVER_FIELD } else { FIELD };
        let ((y, width), (z, height)) = (span(0, field.x), span(1, field.y));
        // On a narrow or a low canvas the readouts and the inset take the top.
        let top = if size.x < 1.3 * size.y || size.y < LOW { 0.2 * size.y } else { 0.04 * size.y };
        let zoom = (size.x / width).min((size.y - top) / height);
        let origin = point(size.x, size.y + top) * 0.5 - point(y, -z) * zoom;
        // A moving camera has its backdrop drawn on every frame, so it does not creep over the last pixel.
        let left = (origin - self.origin).length() + FIELD.x * (zoom - self.zoom).abs();
        let ease = if left < 1.0 && ease > 0.0 { 1.0 } else { ease };
        self.origin = self.origin + (origin - self.origin) * ease;
        self.zoom += (zoom - self.zoom) * ease;
        self.streaks.blow(view.conditions().wind, view.time, self.zoom, size);

        let lead = view.twins[1].state[1] - view.twins[0].state[1];
        if lead.abs() > 0.12 {
            self.second_is_higher = lead > 0.0;
        }
    }

    fn landmarks(&self) -> [Point; 2] {
        [self.at(&[0.0, 0.0]), self.at(&[FIELD.x, FIELD.y])]
    }

    fn draw_backdrop(&self, painter: &Painter, view: &View) {
        self.draw_grid(painter);
        self.draw_limits(painter, view);
        let path = view.leader.simulation.path();
        let phases =
            (0..=PATH_POINTS).map(|index| LONGEST_PERIOD * f64::from(index) / f64::from(PATH_POINTS));
        marks::path(painter, phases.map(|phase| self.at(&[path.point(0, phase), path.point(1, phase)])));
        self.draw_handle(painter, view);
        self.draw_legend(painter, view);
    }

    fn draw(&self, painter: &Painter, view: &View) {
        self.streaks.draw(painter, view.conditions().wind);
        let (target, drone_zoom) = (self.at(&view.reference), self.drone_zoom());
        for twin in [1, 0] {
            marks::trail(painter, view, twin, TRAIL_STEPS, |state| self.at(state));
            drone::draw_payload(painter, view, twin, self.place(view, twin, 0), drone_zoom);
        }
        for twin in [1, 0] {
            drone::draw(painter, view, twin, self.place(view, twin, 0), drone_zoom);
        }
        marks::crosshair(painter, target, 0.036 * drone_zoom);
        for twin in [1, 0] {
            marks::plan(painter, view, twin, |state, _| self.at(state));
            let above = (twin == 1) == self.second_is_higher;
            let lift = if above { -0.17 * drone_zoom - 14.0 } else { 0.26 * drone_zoom + 14.0 };
            marks::name(painter, view, twin, self.place(view, twin, 0) + point(0.0, lift));
        }
        loupe::draw(painter, view, self.zoom, "off target", |state, wanted| {
            point(state[0] - wanted[0], wanted[1] - state[1])
        });
    }

    fn place(&self, view: &View, twin: usize, _body: usize) -> Point {
        self.at(&view.twins[twin].state)
    }

    fn damping(&self, view: &View, twin: usize) -> Point {
        let state = &view.twins[twin].state;
        point(state[3], -state[4]) * (DAMPING_SECONDS * self.zoom)
    }

    fn push_axes(&self, _view: &View, _twin: usize, _body: usize) -> Vec<Point> {
        vec![point(1.0, 0.0), point(0.0, -1.0)]
    }

    fn distance(&self, view: &View, twin: usize, body: usize, to: Point) -> f64 {
        (self.place(view, twin, body) - to).length() - drone::ARM * self.drone_zoom()
    }

    fn target_handle(&self, view: &View) -> Option<Point> {
        Some(self.at(&view.leader.simulation.settings().target) - point(0.0, self.stem()))
    }

    fn target_at(&self, handle: Point) -> Option<[f64; 2]> {
        let offset = (handle + point(0.0, self.stem()) - self.origin) * (1.0 / self.zoom);
        Some([offset.x, -offset.y])
    }
}
