//! Disturbances that take one click.

use std::rc::Rc;

use super::{Change, Control, Group, Widget, control};
use crate::io::number::significant;
use crate::plant::{Fault, Portrait, Push, Torque, Wind};
use crate::scenario::Event;
use crate::web::twin::Twin;

/// In m/s, on top of the steady wind.
const GUST: f64 = 4.0;
/// The share of the largest disturbance torque that a surge adds.
const SURGE: f64 = 0.4;
const GUST_SECONDS: f64 = 2.0;
const KICK_SECONDS: f64 = 0.2;

pub(super) fn list(twin: &Twin) -> Vec<Control> {
    let faults = twin.simulation.plant().showcase().faults.into_iter().map(|fault| toggle(twin, fault));
    [gust(twin)].into_iter().chain(faults).chain([kick(twin)]).flatten().collect()
}

/// Multiplies a parameter by the fault's factor, within its range. A second press puts it back.
fn toggle(twin: &Twin, Fault { id, label, help, parameter, factor, .. }: Fault) -> Option<Control> {
    let sliders = &twin.simulation.plant().description().scales;
    let [least, most] = sliders.iter().find(|slider| slider.key == parameter)?.range;
    let now = twin.scale(parameter)?;
    let faulty = significant(now * factor, 6).clamp(least, most);
    let set = Rc::new(move |event: &mut Event, factor| event.scale.extend([(parameter.into(), factor)]));
    let button = control(id, Group::Events, label, help);
    let button = button.numeric(Widget::Button { on: Some(false) }, now, move |_| faulty, set);
    Some(button.idle_if(faulty == now, "its slider is at the end of its range"))
}

fn passing(id: &str, label: &str, help: &'static str, seconds: f64, events: [Event; 2]) -> Control {
    control(id, Group::Events, label, help)
        .with(Widget::Button { on: None }, move |_| Change::Briefly(Box::new(events.clone()), seconds))
}

fn gust(twin: &Twin) -> Option<Control> {
    let (plant, now) = (twin.simulation.plant().description(), twin.simulation.conditions());
    if let Some(slider) = &plant.wind {
        let gust = Wind { speed: (now.wind.speed + GUST).min(slider.range[1]), ..now.wind };
        let events = [gust, now.wind].map(|wind| Event { wind: Some(wind), ..Event::default() });
        let button = passing("gust", "Gust", "4 m/s more wind for two seconds.", GUST_SECONDS, events);
        return Some(button.idle_if(gust == now.wind, "the wind is at its strongest"));
    }
    let most = plant.torque.as_ref()?.range[1];
    let constant = (now.torque.constant + (SURGE * most).copysign(now.torque.constant)).clamp(-most, most);
    let surge = Torque { constant, ..now.torque };
    let events = [surge, now.torque].map(|torque| Event { torque: Some(torque), ..Event::default() });
    let (label, help, idle) = match plant.is_typed() {
        true => ("Input surge", "More extra input for two seconds.", "the extra input is at its largest"),
        false => ("Torque surge", "More extra torque for two seconds.", "the extra torque is at its largest"),
    };
    Some(passing("gust", label, help, GUST_SECONDS, events).idle_if(surge == now.torque, idle))
}

fn kick(twin: &Twin) -> Option<Control> {
    let plant = twin.simulation.plant().description();
    let portrait = twin.simulation.plant().showcase().portrait;
    // In a portrait, a shove changes a rate and not a position.
    let is_shoved = |index: usize| {
        portrait.as_ref().is_none_or(|Portrait { axes, .. }| {
            axes.contains(&index) && !(index == axes[0] && plant.is_position(index))
        })
    };
    let components = plant.push.iter().enumerate();
    let force = components
        .map(|(index, component)| if is_shoved(index) { -component.range[1] } else { 0.0 })
        .collect();
    let push = Push { body: plant.bodies.len().checked_sub(1)?, force };
    let events = [Some(push), None].map(|push| Event { push: Some(push), ..Event::default() });
    Some(passing("kick", "Kick", "A hard shove for a fifth of a second.", KICK_SECONDS, events))
}
