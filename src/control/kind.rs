//! The built-in controllers, by name.

use serde::{Deserialize, Serialize};

/// Koopman MPC, or one of the rivals that work from the plant's equations.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
#[non_exhaustive]
pub enum ControllerKind {
    /// MPC on a learned model, with an adapter.
    #[default]
    Koopman,
    /// LQR with integral action and anti-windup, on the linearisation of the nominal equations.
    Lqi,
    /// MPC on the nominal equations. With the adapter `offset` it has a disturbance observer.
    Nmpc,
    /// The same, told the true state, parameters and present disturbance.
    Oracle,
}

impl ControllerKind {
    /// The name in scenarios.
    pub fn name(self) -> &'static str {
        match self {
            Self::Koopman => "koopman",
            Self::Lqi => "lqi",
            Self::Nmpc => "nmpc",
            Self::Oracle => "oracle",
        }
    }
}
