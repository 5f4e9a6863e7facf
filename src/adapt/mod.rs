//! Adapters: they correct A and B online, from what the sensors saw.
//!
//! An adapter knows nothing of the controller, so it can be paired with any:
//!
//! ```
#![doc = include_str!("../../examples/lqr.rs")]
//! ```

mod filter;
mod low_pass;
mod offset;
mod paper;
mod paper_settings;

use std::fmt::Debug;

use serde::{Deserialize, Serialize};

pub(crate) use low_pass::LowPass;
pub use paper_settings::{Misfit, PaperSettings, Residuals};

use crate::error::Result;
use crate::model::{Dynamics, Model};

/// One observed step, in the model's standardised units.
#[derive(Clone, Copy, Debug)]
pub struct Transition<'a> {
    /// The lifted measurement before the step.
    pub z: &'a [f64],
    /// The input applied during it.
    pub u: &'a [f64],
    /// The lifted measurement after it.
    pub next: &'a [f64],
}

/// An online estimator of A and B.
pub trait Adapter: Debug + Send {
    /// Learns from the latest step. `dynamics` starts as a copy of the model's, and is passed back
    /// as the last call left it.
    fn update(&mut self, seen: Transition<'_>, dynamics: &mut Dynamics);

    /// Says that the next step does not follow on from the last, as at the start of an episode.
    fn interrupt(&mut self) {}

    /// The latest lifted state with its noise filtered out, if this adapter keeps one. A controller
    /// that starts from it, not from the measurement, chatters less.
    fn estimate(&self) -> Option<&[f64]> {
        None
    }
}

/// The built-in adapters.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[cfg_attr(feature = "cli", derive(clap::ValueEnum))]
#[non_exhaustive]
pub enum AdapterKind {
    /// The frozen model.
    None,
    /// The paper's: a few steps of Adam on a window of residuals.
    Paper,
    /// A disturbance observer, which corrects the constant's column only.
    Offset,
    /// A Kalman filter on A, B and the lifted state that needs no tuning.
    #[default]
    Filter,
}

impl AdapterKind {
    /// Every kind, from the plainest to the default.
    pub const ALL: &[Self] = &[Self::None, Self::Paper, Self::Offset, Self::Filter];

    /// The name in scenarios.
    pub fn name(self) -> &'static str {
        match self {
            Self::None => "none",
            Self::Paper => "paper",
            Self::Offset => "offset",
            Self::Filter => "filter",
        }
    }

    /// A fresh adapter for `model`. Only [`AdapterKind::Paper`] has settings.
    pub fn build(self, model: &Model, settings: &PaperSettings) -> Result<Box<dyn Adapter>> {
        Ok(match self {
            Self::None => Box::new(Frozen),
            Self::Paper => Box::new(paper::WindowedAdam::new(model, settings)?),
            Self::Offset => Box::new(offset::Offset::new(model)),
            Self::Filter => Box::new(filter::Filter::new(model)),
        })
    }
}

#[derive(Debug)]
struct Frozen;

impl Adapter for Frozen {
    fn update(&mut self, _seen: Transition<'_>, _dynamics: &mut Dynamics) {}
}

impl Transition<'_> {
    /// Writes Δz = z_obs − ẑ, the error of the prediction that `dynamics` makes.
    ///
    /// # Panics
    /// As [`Dynamics::predict`].
    #[inline(always)]
    pub fn residual(&self, dynamics: &Dynamics, residual: &mut [f64]) {
        dynamics.predict(self.z, self.u, residual);
        for (residual, observed) in residual.iter_mut().zip(self.next) {
            *residual = observed - *residual;
        }
    }
}
