//! How a plant presents itself on the page.

// The command line shows none of this.
#![cfg_attr(not(feature = "web"), allow(dead_code))]

use std::ops::Range;

use super::conditions::{Torque, Wind};

/// A plant's labels, opening, one-click faults and switchable limits.
#[derive(Clone, Debug, Default)]
pub struct Showcase {
    /// Its place in the page's row of plants. The page opens with the first.
    pub(crate) place: usize,
    /// The text on its button.
    pub(crate) button: &'static str,
    /// Its icon, as an SVG path in a square of 24.
    pub(crate) icon: &'static str,
    /// What two of it are called.
    pub(crate) plural: &'static str,
    /// What it meets first: a disturbance that parts the twins.
    pub(crate) opening_wind: Option<Wind>,
    pub(crate) opening_torque: Option<Torque>,
    /// The key of the parameter whose slider stands on the first screen.
    pub(crate) main_parameter: &'static str,
    pub(crate) faults: Vec<Fault>,
    pub(crate) limits: Vec<LimitSwitch>,
    /// The nominal value of each parameter, if its slider should show that.
    pub(crate) values: Vec<f64>,
    pub(crate) portrait: Option<Portrait>,
}

/// The plane in which a plant with no scene of its own is drawn.
#[derive(Clone, Debug)]
pub(crate) struct Portrait {
    /// What goes across and what goes up, as indices into the states and then the inputs.
    pub axes: [usize; 2],
    /// The states and inputs at which the others are held, for the vector field.
    pub through: Vec<f64>,
}

/// A button that scales one parameter.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Fault {
    /// Its name in a lesson's `controls`.
    pub id: &'static str,
    pub label: &'static str,
    pub help: &'static str,
    /// What the charts write where the parameter changes.
    pub mark: &'static str,
    pub parameter: &'static str,
    pub factor: f64,
}

impl Fault {
    /// Half as much mass again.
    pub(super) fn payload(help: &'static str) -> Self {
        Self { id: "payload", label: "Payload", help, mark: "mass", parameter: "mass", factor: 1.5 }
    }
}

/// A switch that puts the same limits on some states.
#[derive(Clone, Debug)]
pub(crate) struct LimitSwitch {
    /// Its name in a lesson's `controls`.
    pub id: &'static str,
    pub label: &'static str,
    pub help: &'static str,
    pub states: Range<usize>,
    pub limits: [Option<f64>; 2],
}
