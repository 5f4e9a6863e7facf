//! Where each control stood before the visitor moved it.
//!
//! A run's settings need not lie on a slider's notches, and one control may change several of them.
//! So a control that comes back to where it stood puts back what was there, and not what its notch says.

use super::{Change, Control, Undo, Widget};

#[derive(Default)]
pub(in super::super) struct Homes(Vec<Home>);

struct Home {
    /// The control as it was before it moved.
    control: Control,
    /// Its state after its last move. Any other means that something else has changed it since.
    left: String,
}

impl Home {
    fn is_of(&self, control: &Control) -> bool {
        self.control.id == control.id && self.left == control.state
    }

    fn is_at(&self, position: f64) -> bool {
        match self.control.widget {
            Widget::Slider { min, max, step, value, .. } => {
                (position - value.max(min).min(max)).abs() <= 0.500_001 * step
            }
            Widget::Choice { value, .. } => position as usize == value,
            Widget::Switch { on } => (position > 0.0) == on,
            Widget::Button { on } => on.is_some(),
        }
    }
}

impl Homes {
    /// What moving `control` to `position` asks of the run. Call [`Homes::settle`] once that is done.
    pub(in super::super) fn change(&mut self, control: Control, position: f64) -> Change {
        let index = self.0.iter().position(|home| home.control.id == control.id);
        match index.map(|index| self.0.swap_remove(index)).filter(|home| home.is_of(&control)) {
            Some(home) if home.is_at(position) => match (home.control.undo, &control.undo) {
                (Undo::Change(change), _) => change,
                (Undo::Value(value, _), Undo::Value(_, set)) => Change::event(|event| set(event, value)),
                _ => control.change(position),
            },
            home => {
                let change = control.change(position);
                self.0.push(home.unwrap_or(Home { control, left: String::new() }));
                change
            }
        }
    }

    /// Notes where a move has left a control.
    pub(in super::super) fn settle(&mut self, control: Control) {
        if let Some(home) = self.0.iter_mut().find(|home| home.control.id == control.id) {
            home.left = control.state;
        }
    }

    /// Shows a button as pressed for as long as its change is in force.
    pub(in super::super) fn mark(&self, control: &mut Control) {
        let pressed = self.0.iter().any(|home| home.is_of(control));
        if let Widget::Button { on: Some(on) } = &mut control.widget {
            *on = pressed;
            control.idle.take_if(|_| pressed);
        }
    }
}
