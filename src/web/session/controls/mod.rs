//! Every control on the page: what it shows now, and what setting it does.

mod controller;
mod disturbances;
mod events;
mod homes;
mod task;

use std::rc::Rc;

use serde::Serialize;

pub(super) use homes::Homes;

use super::pair::Pair;
use crate::chart::live::round_up;
use crate::io::number::significant;
use crate::io::number::trimmed;
use crate::model::Form;
use crate::plant::Slider;
use crate::scenario::{Event, Scenario};

/// What a control asks of the run.
pub(super) enum Change {
    Apply(Box<Event>),
    /// A passing disturbance: an event, the one that ends it, and the seconds between them.
    Briefly(Box<[Event; 2]>, f64),
    /// An edit to the scenario, which then starts again.
    Restart(Box<dyn FnOnce(&mut Scenario)>),
}

impl Change {
    fn event(fill: impl FnOnce(&mut Event)) -> Self {
        let mut event = Event::default();
        fill(&mut event);
        Self::Apply(Box::new(event))
    }
}

/// Writes a setting's value into an event.
type Setter = Rc<dyn Fn(&mut Event, f64)>;

/// How to put back what a control holds now.
enum Undo {
    /// Its position says it all.
    Position,
    /// One number. The setter to use is that of the later moment, which keeps the number's neighbours.
    Value(f64, Setter),
    Change(Change),
}

/// The part of the page that holds a control.
#[derive(Clone, Copy, Debug, Serialize)]
#[serde(rename_all = "lowercase")]
enum Group {
    Events,
    Main,
    Disturbances,
    Task,
    Twins,
    Adapter,
    Mpc,
}

#[derive(Debug, Serialize)]
#[serde(tag = "kind", rename_all = "lowercase")]
enum Widget {
    Slider {
        min: f64,
        max: f64,
        step: f64,
        value: f64,
        text: String,
    },
    /// `value` is an index into `options`.
    Choice {
        options: Vec<&'static str>,
        value: usize,
    },
    Switch {
        on: bool,
    },
    /// `on` is set for a button that stays pressed.
    Button {
        on: Option<bool>,
    },
}

#[derive(Serialize)]
pub(super) struct Control {
    pub(super) id: String,
    group: Group,
    label: String,
    help: &'static str,
    /// Why moving it would do nothing at present.
    idle: Option<&'static str>,
    #[serde(flatten)]
    widget: Widget,
    #[serde(skip)]
    change: Box<dyn Fn(f64) -> Change>,
    #[serde(skip)]
    undo: Undo,
    /// All that it sets, in any form that can be compared.
    #[serde(skip)]
    state: String,
}

/// A control that has yet to be given its widget.
struct Named(String, Group, String, &'static str);

fn control(id: &str, group: Group, label: &str, help: &'static str) -> Named {
    Named(id.into(), group, label.into(), help)
}

/// A number and its unit.
fn reading(value: f64, unit: &str) -> String {
    let space = if unit.is_empty() || unit == "°" { "" } else { " " };
    format!("{}{space}{unit}", trimmed(value))
}

impl Named {
    fn with(self, widget: Widget, change: impl Fn(f64) -> Change + 'static) -> Control {
        let Self(id, group, label, help) = self;
        let (change, undo, state) = (Box::new(change), Undo::Position, String::new());
        Control { id, group, label, help, idle: None, widget, change, undo, state }
    }

    /// A control of one number, which is `value` now and `value_at` a position.
    fn numeric(
        self,
        widget: Widget,
        value: f64,
        value_at: impl Fn(f64) -> f64 + 'static,
        set: Setter,
    ) -> Control {
        let undo = Undo::Value(value, Rc::clone(&set));
        let change = move |position| Change::event(|event| set(event, value_at(position)));
        Control { undo, state: value.to_string(), ..self.with(widget, change) }
    }

    fn slider(
        self,
        [min, max, step]: [f64; 3],
        (value, unit): (f64, &str),
        set: impl Fn(&mut Event, f64) + 'static,
    ) -> Control {
        let widget = Widget::Slider { min, max, step, value, text: reading(value, unit) };
        self.numeric(widget, value, |position| position, Rc::new(set))
    }

    /// A slider over the range that a plant gives.
    fn described(self, slider: &Slider, value: f64, set: impl Fn(&mut Event, f64) + 'static) -> Control {
        let [min, max] = slider.range;
        let step = if slider.unit == "×" { 0.05 } else { round_up((max - min) / 150.0) };
        self.slider([min, max, step], (value, slider.unit), set)
    }

    /// A slider over some powers of ten.
    fn logarithmic(
        self,
        [min, max]: [f64; 2],
        (value, unit): (f64, &str),
        set: impl Fn(&mut Event, f64) + 'static,
    ) -> Control {
        let (text, position) = (reading(value, unit), libm::log10(value).max(min));
        let widget = Widget::Slider { min, max, step: 0.1, value: position, text };
        self.numeric(widget, value, |exponent| significant(libm::exp10(exponent), 2), Rc::new(set))
    }

    fn choice<T: Copy + PartialEq + 'static>(
        self,
        choices: Vec<(T, &'static str)>,
        chosen: T,
        change: impl Fn(T) -> Change + 'static,
    ) -> Control {
        let value = choices.iter().position(|(choice, _)| *choice == chosen).unwrap_or(0);
        let options = choices.iter().map(|(_, label)| *label).collect();
        self.with(Widget::Choice { options, value }, move |index| {
            change(choices[(index as usize).min(choices.len() - 1)].0)
        })
    }
}

impl Control {
    /// `value` is a slider's position, a choice's index, or 0 or 1 for a switch.
    pub(super) fn change(&self, value: f64) -> Change {
        (self.change)(value)
    }

    fn idle_if(self, applies: bool, reason: &'static str) -> Self {
        Self { idle: self.idle.or(applies.then_some(reason)), ..self }
    }

    /// For a control that sets more than one number: all of them, and what puts them back.
    fn undone_by(self, state: String, change: Change) -> Self {
        Self { state, undo: Undo::Change(change), ..self }
    }

    /// The control and its setting in words, and the event that brings that setting about.
    pub(super) fn as_action(&self) -> Option<(String, Event)> {
        let (position, setting) = match &self.widget {
            Widget::Slider { value, text, .. } => (*value, format!(": {text}")),
            Widget::Choice { options, value } => {
                (*value as f64, format!(": {}", options[*value].split(':').next()?))
            }
            Widget::Switch { on } => (f64::from(u8::from(*on)), (if *on { " on" } else { " off" }).into()),
            Widget::Button { .. } => (1.0, String::new()),
        };
        let Change::Apply(event) = self.change(position) else { return None };
        Some((format!("{}{setting}", self.label), *event))
    }

    pub(super) fn is_button(&self) -> bool {
        matches!(self.widget, Widget::Button { .. })
    }
}

/// `own_form` is that of the visitor's model file, if there is one.
pub(super) fn list(run: &Pair, own_form: Option<Form>) -> Vec<Control> {
    let leader = run.leader();
    let mut controls = events::list(leader);
    controls.extend(disturbances::list(leader));
    controls.extend(task::list(leader));
    controls.extend(controller::list(run, own_form));
    controls
}
