//! The figures that open the tour: a curved flow, and a linear model of it with and without lifting.

mod manifold;
mod pendulum;
mod system;

use serde::Serialize;
use wasm_bindgen::prelude::*;
use web_sys::CanvasRenderingContext2d;
use web_time::Instant;

use system::{State, System};

use super::scene::lifting::{Picture, Place, Viewpoint};
use super::scene::{Point, point};
use crate::io::number::fixed;

/// Real seconds: for the surface to rise, for the dots to run their paths, and for the goal to hold.
const RISE_SECONDS: f64 = 0.9;
const LAP_SECONDS: f64 = 7.0;
const HOLD_SECONDS: f64 = 1.5;
/// The real seconds that a frame gives to training.
const LEARNING_BUDGET: f64 = 0.02;
/// The goal is a miss of at most this share of the plain model's.
const GOAL_RATIO: f64 = 0.5;
/// The surface's rows, and the points in each, less one.
const MESH: [u32; 2] = [36, 12];
/// The pixels that an arrow key drags.
const KEY_STRIDE: f64 = 12.0;

/// What the pointer holds.
#[derive(Clone, Copy)]
enum Grip {
    Start,
    /// It turns the view, and was last here.
    View(Point),
}

/// One figure, and all that the student does to it.
#[wasm_bindgen]
pub struct LiftingFigure {
    system: Box<dyn System>,
    viewpoint: Viewpoint,
    grip: Option<Grip>,
    start: State,
    /// Whether the extra coordinates are switched on.
    pub lifted: bool,
    /// The share of training that is done.
    learned: f64,
    /// Which extra coordinate is drawn as height, and its least and greatest value.
    shown: (usize, [f64; 2]),
    surface: Vec<Vec<Place>>,
    family: Vec<Vec<Place>>,
    truth: Vec<Place>,
    /// Without and with lifting: the predicted path, and its RMS distance from the true one.
    predictions: [(Vec<Place>, f64); 2],
    rise: f64,
    along: f64,
    held: f64,
}

#[derive(Serialize)]
struct Status {
    /// Whether the prediction on show is the lifted one.
    lifted: bool,
    miss: String,
    learned: f64,
    progress: f64,
}

impl LiftingFigure {
    fn place(&self, state: State, extras: &[f64]) -> Place {
        let ((index, [low, high]), extent) = (self.shown, self.system.extent());
        let height = extras.get(index).map_or(0.0, |value| (value - low) / (high - low).max(1e-12));
        [state[0] / extent[0], state[1] / extent[1], height]
    }

    fn lift_all(&self, states: &[State]) -> Vec<Place> {
        states.iter().map(|&state| self.place(state, &self.system.lift(state))).collect()
    }

    fn show_coordinate(&mut self, index: usize) {
        let share = |tick: u32, axis: usize| f64::from(tick) / f64::from(MESH[axis]);
        let row = |row| (0..=MESH[1]).map(|at| self.system.region([share(row, 0), share(at, 1)])).collect();
        let rows: Vec<Vec<State>> = (0..=MESH[0]).map(row).collect();
        let values = rows.iter().flatten().filter_map(|&state| self.system.lift(state).get(index).copied());
        let range = values.fold([f64::MAX, f64::MIN], |[low, high], value| [low.min(value), high.max(value)]);
        self.shown = (index, range);
        self.surface = rows.iter().map(|row| self.lift_all(row)).collect();
        let others = self.system.starts().into_iter().skip(1);
        self.family = others.map(|start| self.lift_all(&self.system.path(start))).collect();
        self.start_at(self.start);
    }

    fn start_at(&mut self, start: State) {
        self.start = self.system.confine(start);
        let truth = self.system.path(self.start);
        self.truth = self.lift_all(&truth);
        self.predictions = [false, true].map(|lifted| {
            let path = self.system.predict(self.start, lifted);
            let squares = path.iter().zip(&truth).map(|(z, x)| (z[0] - x[0]).powi(2) + (z[1] - x[1]).powi(2));
            let miss = (squares.sum::<f64>() / truth.len() as f64).sqrt();
            (path.iter().map(|z| self.place([z[0], z[1]], &z[2..])).collect(), miss)
        });
    }

    fn start_on_canvas(&self) -> Point {
        self.viewpoint.on_canvas([self.truth[0][0], self.truth[0][1]])
    }

    fn start_under(&mut self, at: Point) {
        let (place, extent) = (self.viewpoint.on_plane(at), self.system.extent());
        // Before the first drawing there is no camera.
        if place.iter().all(|share| share.is_finite()) {
            self.start_at([0, 1].map(|axis| place[axis] * extent[axis]));
        }
    }

    fn is_lifted(&self) -> bool {
        self.lifted && self.learned >= 1.0
    }

    fn learn(&mut self) -> crate::Result<()> {
        let started = Instant::now();
        while self.learned < 1.0 && started.elapsed().as_secs_f64() < LEARNING_BUDGET {
            self.learned = self.system.learn()?;
            if self.learned >= 1.0 {
                self.show_coordinate(0);
            }
        }
        Ok(())
    }
}

#[wasm_bindgen]
impl LiftingFigure {
    /// Opens the figure of `manifold` or of `swing`.
    #[wasm_bindgen(constructor)]
    pub fn new(system: &str) -> Result<Self, JsError> {
        let system: Box<dyn System> = match system {
            "manifold" => Box::new(manifold::SlowManifold),
            "swing" => Box::new(pendulum::Pendulum::new()?),
            _ => return Err(JsError::new("there is no such figure")),
        };
        let mut figure = Self {
            start: system.starts()[0],
            system,
            viewpoint: Viewpoint::default(),
            grip: None,
            lifted: false,
            learned: 0.0,
            shown: Default::default(),
            surface: Vec::new(),
            family: Vec::new(),
            truth: Vec::new(),
            predictions: Default::default(),
            rise: 0.0,
            along: 0.3,
            held: 0.0,
        };
        figure.show_coordinate(0);
        figure.learn()?;
        Ok(figure)
    }

    /// Goes back to how it opened, and keeps what it has learned.
    pub fn reset(&mut self) {
        (self.viewpoint, self.lifted, self.rise, self.held) = Default::default();
        self.start = self.system.starts()[0];
        self.show_coordinate(0);
    }

    /// Moves on by `seconds` of real time. The dots move only while it is `playing`, and the surface
    /// jumps into place unless it may be `animated`. Returns whether more frames are needed.
    pub fn advance(&mut self, seconds: f64, playing: bool, animated: bool) -> Result<bool, JsError> {
        self.learn()?;
        let seconds = seconds.min(0.1);
        let wanted = f64::from(u8::from(self.is_lifted()));
        let most = if animated { seconds / RISE_SECONDS } else { 1.0 };
        self.rise = wanted.clamp(self.rise - most, self.rise + most);
        if playing {
            self.along = (self.along + seconds / LAP_SECONDS).fract();
        }
        let meets_goal = self.rise == 1.0 && self.predictions[1].1 <= GOAL_RATIO * self.predictions[0].1;
        let counting = meets_goal && self.held < HOLD_SECONDS;
        if self.held < HOLD_SECONDS {
            self.held = if meets_goal { self.held + seconds } else { 0.0 };
        }
        Ok(playing || counting || self.rise != wanted || self.learned < 1.0)
    }

    /// Draws on a canvas of this size in CSS pixels.
    pub fn draw(&mut self, context: &CanvasRenderingContext2d, width: f64, height: f64, dark: bool) {
        // Smoothstep, so that the surface starts and stops gently.
        let rise = self.rise * self.rise * (3.0 - 2.0 * self.rise);
        let [(plain, _), (lifted, _)] = &self.predictions;
        let between = |(from, to): (&Place, &Place)| {
            [from[0] + rise * (to[0] - from[0]), from[1] + rise * (to[1] - from[1]), to[2]]
        };
        let predicted: Vec<Place> = plain.iter().zip(lifted).map(between).collect();
        let axes = self.system.axes(self.shown.0);
        let picture = Picture {
            surface: &self.surface,
            family: &self.family,
            truth: &self.truth,
            predicted: &predicted,
            rise,
            along: self.along,
            axes: axes.each_ref().map(String::as_str),
        };
        self.viewpoint.draw(context, point(width, height), &picture, dark);
    }

    /// Draws the next extra coordinate as the height.
    #[wasm_bindgen(js_name = showNext)]
    pub fn show_next(&mut self) {
        self.show_coordinate((self.shown.0 + 1) % self.system.lift(self.start).len().max(1));
    }

    /// Whether the start's handle lies within `reach` of the pointer.
    #[wasm_bindgen(js_name = isOverStart)]
    pub fn is_over_start(&self, x: f64, y: f64, reach: f64) -> bool {
        (self.start_on_canvas() - point(x, y)).length() <= reach
    }

    /// Takes hold of the start if it is within `reach`, and otherwise of the view. Returns whether it is the start.
    pub fn grab(&mut self, x: f64, y: f64, reach: f64) -> bool {
        self.grip = Some(if self.is_over_start(x, y, reach) { Grip::Start } else { Grip::View(point(x, y)) });
        matches!(self.grip, Some(Grip::Start))
    }

    /// Moves the pointer that holds something.
    pub fn drag(&mut self, x: f64, y: f64) {
        match &mut self.grip {
            Some(Grip::Start) => self.start_under(point(x, y)),
            Some(Grip::View(last)) => self.viewpoint.turn(point(x, y) - std::mem::replace(last, point(x, y))),
            None => {}
        }
    }

    /// Moves the start, or turns the view, by one press of an arrow key.
    pub fn nudge(&mut self, right: f64, down: f64, turns: bool) {
        let stride = point(right, down) * KEY_STRIDE;
        if turns { self.viewpoint.turn(stride) } else { self.start_under(self.start_on_canvas() + stride) }
    }

    /// The readout, as JSON.
    pub fn status(&self) -> Result<String, JsError> {
        let lifted = self.is_lifted();
        let miss = fixed(self.predictions[usize::from(lifted)].1, 2);
        let progress = (self.held / HOLD_SECONDS).min(1.0);
        Ok(serde_json::to_string(&Status { lifted, miss, learned: self.learned, progress })?)
    }
}
