//! The arms in perspective on one pedestal, with their shadows and the pose they aim for.

use std::f64::consts::TAU;

use super::geometry::{Camera, Point, point};
use super::painter::Painter;
use super::{Entry, Scene, View, loupe, marks};

/// The height of the floor, just below the tip's lowest reach.
const FLOOR: f64 = -1.05;
/// What must fit on the canvas while the arms sweep: the floor's rim, and the tip at its highest.
const WIDE: [[f64; 3]; 4] = [[3.0, -0.9, FLOOR], [-0.8, -2.95, FLOOR], [0.8, 3.0, FLOOR], [0.6, 2.6, 1.15]];
/// The same for arms that hold a pose, and are seen from the side.
const CLOSE: [[f64; 3]; 4] = [[3.0, -0.2, FLOOR], [-0.5, -0.3, FLOOR], [3.3, 0.3, 0.0], [2.3, 0.0, 1.35]];
const TRAIL_STEPS: u64 = 240;
/// Pixels from the middle to each twin's name.
const NAME_SPREAD: f64 = 39.0;
const PERIOD: f64 = 5.0;
/// The thickness of each link, in metres.
const THICKNESS: [f64; 3] = [0.13, 0.11, 0.09];

pub(super) const ENTRY: Entry = ("arm", || Box::new(ArmScene::default()));

#[derive(Debug, Default)]
struct ArmScene {
    camera: Camera,
    /// From 0 for the wide view to 1 for the close one.
    closeness: f64,
}

/// The shoulder, the elbow, the wrist and the tip.
fn joints(view: &View, state: &[f64]) -> [[f64; 3]; 4] {
    let end = |link| view.plant().body_position(state, link);
    [[0.0; 3], end(0), end(1), end(2)]
}

fn on_floor([x, y, _]: [f64; 3]) -> [f64; 3] {
    [x, y, FLOOR]
}

impl ArmScene {
    fn tip(&self, view: &View, state: &[f64]) -> Point {
        self.camera.project(view.plant().body_position(state, 2))
    }

    /// A level circle about the pedestal.
    fn circle(&self, radius: f64, height: f64) -> impl Iterator<Item = Point> {
        (0..=64).map(move |index| {
            let (sin, cos) = libm::sincos(TAU * f64::from(index) / 64.0);
            self.camera.project([radius * cos, radius * sin, height])
        })
    }

    fn draw_floor(&self, painter: &Painter) {
        let muted = painter.palette.muted;
        painter.polygon(self.circle(3.0, FLOOR), muted.faded(0.06));
        painter.lines([1.0, 2.0, 3.0].map(|radius| self.circle(radius, FLOOR)), muted.faded(0.2), 1.0);
        let spokes = self.circle(0.4, FLOOR).zip(self.circle(3.0, FLOOR)).step_by(4);
        painter.lines(spokes.map(<[Point; 2]>::from), muted.faded(0.12), 1.0);
    }

    fn draw_pedestal(&self, painter: &Painter) {
        let palette = &painter.palette;
        for (radius, bottom, top) in [(0.36, FLOOR, FLOOR + 0.07), (0.14, FLOOR + 0.07, -0.06)] {
            let side = |height: f64, sign: f64| {
                let axis = [0.0, 0.0, height];
                self.camera.project(axis) + point(sign * radius * self.camera.zoom_at(axis), 0.0)
            };
            painter.polygon(self.circle(radius, bottom), palette.metal[1]);
            painter.polygon(
                [side(bottom, -1.0), side(bottom, 1.0), side(top, 1.0), side(top, -1.0)],
                palette.metal[1],
            );
            painter.polygon(self.circle(radius, top), palette.metal[0]);
        }
    }

    fn draw_shadow(&self, painter: &Painter, joints: [[f64; 3]; 4]) {
        let shadow = joints.map(|joint| self.camera.project(on_floor(joint)));
        for width in [0.15, 0.08] {
            painter.line(shadow, painter.palette.shadow.faded(0.08), width * self.camera.zoom);
        }
        let plumb = [self.camera.project(joints[3]), shadow[3]];
        painter.line(plumb, painter.palette.muted.faded(0.3), 1.0);
    }

    fn draw_link(&self, painter: &Painter, twin: usize, link: usize, ends: [[f64; 3]; 2]) {
        let palette = &painter.palette;
        let [from, to] = ends.map(|end| self.camera.project(end));
        let width = THICKNESS[link] * self.camera.zoom_at(ends[1]);
        painter.line([from, to], palette.surface.faded(0.7), width + 2.0);
        marks::limbs(painter, twin, &[([from, to], width), ([from, from], 1.45 * width)]);
        if twin == 0 {
            let (along, lift) = ((to - from).unit() * width, point(0.0, -0.22 * width));
            painter.line(
                [from + along + lift, to - along * 0.6 + lift],
                palette.shine.faded(0.28),
                0.2 * width,
            );
        }
        painter.disc(from, 0.26 * width, if twin == 0 { palette.surface } else { palette.twins[twin] });
    }
}

impl Scene for ArmScene {
    fn frame(&mut self, view: &View, size: Point, ease: f64) {
        let tip = view.plant().body_position(&view.reference, 2);
        let holds_pose = view.leader.simulation.settings().speed == 0.0 && tip[1].abs() < 1.0;
        self.closeness += ease * (f64::from(u8::from(holds_pose)) - self.closeness);
        let blend = |wide: f64, close: f64| wide + self.closeness * (close - wide);
        let outline =
            [0, 1, 2, 3].map(|corner| [0, 1, 2].map(|axis| blend(WIDE[corner][axis], CLOSE[corner][axis])));
        // On a narrow canvas the readouts and the inset take the top.
        let corner =
            if size.x < 1.5 * size.y { point(8.0, 0.22 * size.y) } else { point(0.12 * size.x, 16.0) };
        let room = size - corner - point(corner.x, 22.0);
        self.camera = Camera::new([1.2, 0.0, -0.4], blend(-16.0, -72.0), blend(27.0, 13.0), 13.0)
            .fitted(&outline, corner, room);
    }

    fn landmarks(&self) -> [Point; 2] {
        [WIDE[0], WIDE[3]].map(|corner| self.camera.project(corner))
    }

    fn draw_backdrop(&self, painter: &Painter, view: &View) {
        self.draw_floor(painter);
        self.draw_pedestal(painter);
        let path = view.leader.simulation.path();
        let poses = (0..=120)
            .map(|index| [0, 1, 2].map(|joint| path.point(joint, PERIOD * f64::from(index) / 120.0)));
        if path.speed > 0.0 {
            marks::path(painter, poses.map(|pose| self.tip(view, &pose)));
        }
    }

    fn draw(&self, painter: &Painter, view: &View) {
        let camera = &self.camera;
        let arms = [0, 1].map(|twin| joints(view, &view.twins[twin].state));
        arms.into_iter().for_each(|arm| self.draw_shadow(painter, arm));
        let wanted = joints(view, &view.reference).map(|joint| camera.project(joint));
        painter.line(wanted, painter.palette.muted.faded(0.13), 0.2 * camera.zoom);
        for twin in [1, 0] {
            marks::trail(painter, view, twin, TRAIL_STEPS, |state| self.tip(view, state));
            marks::plan(painter, view, twin, |state, _| self.tip(view, state));
        }

        // The arms nearly coincide, so sorting their links by depth would make them flicker.
        for twin in [1, 0] {
            for link in 0..3 {
                self.draw_link(painter, twin, link, [arms[twin][link], arms[twin][link + 1]]);
            }
        }
        painter.dashed(2.0, 4.0, || painter.line(wanted, painter.palette.ink.faded(0.8), 1.0));
        marks::crosshair(painter, wanted[3], (0.05 * camera.zoom).max(4.0));
        let tips = [0, 1].map(|twin| self.place(view, twin, 2));
        // The names stand beyond the tips, away from the base, so that they cover neither arm.
        let middle = (tips[0] + tips[1]) * 0.5;
        let outward = (middle - wanted[0]).unit();
        let beyond =
            middle + point(outward.x * (NAME_SPREAD + 56.0), outward.y * 36.0 - outward.x.abs() * 12.0);
        // Where the edge pushes them back over the arm, they move up instead.
        let margin = point(NAME_SPREAD + 42.0, 14.0);
        let pushed = (painter.keep_inside(beyond, margin).x - beyond.x).abs().min(26.0);
        let beyond = painter.keep_inside(beyond - point(0.0, pushed), margin);
        for (twin, side) in [(1, -1.0), (0, 1.0)] {
            let leader = [tips[twin], beyond + point(side * NAME_SPREAD, 0.0)];
            painter.line(leader, painter.palette.twins[twin].faded(0.6), 1.0);
            marks::name(painter, view, twin, leader[1]);
        }
        loupe::draw(painter, view, camera.zoom, "at the tip", |state, wanted| {
            let [tip, goal] = [state, wanted].map(|state| view.plant().body_position(state, 2));
            (0..3).fold(Point::default(), |miss, axis| miss + camera.axes()[axis] * (tip[axis] - goal[axis]))
        });
    }

    fn place(&self, view: &View, twin: usize, body: usize) -> Point {
        self.camera.project(view.plant().body_position(&view.twins[twin].state, body))
    }

    fn push_axes(&self, _view: &View, _twin: usize, _body: usize) -> Vec<Point> {
        self.camera.axes().into()
    }

    fn distance(&self, view: &View, twin: usize, body: usize, to: Point) -> f64 {
        let ends = joints(view, &view.twins[twin].state).map(|joint| self.camera.project(joint));
        // A joint belongs to the link that ends there, so each link's grip starts a little way along it.
        let start = ends[body] + (ends[body + 1] - ends[body]) * 0.25;
        to.distance_to_segment(start, ends[body + 1]) - THICKNESS[body] * self.camera.zoom / 2.0
    }
}
