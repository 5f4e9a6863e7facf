//! What a figure of lifting needs of a system with two states.

use crate::error::Result;

pub(super) type State = [f64; 2];

pub(super) trait System {
    /// The largest size of each state in the picture.
    fn extent(&self) -> State;

    /// The names of the two states, and of one of the extra coordinates.
    fn axes(&self, extra: usize) -> [String; 3];

    /// The region in which paths may start, as the image of the unit square.
    fn region(&self, share: [f64; 2]) -> State;

    /// A state in that region, near `state`.
    fn confine(&self, state: State) -> State;

    /// The start that the figure opens with, and then those of the paths in the background.
    fn starts(&self) -> Vec<State>;

    /// The true path.
    fn path(&self, start: State) -> Vec<State>;

    /// Works briefly on the lifted model, and returns the share that is done.
    fn learn(&mut self) -> Result<f64> {
        Ok(1.0)
    }

    /// The coordinates that lifting adds to a state. There are none until they have been learned.
    fn lift(&self, state: State) -> Vec<f64>;

    /// The path that a linear model predicts: the states and then, if it is `lifted`, the extra coordinates.
    fn predict(&self, start: State, lifted: bool) -> Vec<Vec<f64>>;
}

/// One step of the classical Runge–Kutta method.
pub(super) fn advance<const N: usize>(
    state: [f64; N],
    step: f64,
    rate: impl Fn([f64; N]) -> [f64; N],
) -> [f64; N] {
    let (mut next, mut slope) = (state, [0.0; N]);
    for (offset, weight) in [(0.0, 1.0), (0.5, 2.0), (0.5, 2.0), (1.0, 1.0)] {
        slope = rate(std::array::from_fn(|index| state[index] + offset * step * slope[index]));
        next = std::array::from_fn(|index| next[index] + weight / 6.0 * step * slope[index]);
    }
    next
}

/// `start` and the `steps` states that follow it.
pub(super) fn orbit<T>(start: T, steps: usize, mut next: impl FnMut(&T) -> T) -> Vec<T> {
    std::iter::successors(Some(start), |state| Some(next(state))).take(steps + 1).collect()
}
