//! The description of a typed plant.

use std::collections::BTreeSet;
use std::sync::{Arc, Mutex, PoisonError};

use super::survey::Survey;
use super::syntax::{lines, symbol};
use super::system::{System, Variable};
use crate::io::number::significant;
use crate::io::text::excerpt;
use crate::plant::description::Role;
use crate::plant::{ControlDefaults, Description, Input, NetworkDesign, Path, Slider, State};

/// A run is lost once its error is this many reaches.
const ERROR_BOUND: f64 = 4.0;
/// The strongest push moves a state by this many reaches in a step.
const PUSH: f64 = 0.03;
/// A periodic state whose reach is less than this is better seen as itself than as a sine and a cosine.
const WIDE_ANGLE: f64 = 1.0;

pub(super) fn describe(text: &str, system: &Arc<System>, survey: &Survey) -> Description {
    let (states, inputs) = system.variables.split_at(system.states);
    let tracked_reach = system.tracks.iter().map(|track| states[track.state].reach()).fold(0.0, f64::max);
    let input_reach = inputs.iter().map(Variable::reach).fold(f64::INFINITY, f64::min);
    let state = |(index, Variable { name, range, unit }): (usize, &Variable)| State {
        role: Some(Role {
            range: *range,
            is_tracked: system.is_tracked(index),
            is_position: system.is_position(index),
        }),
        // The standard deviation of a value that is spread evenly over the range.
        ..State::new(&name.plain, &symbol(&name.plain), intern(unit), (range[1] - range[0]) / 12f64.sqrt())
    };
    let input = |Variable { name, range, unit }: &Variable| {
        Input::new(&name.plain, &symbol(&name.plain), intern(unit), *range)
    };
    let scale = |(name, _): &(String, f64)| {
        Slider::scale(
            intern(name),
            intern(&symbol(name)),
            "Changes the plant, but not its model.",
            [0.1, 10.0],
        )
    };
    let push = |state: &Variable| Slider {
        unit: "per second",
        ..Slider::force(
            intern(&state.name.plain),
            "Added to this state’s rate.",
            significant(PUSH * state.reach() / system.step, 2),
        )
    };
    let weight = |(index, state): (usize, &Variable)| {
        (if system.is_tracked(index) { 1.0 } else { 0.01 } / (state.reach() * state.reach())).min(1e12)
    };
    Description {
        name: "equations",
        label: title(text).map_or("Your system", |title| intern(&title)),
        states: states.iter().enumerate().map(state).collect(),
        inputs: inputs.iter().map(input).collect(),
        tracked: system.tracks.len(),
        error_bound: ERROR_BOUND * tracked_reach,
        scales: system.parameters.iter().map(scale).collect(),
        torque: Some(Slider {
            label: "Extra input",
            unit: if inputs.iter().all(|input| input.unit == inputs[0].unit) {
                intern(&inputs[0].unit)
            } else {
                ""
            },
            ..Slider::torque("Added to every input, unseen.", input_reach)
        }),
        bodies: vec!["State".into()],
        push: states.iter().map(push).collect(),
        paths: vec![Path::of_formula("track", "As typed", system.tracks.len(), Arc::clone(system) as _)],
        speed: Slider::pace(),
        target_reach: tracked_reach,
        seconds: system.seconds,
        // A start, until a design has searched for better.
        control: ControlDefaults {
            horizon: 48,
            block: 4,
            state_weights: states.iter().enumerate().map(weight).collect(),
            terminal_weight: 1.0,
            input_weight: 0.0,
            rate_weight: (0.01 / (input_reach * input_reach)).min(1e12),
        },
        network: network(system, survey),
        ..Description::default()
    }
}

fn network(system: &System, Survey { structure, unbounded, .. }: &Survey) -> NetworkDesign {
    let states = || 0..system.states;
    let is_wide = |state: usize| unbounded[state] || system.variables[state].reach() > WIDE_ANGLE;
    let nonlinear = structure.nonlinear.iter().filter(|&&nonlinear| nonlinear).count();
    NetworkDesign {
        hidden: vec![16, 16],
        observables: if nonlinear == 0 { 0 } else { (2 + 2 * nonlinear).min(12) },
        prediction_weight: 1.0,
        penalty: 0.0,
        angles: states().filter(|&state| structure.periodic[state] && is_wide(state)).collect(),
        linear: states().filter(|&state| !structure.nonlinear[state]).collect(),
        shift_groups: states().filter(|&state| unbounded[state]).map(|state| vec![state]).collect(),
    }
}

/// A comment on the first line that is not blank.
pub(crate) fn title(text: &str) -> Option<String> {
    let first =
        lines(text).map(|line| line.trim_start_matches('\u{feff}').trim()).find(|line| !line.is_empty())?;
    Some(excerpt(first.strip_prefix('#')?.trim_start_matches('#').trim())).filter(|title| !title.is_empty())
}

/// Descriptions hold `&'static str`. Each distinct name or unit is kept once, for the life of the program.
fn intern(text: &str) -> &'static str {
    static KEPT: Mutex<BTreeSet<&str>> = Mutex::new(BTreeSet::new());
    let mut kept = KEPT.lock().unwrap_or_else(PoisonError::into_inner);
    let text = kept.get(text).copied().unwrap_or_else(|| String::from(text).leak());
    kept.insert(text);
    text
}
