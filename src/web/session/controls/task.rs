//! Controls for what the twins are asked to do: the reference, and limits on their states.

use super::super::twin::Twin;
use super::{Change, Control, Group, Widget, control};

/// In metres.
const FLOOR: f64 = -0.5;
const WALL: f64 = 1.5;
/// In rad/s.
const SPEED_LIMIT: f64 = 50.0;

pub(super) fn list(twin: &Twin) -> Vec<Control> {
    let (plant, settings) = (twin.simulation.plant().description(), twin.simulation.settings());
    let mut controls = Vec::new();
    if plant.paths.len() > 1 {
        let paths = plant.paths.iter().map(|path| (path.name, path.label)).collect();
        let named = control("reference", Group::Task, "Path", "The curve that the target follows.");
        controls.push(named.choice(paths, plant.paths[settings.path].name, |name| {
            Change::event(|event| event.reference = Some(name.into()))
        }));
    }
    let speed = control("reference_speed", Group::Task, plant.speed.label, plant.speed.help);
    controls.push(
        speed.described(&plant.speed, settings.speed, |event, speed| event.reference_speed = Some(speed)),
    );

    let mut limit = |id, label, help, states: std::ops::Range<usize>, limits: [Option<f64>; 2]| {
        let on = settings.mpc.state_limits[states.start].iter().any(|limit| limit.is_finite());
        let names: Vec<String> = plant.states[states].iter().map(|state| state.name.clone()).collect();
        controls.push(control(id, Group::Task, label, help).with(Widget::Switch { on }, move |on| {
            let limits = if on > 0.0 { limits } else { [None; 2] };
            Change::event(|event| event.limits.extend(names.iter().map(|name| (name.clone(), limits))))
        }));
    };
    match plant.name {
        "quadrotor" => {
            limit(
                "floor",
                "Floor",
                "The controllers plan to stay above z = −0.5 m.",
                1..2,
                [Some(FLOOR), None],
            );
            limit(
                "wall",
                "Wall",
                "The controllers plan to stay left of y = 1.5 m.",
                0..1,
                [None, Some(WALL)],
            );
        }
        "pendulum" => {
            let help = "The controllers plan to keep every pendulum under 50 rad/s.";
            limit(
                "speed_limit",
                "Speed limit",
                help,
                plant.tracked..plant.states.len(),
                [None, Some(SPEED_LIMIT)],
            );
        }
        _ => {}
    }
    controls
}
