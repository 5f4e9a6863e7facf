//! How a typed plant presents itself on the page.

use super::survey::Survey;
use super::system::System;
use crate::io::number::significant;
use crate::plant::showcase::{LimitSwitch, Portrait, Showcase};

/// The share of the reference's span that the wall cuts off.
const CUT: f64 = 0.2;

pub(super) fn showcase(system: &System, survey: &Survey) -> Showcase {
    let (state, [low, high]) = (system.tracks[0].state, survey.spans[0]);
    let wall = LimitSwitch {
        id: "wall",
        label: "Wall",
        help: "The controllers plan to stop short of the top of the reference.",
        states: state..state + 1,
        limits: [None, Some(significant(high - CUT * (high - low), 6))],
    };
    Showcase {
        limits: (low < high).then_some(wall).into_iter().collect(),
        values: system.parameters.iter().map(|(_, value)| *value).collect(),
        portrait: Some(Portrait {
            axes: axes(system),
            through: survey.inverse.operating_point.point.clone(),
        }),
        ..Showcase::default()
    }
}

/// The first tracked state, and the first state or else input that drives it. A position goes across.
fn axes(system: &System) -> [usize; 2] {
    let tracked = system.tracks[0].state;
    let mut others = (0..system.variables.len()).filter(|&other| other != tracked);
    let driver = others.find(|&other| system.rate_reads(tracked, other)).unwrap_or(system.states);
    if driver < tracked && !system.is_position(tracked) { [driver, tracked] } else { [tracked, driver] }
}
