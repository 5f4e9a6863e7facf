//! The two chains in perspective, each on its own shaft.

use std::f64::consts::TAU;

use super::geometry::{Camera, Point, point};
use super::painter::Painter;
use super::palette::Palette;
use super::{Entry, Scene, View, marks};
use crate::chart::Align;
use crate::plant::STEP;

/// In metres, as the plant places its bobs.
const LENGTH: f64 = 0.1;
const SPACING: f64 = 0.08;
const BOB: f64 = 0.0105;
const SPRING_RADIUS: f64 = 0.0095;
const SPRING_TURNS: f64 = 4.0;
/// From the first pendulum back to the motor's two faces.
const MOTOR: [f64; 2] = [-0.105, -0.05];
const MOTOR_RADIUS: f64 = 0.027;
/// The radians that each straight link of an arc spans.
const ARC_LINK: f64 = 0.15;
/// The steps over which a moving bob leaves a blur.
const BLUR_STEPS: usize = 4;
/// The widths in pixels above which the caption has room to explain, and below which it is a number.
const ROOMY: f64 = 720.0;
const CRAMPED: f64 = 360.0;

pub(super) const ENTRY: Entry = ("pendulum", || Box::new(ChainScene::default()));

#[derive(Debug, Default)]
struct ChainScene {
    cameras: [Camera; 2],
}

/// A point `radius` from the shaft, at an angle from straight down.
fn around(along: f64, radius: f64, angle: f64) -> [f64; 3] {
    let (sin, cos) = libm::sincos(angle);
    [along, radius * sin, -radius * cos]
}

fn station(body: usize) -> f64 {
    SPACING * body as f64
}

/// The angle at which `angle` is drawn, when the reference is at `wanted`.
fn seen(view: &View, angle: f64, wanted: f64) -> f64 {
    if view.turning { angle - wanted } else { angle }
}

/// How far ahead of the reference a pendulum stands in the best pose that friction allows.
///
/// Each spring carries the friction of all beyond it, which fixes the shape. The floor is its RMS.
fn steady_twist(view: &View, body: usize) -> f64 {
    let count = view.plant().description().tracked;
    let lag = |body: usize| (body * (2 * count - 1 - body)) as f64;
    let mean = (0..count).map(lag).sum::<f64>() / count as f64;
    let variance = (0..count).map(|body| (lag(body) - mean).powi(2)).sum::<f64>() / count as f64;
    view.leader.simulation.floor().unwrap_or(0.0) * (mean - lag(body)) / variance.sqrt()
}

/// One twin's chain under its camera.
struct Rig<'a> {
    painter: &'a Painter<'a>,
    view: &'a View<'a>,
    camera: &'a Camera,
    twin: usize,
}

impl Rig<'_> {
    fn at(&self, along: f64, radius: f64, angle: f64) -> Point {
        self.camera.project(around(along, radius, angle))
    }

    fn arc(&self, along: f64, radius: f64, [from, to]: [f64; 2]) -> impl Iterator<Item = Point> {
        let links = ((to - from).abs() / ARC_LINK).ceil().clamp(1.0, 64.0);
        (0..=links as u32)
            .map(move |index| self.at(along, radius, from + (to - from) * f64::from(index) / links))
    }

    fn angle(&self, body: usize) -> f64 {
        let pose = &self.view.twins[self.twin];
        let wanted =
            if pose.twin.is_running() { &self.view.reference } else { pose.twin.simulation.reference() };
        seen(self.view, pose.state[body], wanted[body])
    }

    fn draw(&self) {
        let (painter, count) = (self.painter, self.view.plant().description().tracked);
        let wanted = |body: usize| {
            seen(
                self.view,
                self.view.reference[body] + steady_twist(self.view, body),
                self.view.reference[body],
            )
        };
        let mark = |body: usize| self.at(station(body), LENGTH, wanted(body));
        let spokes = (0..count).map(|body| [self.at(station(body), 0.0, 0.0), mark(body)]);
        painter.dashed(2.0, 4.0, || painter.lines(spokes, painter.palette.muted, 1.0));
        marks::path(painter, (0..count).map(mark));
        // The far end comes first.
        for body in 0..count {
            self.draw_spring(body);
            self.draw_pendulum(body, wanted(body));
        }
        marks::crosshair(painter, mark(count - 1), 5.0);
        marks::name(
            painter,
            self.view,
            self.twin,
            self.at(MOTOR[0], 0.0, 0.0) - point(0.0, 0.03 * self.camera.zoom + 18.0),
        );
    }

    /// The motor, and the circle of each bob.
    fn draw_mount(&self) {
        let Palette { metal, muted, .. } = self.painter.palette;
        let circles = (0..self.view.plant().description().tracked)
            .map(|body| self.arc(station(body), LENGTH, [0.0, TAU]));
        self.painter.lines(circles, muted.faded(0.22), 1.0);
        for slice in 0..=12 {
            let along = MOTOR[0] + (MOTOR[1] - MOTOR[0]) * f64::from(slice) / 12.0;
            self.painter.polygon(self.arc(along, MOTOR_RADIUS, [0.0, TAU]), metal[usize::from(slice < 12)]);
        }
    }

    /// The shaft up to a pendulum, and the spring that ties it to the one before.
    fn draw_spring(&self, body: usize) {
        let (palette, zoom) = (&self.painter.palette, self.camera.zoom);
        let (from, to) = (if body == 0 { MOTOR[1] } else { station(body - 1) + 0.006 }, station(body));
        self.painter.line([self.at(from, 0.0, 0.0), self.at(to, 0.0, 0.0)], palette.metal[1], 0.005 * zoom);
        if body == 0 {
            return;
        }
        let start = self.angle(body - 1);
        let sweep = SPRING_TURNS * TAU + (self.angle(body) - start).clamp(-20.0, 20.0);
        let coil = (0..=52)
            .map(|index| f64::from(index) / 52.0)
            .map(|share| self.at(from + (to - from - 0.006) * share, SPRING_RADIUS, start + sweep * share));
        self.painter.flat_ended(|| self.painter.line(coil, palette.ink.faded(0.7), 1.0));
    }

    fn draw_pendulum(&self, body: usize, wanted: f64) {
        let (painter, view, twin) = (self.painter, self.view, self.twin);
        let (along, angle, colour) = (station(body), self.angle(body), painter.palette.twins[twin]);
        let (hub, bob) = (self.at(along, 0.0, 0.0), self.at(along, LENGTH, angle));
        let size = BOB * self.camera.zoom_at(around(along, LENGTH, angle));

        let error = (angle - wanted).clamp(-TAU, TAU);
        painter.polygon(self.arc(along, LENGTH, [angle - error, angle]).chain([hub]), colour.faded(0.22));
        if let Some(past) = view.twins[twin].twin.history.iter().rev().take(BLUR_STEPS).next_back() {
            let earlier = seen(view, past.state[body], past.reference[body]).clamp(angle - TAU, angle + TAU);
            painter.line(self.arc(along, LENGTH, [earlier, angle]), colour.faded(0.18), 1.4 * size);
        }
        if body + 1 == view.plant().description().tracked {
            let settings = view.leader.simulation.settings();
            marks::plan(painter, view, twin, |state, ahead| {
                let wanted =
                    view.twins[twin].twin.history.back().map_or(0.0, |record| record.reference[body]);
                let radius = LENGTH * (1.14 + 0.3 * ahead as f64 / settings.mpc.horizon as f64);
                self.at(along, radius, seen(view, state[body], wanted + settings.speed * STEP * ahead as f64))
            });
        }
        marks::limbs(
            painter,
            twin,
            &[([hub, bob], (0.25 * size).min(4.5)), ([hub, hub], size), ([bob, bob], 2.0 * size)],
        );
        if twin == 0 {
            painter.disc(bob - point(0.3, 0.35) * size, 0.3 * size, painter.palette.shine.faded(0.4));
        }
    }
}

impl Scene for ChainScene {
    fn can_turn(&self) -> bool {
        true
    }

    fn frame(&mut self, view: &View, size: Point, _ease: f64) {
        let end = station(view.plant().description().tracked - 1);
        let rims = [0.0, end].into_iter().flat_map(|along| {
            (0..12).map(move |hour| around(along, LENGTH + 2.0 * BOB, TAU * f64::from(hour) / 12.0))
        });
        let outline: Vec<[f64; 3]> = rims.chain([[MOTOR[0], -MOTOR_RADIUS, 0.0]]).collect();
        let camera = Camera::new([end / 2.0, 0.0, 0.0], -38.0, 13.0, 0.7 + 2.0 * end);
        let corner = point(8.0, (0.26 * size.y).min(70.0));
        let room = size - corner - point(8.0, 26.0);
        let arrange = |cell: Point, places: [Point; 2]| {
            let spare = room - cell;
            places.map(|at| camera.fitted(&outline, corner + point(at.x * spare.x, at.y * spare.y), cell))
        };
        let beside = arrange(point(0.49 * room.x, room.y), [point(0.0, 0.0), point(1.0, 0.0)]);
        // Staggered across their slope, stacked chains can share some of the height.
        let stacked = arrange(point(0.6 * room.x, 0.66 * room.y), [point(1.0, 0.0), point(0.0, 1.0)]);
        self.cameras = if beside[0].zoom >= stacked[0].zoom { beside } else { stacked };
    }

    fn landmarks(&self) -> [Point; 2] {
        self.cameras.map(|camera| camera.project(around(0.0, LENGTH, 0.0)))
    }

    fn draw_backdrop(&self, painter: &Painter, view: &View) {
        for (twin, camera) in self.cameras.iter().enumerate() {
            Rig { painter, view, camera, twin }.draw_mount();
        }
        let settings = view.leader.simulation.settings();
        let (speed, limit) = (settings.speed, settings.mpc.state_limits[view.reference.len() / 2][1]);
        let mut caption = if view.turning {
            format!("Turning with the reference at {speed:.0} rad/s")
        } else {
            format!("The reference turns at {speed:.0} rad/s")
        };
        if limit.is_finite() {
            caption += &format!("; the speed limit is {limit:.0}");
        } else if painter.size.x > ROOMY {
            caption += ". Grey: the best pose that friction allows";
        }
        if painter.size.x < CRAMPED {
            caption = format!("{speed:.0} rad/s");
        }
        painter.text(&caption, point(18.0, painter.size.y - 18.0), Align::Start, painter.palette.muted);
    }

    fn draw(&self, painter: &Painter, view: &View) {
        for (twin, camera) in self.cameras.iter().enumerate() {
            Rig { painter, view, camera, twin }.draw();
        }
    }

    fn place(&self, view: &View, twin: usize, body: usize) -> Point {
        let angle = seen(view, view.twins[twin].state[body], view.reference[body]);
        self.cameras[twin].project(around(station(body), LENGTH, angle))
    }

    fn push_axes(&self, view: &View, twin: usize, body: usize) -> Vec<Point> {
        let angle = seen(view, view.twins[twin].state[body], view.reference[body]);
        let ahead = self.cameras[twin].project(around(station(body), LENGTH, angle + 0.01));
        vec![(ahead - self.place(view, twin, body)).unit()]
    }

    fn distance(&self, view: &View, twin: usize, body: usize, to: Point) -> f64 {
        (self.place(view, twin, body) - to).length() - BOB * self.cameras[twin].zoom
    }
}
