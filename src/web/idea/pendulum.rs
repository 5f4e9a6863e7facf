//! A swinging pendulum, θ̈ = −sin θ − c·θ̇ + u, whose extra coordinates the trainer has to learn.

use std::f64::consts::TAU;
use std::sync::OnceLock;

use super::system::{State, System, advance, orbit};
use crate::data::{Dataset, Episode};
use crate::error::Result;
use crate::math::Random;
use crate::model::Model;
use crate::train::{TrainSettings, Trainer, train};

const FRICTION: f64 = 0.05;
const STEP: f64 = 0.15;
const STEPS: usize = 64;
/// The widest swing that the student can start, as sin(θ/2) at its top. At 1 the pendulum goes over.
const WIDEST: f64 = 0.9;
/// The data reach a little further, so that the edge of the picture is not the edge of the data.
const WIDEST_SEEN: f64 = 0.95;
const SWINGS: usize = 100;
/// The trainer needs an input that varies, so the recorded swings are jostled by a torque of this size.
const JOSTLE: f64 = 0.01;

/// Training takes seconds, so it is done once for all figures.
static LEARNED: OnceLock<Model> = OnceLock::new();

pub(super) struct Pendulum {
    /// The least-squares fit to the same swings, with no lifting.
    plain: Model,
    trainer: Option<Trainer>,
}

impl Pendulum {
    pub(super) fn new() -> Result<Self> {
        let data = record_swings();
        let plain = train(data.clone(), TrainSettings { observables: 0, ..TrainSettings::default() })?;
        let settings = TrainSettings {
            hidden: vec![16, 16],
            observables: 8,
            rollout: 50,
            epochs: 120,
            batch: 32,
            learning_rate: 0.01,
            ..TrainSettings::default()
        };
        let trainer = LEARNED.get().is_none().then(|| Trainer::new(data, settings)).transpose()?;
        Ok(Self { plain, trainer })
    }
}

fn swing(state: State, torque: f64) -> State {
    advance(state, STEP, |[angle, speed]| [speed, torque - libm::sin(angle) - FRICTION * speed])
}

/// A state of energy 2·size², at some phase of its swing.
fn on_swing(size: f64, phase: f64) -> State {
    let (sin, cos) = libm::sincos(phase);
    [2.0 * libm::asin(size * cos), 2.0 * size * sin]
}

fn record_swings() -> Dataset {
    let mut random = Random::new(1, 0);
    let mut record = |_| {
        let start = on_swing(WIDEST_SEEN * random.uniform(0.0, 1.0).sqrt(), random.uniform(0.0, TAU));
        let inputs: Vec<f64> = (0..STEPS).map(|_| random.uniform(-JOSTLE, JOSTLE)).collect();
        let mut torques = inputs.iter().copied();
        let states = orbit(start, STEPS, |&state| swing(state, torques.next().unwrap_or(0.0))).concat();
        Episode { states, inputs }
    };
    Dataset {
        step: STEP,
        state_names: vec!["x_angle".into(), "x_speed".into()],
        input_names: vec!["u_torque".into()],
        episodes: (0..SWINGS).map(&mut record).collect(),
    }
}

impl System for Pendulum {
    fn extent(&self) -> State {
        [2.5, 2.1]
    }

    fn axes(&self, extra: usize) -> [String; 3] {
        ["angle".into(), "speed".into(), format!("ψ{}", extra + 1)]
    }

    fn region(&self, [turn, size]: [f64; 2]) -> State {
        on_swing(WIDEST * size, TAU * turn)
    }

    fn confine(&self, [angle, speed]: State) -> State {
        let [across, up] = [libm::sin(angle.clamp(-3.0, 3.0) / 2.0), speed / 2.0];
        on_swing(libm::hypot(across, up).min(WIDEST), libm::atan2(up, across))
    }

    fn starts(&self) -> Vec<State> {
        [0.88, 0.65, 0.45, 0.25].map(|size| on_swing(size, 0.0)).into()
    }

    fn path(&self, start: State) -> Vec<State> {
        orbit(start, STEPS, |&state| swing(state, 0.0))
    }

    fn learn(&mut self) -> Result<f64> {
        let Some(trainer) = &mut self.trainer else { return Ok(1.0) };
        let progress = trainer.advance(1)?;
        if let Some(trainer) = self.trainer.take_if(|_| progress.done) {
            LEARNED.set(trainer.finish()?).ok();
        }
        Ok(if progress.done { 1.0 } else { progress.fraction.min(0.99) })
    }

    fn lift(&self, state: State) -> Vec<f64> {
        LEARNED.get().map_or_else(Vec::new, |model| model.lifter().lift(&state)[3..].into())
    }

    /// The state is lifted once, at the start. From there on the matrix alone carries it.
    fn predict(&self, start: State, lifted: bool) -> Vec<Vec<f64>> {
        let model = LEARNED.get().filter(|_| lifted).unwrap_or(&self.plain);
        let mut no_torque = [0.0];
        model.standardise_input(&[0.0], &mut no_torque);
        let path = orbit(model.lifter().lift(&start).to_vec(), STEPS, |z| {
            let mut next = z.clone();
            model.dynamics().predict(z, &no_torque, &mut next);
            next
        });
        let restore = |z: Vec<f64>| {
            let mut state = [0.0; 2];
            model.project(&z, &mut state);
            [&state, &z[3..]].concat()
        };
        path.into_iter().map(restore).collect()
    }
}
