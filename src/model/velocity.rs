//! Telling from a motion that one state is the velocity of another.

/// The share of the squares of a position's steps that its velocity may leave unexplained.
const UNEXPLAINED: f64 = 0.02;

/// Whether Δposition ≈ step·(mean velocity). Each item is [position, velocity] before a step and after it.
pub(crate) fn is_velocity(step: f64, motion: impl Iterator<Item = [[f64; 2]; 2]>) -> bool {
    let (mut changes, mut misses) = (0.0, 0.0);
    for [before, after] in motion {
        let change = after[0] - before[0];
        let miss = change - step * before[1].midpoint(after[1]);
        (changes, misses) = (changes + change * change, misses + miss * miss);
    }
    misses < UNEXPLAINED * changes
}
