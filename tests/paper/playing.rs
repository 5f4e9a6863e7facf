//! Plays a lesson as the page does.

use adaptive_koopman::plant::STEP;
use adaptive_koopman::sim::lesson::{Lesson, Tracker};
use adaptive_koopman::sim::{Event, Simulation};

pub struct Play {
    pub twins: [Simulation; 2],
    pub tracker: Tracker,
}

impl Play {
    /// Starts a lesson in which the student presses its first action at `press`, if at all.
    pub fn new(lesson: &Lesson, seed: u64, press: Option<f64>) -> Self {
        let mut scenario = lesson.scenario.clone();
        scenario.seed = Some(seed);
        scenario.events.extend(press.map(|at| {
            let mut event: Event = lesson.actions[0].event.clone();
            event.at = at;
            event
        }));
        let twins = [&scenario, &scenario.twin()].map(|scenario| Simulation::new(scenario).unwrap());
        Self { twins, tracker: Tracker::new(&lesson.goal) }
    }

    /// Plays on, showing each step to `watch`. Returns the twins' RMS errors meanwhile, infinite once diverged.
    pub fn watch(&mut self, seconds: f64, mut watch: impl FnMut(&[Simulation; 2])) -> [f64; 2] {
        let steps = (seconds / STEP).round();
        let mut squares = [0.0; 2];
        for _ in 0..steps as usize {
            for (twin, squares) in self.twins.iter_mut().zip(&mut squares) {
                *squares += twin.step().map_or(f64::INFINITY, |sample| sample.error * sample.error);
            }
            self.tracker.update(&self.twins[0], &self.twins[1]);
            watch(&self.twins);
        }
        squares.map(|squares| (squares / steps).sqrt())
    }

    pub fn reaches_goal_within(&mut self, seconds: f64) -> bool {
        (0..seconds as usize).any(|_| {
            self.run(1.0);
            self.tracker.is_reached()
        })
    }

    pub fn run(&mut self, seconds: f64) -> [f64; 2] {
        self.watch(seconds, |_| ())
    }
}
