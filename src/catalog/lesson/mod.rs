//! Lessons: a scenario with a question, something to try and a goal. `docs/lessons.md` describes the format.

mod goal;
mod prediction;

use serde::{Deserialize, Serialize};

pub use goal::Goal;
pub(crate) use goal::{Condition, Measure, Which};
use prediction::Prediction;

use super::parts::check;
use crate::error::{Error, Result, check_range, position_of};
use crate::io::json;
use crate::plant::Description;
use crate::scenario::{Event, Scenario};

const VERSION: u32 = 2;
const MAX_BYTES: usize = 1 << 20;
const MAX_ITEMS: usize = 12;
const MAX_NAME: usize = 16;
const MAX_LINE: usize = 200;
const MAX_PROSE: usize = 4000;

/// The controls that the page can show in a lesson's card, besides `scale.KEY`.
const CONTROLS: &str = "wind wind_angle torque torque_amplitude torque_hz noise reference reference_speed \
    adapter twin_adapter model twin_model form twin_form floor wall speed_limit horizon window epochs \
    learning_rate controller twin_controller region gust payload fault kick";

/// In the order of the tour.
const BUILT_IN: [&str; 8] = [
    include_str!("../../../lessons/lifting.json"),
    include_str!("../../../lessons/drift.json"),
    include_str!("../../../lessons/adaptation.json"),
    include_str!("../../../lessons/noise.json"),
    include_str!("../../../lessons/rescue.json"),
    include_str!("../../../lessons/bilinear.json"),
    include_str!("../../../lessons/limits.json"),
    include_str!("../../../lessons/rivals.json"),
];

/// One lesson. All its text is plain text, in which a blank line starts a paragraph.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Lesson {
    /// The format version.
    pub version: u32,
    /// A short name of lowercase letters, digits and hyphens.
    pub id: String,
    /// The heading.
    pub title: String,
    /// What the lesson answers.
    pub question: String,
    /// What the student needs to know first.
    #[serde(default)]
    pub text: String,
    /// What the twins are called throughout.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(crate) names: Option<[String; 2]>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(crate) readout: Option<Readout>,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub(crate) prediction: Option<Prediction>,
    /// What to try.
    pub task: String,
    /// One-click changes to the run.
    #[serde(default)]
    pub actions: Vec<Action>,
    /// The page's controls to show beside the task.
    #[serde(default)]
    pub controls: Vec<String>,
    /// What to achieve.
    pub goal: Goal,
    /// What to read once the goal is reached.
    #[serde(default)]
    pub answer: String,
    /// The run. Its `twin` says how the second twin differs.
    pub scenario: Scenario,
}

/// What the large figures and the chart under the scene show.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Readout {
    /// The tracking error.
    #[default]
    Error,
    /// How far a twin is past its limits.
    Violation,
}

/// A button in a lesson.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Action {
    /// The text on the button.
    pub label: String,
    /// What happens to both twins when it is pressed.
    pub event: Event,
}

impl Lesson {
    /// Reads a lesson in UTF-8 or UTF-16, and checks that its scenario, actions and goal can run.
    pub fn from_json(bytes: impl AsRef<[u8]>) -> Result<Self> {
        let lesson: Self = json::read("lesson", bytes.as_ref(), MAX_BYTES, VERSION)?;
        lesson.check_text()?;
        lesson.check_additions()?;
        lesson.check_run()?;
        Ok(lesson)
    }

    /// The lessons of the tour, in order.
    pub fn built_in() -> Vec<Self> {
        // The tests check them in full; doing so here would load every model.
        let read = |text: &str| json::read("lesson", text.as_bytes(), MAX_BYTES, VERSION);
        BUILT_IN.iter().map(|text| read(text).expect("the built-in lessons are valid")).collect()
    }

    /// A built-in lesson by its `id`.
    pub fn named(id: &str) -> Result<Self> {
        let mut lessons = Self::built_in();
        let index = position_of("lesson", id, lessons.iter().map(|lesson| lesson.id.as_str()))?;
        Ok(lessons.swap_remove(index))
    }

    fn check_text(&self) -> Result<()> {
        check_words("id", &self.id, 1, 40)?;
        if !self.id.bytes().all(|letter| matches!(letter, b'a'..=b'z' | b'0'..=b'9' | b'-')) {
            return Err(Error::invalid("id", "may hold only lowercase letters, digits and hyphens"));
        }
        check_words("title", &self.title, 1, MAX_LINE)?;
        check_words("question", &self.question, 1, MAX_PROSE)?;
        check_words("text", &self.text, 0, MAX_PROSE)?;
        check_words("task", &self.task, 1, MAX_PROSE)?;
        check_words("goal.text", &self.goal.text, 1, MAX_PROSE)?;
        check_words("answer", &self.answer, 0, MAX_PROSE)
    }

    /// Checks the keys that came with version 2. A page that reads only version 1 would not know them.
    fn check_additions(&self) -> Result<()> {
        if self.version < 2 && (self.names.is_some() || self.readout.is_some() || self.prediction.is_some()) {
            return Err(Error::invalid("version", "`names`, `readout` and `prediction` need version 2"));
        }
        if let Some(names) = &self.names {
            names.iter().try_for_each(|name| check_words("names", name, 1, MAX_NAME))?;
            if names[0].trim() == names[1].trim() {
                return Err(Error::invalid("names", "the twins need different names"));
            }
        }
        self.prediction.iter().try_for_each(Prediction::check).map_err(|error| error.within("prediction"))
    }

    fn check_run(&self) -> Result<()> {
        let (plant, start) = check(&self.scenario).map_err(|error| error.within("scenario"))?;
        check(&self.scenario.twin()).map_err(|error| error.within("scenario.twin"))?;
        let plant = plant.description();
        check_range("actions (count)", self.actions.len(), 0, MAX_ITEMS)?;
        for (index, Action { label, event }) in self.actions.iter().enumerate() {
            if event.at != 0.0 {
                let field = format!("actions[{index}].event");
                return Err(Error::invalid(
                    field,
                    "an action happens when it is pressed, so it takes no `at`",
                ));
            }
            check_words("label", label, 1, MAX_LINE)
                .and_then(|()| start.clone().after(event, plant).map_err(|error| error.within("event")))
                .map_err(|error| error.within(format_args!("actions[{index}]")))?;
        }
        check_range("controls (count)", self.controls.len(), 0, MAX_ITEMS)?;
        self.controls.iter().try_for_each(|control| check_control(control, plant))?;
        self.goal.check(plant, start.timebase).map_err(|error| error.within("goal"))
    }
}

fn check_words(field: &str, text: &str, least: usize, most: usize) -> Result<()> {
    if text.trim().len() < least {
        return Err(Error::invalid(field, "must not be empty"));
    }
    check_range(&format!("{field} (characters)"), text.chars().count(), least, most)
}

fn check_control(control: &str, plant: &Description) -> Result<()> {
    let scales: Vec<String> = plant.scales.iter().map(|slider| format!("scale.{}", slider.key)).collect();
    position_of("controls", control, CONTROLS.split(' ').chain(scales.iter().map(String::as_str))).map(drop)
}
