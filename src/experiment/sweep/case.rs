//! The single cases that the paper draws and quotes.

use super::grid::{Contender, Level, scenario};
use super::metric::Metric;
use crate::scenario::Scenario;

#[derive(Clone, Copy)]
pub(crate) struct Case {
    plant: &'static str,
    levels: [Level; 2],
    /// The error by which the authors score it.
    pub metric: Metric,
}

impl Case {
    /// Figure 3.
    pub const CHAIN: Self = Self::chain(Level::Delta(40));
    /// Figure 7a.
    pub const ARM: Self = Self::arm(-50);

    pub const fn chain(change: Level) -> Self {
        Self { plant: "pendulum", levels: [change, Level::Snr(Some(30))], metric: Metric::Position }
    }

    pub const fn arm(percent: i32) -> Self {
        Self { plant: "arm", levels: [Level::Mass(percent), Level::Snr(Some(25))], metric: Metric::State }
    }

    /// Figure 8.
    pub const fn quadrotor(path: &'static str, percent: i32, windy: bool) -> Self {
        let levels = [Level::Path(path), Level::Load { percent, windy }];
        Self { plant: "quadrotor", levels, metric: Metric::Position }
    }

    pub fn scenario(self, controller: Contender, seed: u64) -> Scenario {
        scenario(self.plant, &self.levels, controller, seed)
    }
}
