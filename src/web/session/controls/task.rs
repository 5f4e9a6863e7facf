//! Controls for what the twins are asked to do: the reference, and limits on their states.

use super::{Change, Control, Group, Widget, control};
use crate::plant::LimitSwitch;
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
    controls.push(
        speed.described(&plant.speed, settings.speed, |event, speed| event.reference_speed = Some(speed)),
    );

    for LimitSwitch { id, label, help, states, limits } in twin.simulation.plant().showcase().limits {
        let on = settings.mpc.state_limits[states.start].iter().any(|limit| limit.is_finite());
        let names: Vec<String> = plant.states[states].iter().map(|state| state.name.clone()).collect();
        controls.push(control(id, Group::Task, label, help).with(Widget::Switch { on }, move |on| {
            let limits = if on > 0.0 { limits } else { [None; 2] };
            Change::event(|event| event.limits.extend(names.iter().map(|name| (name.clone(), limits))))
        }));
    }
    controls
}
