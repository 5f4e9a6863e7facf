//! A plant as the paper's authors run it. `docs/reproduction.md` gives the source of each value.

use std::sync::Arc;

use super::description::ControlDefaults;
use super::noise::Noise;

/// What the `authors` preset makes of a plant `P`.
#[derive(Debug)]
pub struct AuthorsSetup<P: ?Sized> {
    /// The same equations, described with their MPC, limits, run length, path and adapter settings.
    pub(crate) plant: Arc<P>,
    pub(crate) noise: Noise,
    /// The learning rate of a bilinear model, if it has one of its own.
    pub(crate) bilinear_rate: Option<f64>,
    /// Whether the adapter's misfit is the mean square of their code, or else the paper's norm.
    pub(crate) squares_misfit: bool,
    /// Whether their adapter recomputes its window's residuals at every step.
    pub(crate) recomputes_residuals: bool,
}

impl ControlDefaults {
    /// Their MPC: 15 steps, one weight on every state and another at the end, and none on Δu.
    pub(super) fn authors(states: usize, [running, terminal]: [f64; 2], input_weight: f64) -> Self {
        Self {
            horizon: 15,
            block: 1,
            state_weights: vec![running; states],
            terminal_weight: terminal / running,
            input_weight,
            rate_weight: 0.0,
        }
    }
}
