//! Controls for what the twins are asked to do: the reference, and limits on their states.

use super::{Change, Control, Group, Widget, control};
use crate::plant::{LimitSwitch, Reference};
use crate::scenario::Limits;
use crate::web::twin::Twin;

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
    let speed =
        speed.described(&plant.speed, settings.speed, |event, speed| event.reference_speed = Some(speed));
    controls
        .push(speed.idle_if(is_a_point(twin.simulation.path(), plant.tracked), "the path is a single point"));

    for LimitSwitch { id, label, help, states, limits } in twin.simulation.plant().showcase().limits {
        let names = plant.states[states.clone()].iter().map(|state| state.name.clone());
        let finite = |limits: &[f64; 2]| limits.map(|limit| limit.is_finite().then_some(limit));
        let now: Limits = names.zip(settings.mpc.state_limits[states].iter().map(finite)).collect();
        let on = now.values().any(|limits| *limits != [None; 2]);
        let (state, undo) = (format!("{now:?}"), Change::event(|event| event.limits = now.clone()));
        let switch = control(id, Group::Task, label, help).with(Widget::Switch { on }, move |on| {
            let limits = if on > 0.0 { limits } else { [None; 2] };
            Change::event(|event| event.limits.extend(now.keys().map(|name| (name.clone(), limits))))
        });
        controls.push(switch.undone_by(state, undo));
    }
    controls
}

fn is_a_point(path: &Reference, tracked: usize) -> bool {
    (0..tracked).all(|axis| [0.7, 1.9].iter().all(|&phase| path.point(axis, phase) == path.point(axis, 0.0)))
}
