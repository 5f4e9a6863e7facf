//! What the benchmarks in `benches/` need beyond the public interface. It may change at any time.

pub use crate::control::mpc::probe::{QpSolvers, RecordedQp};
pub use crate::math::allow_avx2;

use crate::adapt::Adapter;
use crate::control::mpc::Mpc;
use crate::error::Result;
use crate::sim::Simulation;

/// A fresh adapter and controller with the settings that `simulation` has now.
pub fn controller_of(simulation: &Simulation) -> Result<(Box<dyn Adapter>, Mpc)> {
    let (model, settings) = (simulation.model(), simulation.settings());
    Ok((
        settings.adapter.build(model, &settings.adaptation)?,
        Mpc::within(model, settings.mpc.clone(), simulation.tuning().region)?,
    ))
}
