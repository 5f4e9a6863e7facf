//! The animated scenes. They show a run and never change it.

mod arm;
mod blank;
mod chain;
mod drone;
mod geometry;
pub(super) mod lifting;
mod loupe;
mod marks;
mod painter;
mod palette;
mod portrait;
mod quadrotor;
mod wind;

use web_sys::CanvasRenderingContext2d;

pub(super) use geometry::{Point, point};
use painter::Painter;
use palette::Palette;

use super::twin::Twin;
use crate::plant::{Conditions, Plant};

/// The name of a plant, and how to make its scene.
type Entry = (&'static str, fn() -> Box<dyn Scene>);

const RENEWAL_SECONDS: f64 = 5.0;
const SCENES: &[Entry] = &[arm::ENTRY, chain::ENTRY, quadrotor::ENTRY];

/// One moment of a run, as a scene needs it.
pub(super) struct View<'a> {
    pub(super) twins: [Pose<'a>; 2],
    /// A twin that is still running, if there is one: the source of settings and of the reference.
    pub(super) leader: &'a Twin,
    pub(super) reference: Vec<f64>,
    pub(super) time: f64,
    /// Whether the chain is seen from a frame that turns with the reference.
    pub(super) turning: bool,
    /// What the pointer is over or holds, or what the arrow keys would push.
    pub(super) highlight: Option<Handle>,
}

/// A twin, placed between its last two steps.
pub(super) struct Pose<'a> {
    pub(super) twin: &'a Twin,
    pub(super) name: &'a str,
    pub(super) state: Vec<f64>,
}

impl View<'_> {
    fn plant(&self) -> &dyn Plant {
        self.leader.simulation.plant()
    }

    fn conditions(&self) -> &Conditions {
        self.leader.simulation.conditions()
    }

    /// The factor on a named parameter.
    fn scale(&self, key: &str) -> f64 {
        self.leader.scale(key).unwrap_or(1.0)
    }
}

/// Something that can be dragged.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Handle {
    Body { twin: usize, body: usize },
    Target,
}

/// How one plant is drawn and touched.
trait Scene {
    /// Fits the camera to the canvas. `ease` is the share of the way to go towards a new framing.
    fn frame(&mut self, view: &View, size: Point, ease: f64);

    /// Draws what seldom changes. It is kept until the camera or the settings of the task do.
    fn draw_backdrop(&self, painter: &Painter, view: &View);

    /// Two fixed places of the world on the canvas, which tell when the camera has moved.
    fn landmarks(&self) -> [Point; 2];

    fn draw(&self, painter: &Painter, view: &View);

    /// Where a body is on the canvas.
    fn place(&self, view: &View, twin: usize, body: usize) -> Point;

    /// Where each component of a push on that body points on the canvas.
    fn push_axes(&self, view: &View, twin: usize, body: usize) -> Vec<Point>;

    /// What a drag's pull loses to the body's speed, in pixels. A drag is a spring, and a body that its
    /// controller cannot hold still would swing on it.
    fn damping(&self, _view: &View, _twin: usize) -> Point {
        Point::default()
    }

    /// How far a point is from a body's outline.
    fn distance(&self, view: &View, twin: usize, body: usize, to: Point) -> f64;

    /// Whether it heeds [`View::turning`].
    fn can_turn(&self) -> bool {
        false
    }

    /// Where the target's handle is, if the scene has one.
    fn target_handle(&self, _view: &View) -> Option<Point> {
        None
    }

    /// The target that would put its handle at a point.
    fn target_at(&self, _handle: Point) -> Option<[f64; 2]> {
        None
    }
}

/// A plant's scene on a canvas of some size.
pub(super) struct Stage {
    scene: Box<dyn Scene>,
    size: Point,
    /// All that the backdrop depended on when it was drawn.
    backdrop_key: Vec<f64>,
}

impl Stage {
    pub(super) fn new(plant: &dyn Plant) -> Self {
        let own = SCENES.iter().find(|(name, _)| *name == plant.description().name);
        let scene: Box<dyn Scene> = match (own, plant.showcase().portrait) {
            (Some((_, new)), _) => new(),
            (None, Some(portrait)) => Box::new(portrait::PortraitScene::new(portrait)),
            (None, None) => Box::new(blank::BlankScene),
        };
        Self { scene, size: Point::default(), backdrop_key: Vec::new() }
    }

    pub(super) fn can_turn(&self) -> bool {
        self.scene.can_turn()
    }

    /// Moves the camera on by some seconds of real time; after a resize it jumps.
    pub(super) fn frame(&mut self, view: &View, size: Point, seconds: f64) {
        let ease = if size == self.size { 1.0 - libm::exp(-3.0 * seconds) } else { 1.0 };
        self.size = size;
        self.scene.frame(view, size, ease);
    }

    /// Draws what lies under the scene, if it has changed. Returns whether it has.
    pub(super) fn renew_backdrop(
        &mut self,
        backdrop: &CanvasRenderingContext2d,
        view: &View,
        dark: bool,
    ) -> bool {
        let key = self.backdrop_key(backdrop, view, dark);
        let changed = key != self.backdrop_key;
        if changed {
            self.scene.draw_backdrop(&Painter::cleared(backdrop, self.size, Palette::of(dark)), view);
            self.backdrop_key = key;
        }
        changed
    }

    pub(super) fn draw(&self, context: &CanvasRenderingContext2d, view: &View, dark: bool) {
        let painter = Painter::cleared(context, self.size, Palette::of(dark));
        self.scene.draw(&painter, view);
        if let Some(at) = view.highlight.and_then(|handle| self.place(view, handle)) {
            marks::highlight(&painter, at);
        }
        let Some(push) = &view.conditions().push else { return };
        let newtons = push.force.iter().map(|force| force * force).sum::<f64>().sqrt();
        for twin in (0..2).rev().filter(|&twin| view.twins[twin].twin.is_running()) {
            let axes = self.scene.push_axes(view, twin, push.body);
            let parts = axes.iter().zip(&push.force).zip(&view.plant().description().push);
            let pull = parts.fold(Point::default(), |sum, ((&axis, force), slider)| {
                sum + axis * (force / slider.range[1])
            });
            let from = self.scene.place(view, twin, push.body);
            let is_labelled = twin == 0 && !view.plant().description().is_typed();
            marks::force(&painter, from, pull * self.full_pull(), is_labelled.then_some(newtons));
        }
    }

    pub(super) fn forget_backdrop(&mut self) {
        self.backdrop_key.clear();
    }

    fn backdrop_key(&self, backdrop: &CanvasRenderingContext2d, view: &View, dark: bool) -> Vec<f64> {
        let settings = view.leader.simulation.settings();
        let pixels = backdrop.canvas().map_or([0; 2], |canvas| [canvas.width(), canvas.height()]);
        // An easing camera never quite stops, so it counts as still within a tenth of a pixel.
        let camera = self.scene.landmarks().map(|at| [(10.0 * at.x).round(), (10.0 * at.y).round()]);
        // Not every browser says when it has wiped a canvas, so the backdrop is also renewed now and then.
        let (age, wind) = ((view.time / RENEWAL_SECONDS).floor(), settings.conditions.wind);
        let looks = f64::from(2 * u8::from(dark) + u8::from(view.turning));
        let rest =
            [age, looks, self.size.x, settings.path as f64, settings.speed, wind.speed, wind.angle_deg];
        let limits = settings.mpc.state_limits.as_flattened();
        [
            &pixels.map(f64::from),
            camera.as_flattened(),
            &rest,
            &settings.target,
            limits,
            &settings.conditions.scale,
        ]
        .concat()
    }

    /// The nearest handle within `reach` pixels.
    pub(super) fn handle_at(&self, view: &View, at: Point, reach: f64) -> Option<Handle> {
        let bodies = 0..view.plant().description().bodies.len();
        let running = (0..2).filter(|&twin| view.twins[twin].twin.is_running());
        let target =
            self.scene.target_handle(view).map(|handle| (Handle::Target, (handle - at).length() - 14.0));
        running
            .flat_map(|twin| bodies.clone().map(move |body| (twin, body)))
            .map(|(twin, body)| (Handle::Body { twin, body }, self.scene.distance(view, twin, body, at)))
            .chain(target)
            .filter(|(_, distance)| *distance <= reach)
            .min_by(|a, b| a.1.total_cmp(&b.1))
            .map(|(handle, _)| handle)
    }

    pub(super) fn place(&self, view: &View, handle: Handle) -> Option<Point> {
        match handle {
            Handle::Body { twin, body } => Some(self.scene.place(view, twin, body)),
            Handle::Target => self.scene.target_handle(view),
        }
    }

    pub(super) fn damping(&self, view: &View, handle: Handle) -> Point {
        match handle {
            Handle::Body { twin, .. } => self.scene.damping(view, twin),
            Handle::Target => Point::default(),
        }
    }

    /// The push, in newtons, for a pull of some pixels on a body.
    pub(super) fn force(&self, view: &View, twin: usize, body: usize, pull: Point) -> Vec<f64> {
        let pull = (pull * (1.0 / self.full_pull())).at_most(1.0);
        let sliders = view.plant().description().push.iter();
        // Whole per cent keep a recorded drag short.
        let newtons =
            |axis: Point, most: f64| ((100.0 * pull.dot(axis)).round() * most / 100.0).clamp(-most, most);
        sliders
            .zip(self.scene.push_axes(view, twin, body))
            .map(|(slider, axis)| newtons(axis, slider.range[1]))
            .collect()
    }

    pub(super) fn target_at(&self, handle: Point) -> Option<[f64; 2]> {
        self.scene.target_at(handle)
    }

    /// The length in pixels of the strongest push.
    pub(super) fn full_pull(&self) -> f64 {
        (0.4 * self.size.x.min(self.size.y)).max(60.0)
    }
}
