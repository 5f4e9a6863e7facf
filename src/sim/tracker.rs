//! Detecting a goal in a running pair of twins.

use std::collections::VecDeque;

use super::simulation::Simulation;
use crate::catalog::lesson::{Condition, Goal, Measure, Which};
use crate::plant::Timebase;

/// Watches one run for a [`Goal`]. Make a new one when the run restarts.
#[derive(Clone, Debug)]
pub struct Tracker {
    goal: Goal,
    /// Each twin's squared errors over the last `average` seconds.
    squares: [VecDeque<f64>; 2],
    /// Steps in a row on which the conditions held.
    held: u64,
    /// That of the twins, once they have been seen.
    timebase: Timebase,
}

impl Tracker {
    /// Starts watching.
    pub fn new(goal: &Goal) -> Self {
        Self { goal: goal.clone(), squares: Default::default(), held: 0, timebase: Timebase::STANDARD }
    }

    /// Looks at the twins. Call it once after each step, even if a twin has diverged.
    pub fn update(&mut self, first: &Simulation, second: &Simulation) {
        if self.is_reached() {
            return;
        }
        self.timebase = first.timebase();
        let (twins, span) = ([first, second], self.timebase.step_at(self.goal.average).max(1) as usize);
        for (squares, twin) in self.squares.iter_mut().zip(twins) {
            if squares.len() == span {
                squares.pop_front();
            }
            let error = twin.plant().description().error(twin.state(), twin.reference());
            squares.push_back(if twin.divergence().is_some() { f64::INFINITY } else { error * error });
        }
        // The clock of a diverged twin stands still.
        let started = first.time().max(second.time()) >= self.goal.from && self.squares[0].len() == span;
        let is_met = |condition: &Condition| condition.is_met_by(self.value(condition, twins));
        self.held = if started && self.goal.when.iter().all(is_met) { self.held + 1 } else { 0 };
    }

    /// The share of the required time for which the conditions have held, from 0 to 1.
    pub fn progress(&self) -> f64 {
        self.held as f64 / self.needed() as f64
    }

    /// Whether the goal has been reached. It then stays so.
    pub fn is_reached(&self) -> bool {
        self.held >= self.needed()
    }

    fn needed(&self) -> u64 {
        self.timebase.step_at(self.goal.hold).max(1)
    }

    fn value(&self, condition: &Condition, twins: [&Simulation; 2]) -> f64 {
        let error =
            |twin: usize| (self.squares[twin].iter().sum::<f64>() / self.squares[twin].len() as f64).sqrt();
        let own = usize::from(condition.twin == Which::Second);
        match condition.resolve(twins[own].plant().description()) {
            Ok(Measure::Error) => error(own),
            Ok(Measure::ErrorRatio) => error(own) / error(1 - own),
            Ok(Measure::State(index)) if twins[own].divergence().is_none() => twins[own].state()[index],
            _ => f64::NAN,
        }
    }
}
