//! From targets for the tracked states to a reference for all of them.

use crate::math::Random;
use crate::model::{Model, is_velocity};

/// Steps of the model's own motion in which velocities are looked for.
const PROBE_STEPS: usize = 60;
/// The targets that are kept from earlier steps.
const PAST: usize = 5;
/// Targets are smooth if their second difference changes by less than this share from step to step.
const SMOOTH: f64 = 0.25;
/// The share of a bend that is kept at each step, since no parabola holds for long.
const FADE: f64 = 0.98;

#[derive(Clone, Debug)]
pub(super) struct Targets {
    tracked: Vec<usize>,
    /// For each tracked state, the untracked one that is its velocity, if any.
    velocities: Vec<Option<usize>>,
    /// The mean of each state in training: the reference of those that have no other.
    usual: Vec<f64>,
    step: f64,
    /// For each tracked state, its targets from `PAST` steps before the next one on.
    courses: Vec<Vec<f64>>,
}

impl Targets {
    pub fn new(model: &Model, tracked: Vec<usize>) -> Self {
        let motion = random_motion(model);
        let velocity_of = |&position: &usize| {
            let pairs = |other: usize| {
                motion.windows(2).map(move |two| [0, 1].map(|at| [two[at][position], two[at][other]]))
            };
            (0..model.states().len())
                .find(|other| !tracked.contains(other) && is_velocity(model.step(), pairs(*other)))
        };
        Self {
            velocities: tracked.iter().map(velocity_of).collect(),
            usual: model.states().iter().map(|state| state.mean).collect(),
            step: model.step(),
            courses: vec![Vec::new(); tracked.len()],
            tracked,
        }
    }

    pub fn tracked(&self) -> &[usize] {
        &self.tracked
    }

    /// Writes the whole reference over the horizon. `given` has the targets of one or more steps, the next first.
    /// Past the last of them, each target goes on as it was going.
    pub fn write_reference(&mut self, given: &[f64], reference: &mut [f64]) {
        let (count, horizon) = (self.tracked.len(), reference.len() / self.usual.len());
        for (index, course) in self.courses.iter_mut().enumerate() {
            course.resize(PAST + 1, given[index]);
            course.remove(0);
            course.extend(given.iter().skip(index).step_by(count).take(horizon + 1));
            extrapolate(course, PAST + horizon + 1);
        }
        for (ahead, state) in reference.chunks_exact_mut(self.usual.len()).enumerate() {
            self.write_state(
                |index| std::array::from_fn(|offset| self.courses[index][PAST + ahead + offset - 1]),
                state,
            );
        }
    }

    /// Writes the reference of one step, given each tracked state's target before it, at it and after it.
    pub fn write_state(&self, around: impl Fn(usize) -> [f64; 3], state: &mut [f64]) {
        state.copy_from_slice(&self.usual);
        for (index, (&position, velocity)) in self.tracked.iter().zip(&self.velocities).enumerate() {
            let targets = around(index);
            state[position] = targets[1];
            velocity.iter().for_each(|&velocity| state[velocity] = steady_change(targets) / self.step);
        }
    }
}

/// Carries a course on to some length: at its last pace, and with its last bend if it has been smooth.
fn extrapolate(course: &mut Vec<f64>, length: usize) {
    let Some(&recent) = course.last_chunk::<{ PAST + 1 }>() else { return };
    let bends: [f64; PAST - 1] = std::array::from_fn(|at| recent[at] - 2.0 * recent[at + 1] + recent[at + 2]);
    let is_smooth = bends.windows(2).all(|pair| (pair[1] - pair[0]).abs() < SMOOTH * pair[1].abs());
    let [.., earlier, before, mut last] = recent;
    let (mut pace, mut bend) = if is_smooth {
        (last - before, bends[PAST - 2])
    } else {
        (steady_change([earlier, before, last]), 0.0)
    };
    while course.len() < length {
        pace += bend;
        last += pace;
        bend *= FADE;
        course.push(last);
    }
}

/// The smaller of two successive changes, or none if they differ in sign. So a jump is not taken for a pace.
fn steady_change([first, second, third]: [f64; 3]) -> f64 {
    let (earlier, later) = (second - first, third - second);
    later.clamp(earlier.min(0.0), earlier.max(0.0))
}

/// The states that the model goes through from its mean, under slowly changing random inputs.
fn random_motion(model: &Model) -> Vec<Vec<f64>> {
    let mut state: Vec<f64> = model.states().iter().map(|state| state.mean).collect();
    let (mut z, mut random) = (model.lifter().lift(&state).to_vec(), Random::new(0, 0));
    let (mut next, mut u) = (z.clone(), vec![0.0; model.inputs().len()]);
    let mut take_step = |_| {
        u.iter_mut().for_each(|u| *u = 0.9 * *u + 0.4 * random.normal());
        model.dynamics().predict(&z, &u, &mut next);
        std::mem::swap(&mut z, &mut next);
        model.project(&z, &mut state);
        state.clone()
    };
    (0..PROBE_STEPS).map(&mut take_step).collect()
}
