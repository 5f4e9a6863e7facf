//! The "Your data" panel: preview a log, train on it in slices, and evaluate the model.

use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};
use wasm_bindgen::prelude::*;

use crate::chart::Theme;
use crate::data::{Columns, Dataset, LogFile};
use crate::experiment::evaluate::{DEFAULT_HORIZON, Overlay, Table, evaluate};
use crate::model::check_fit;
use crate::model::{Column, Form, Model};
use crate::plant;
use crate::train::Recipe;
use crate::train::{TrainSettings, Trainer};

const EXAMPLE_EPISODES: usize = 16;

type Reply<T> = Result<T, JsError>;

fn to_js(value: &impl Serialize) -> Reply<JsValue> {
    Ok(serde_wasm_bindgen::to_value(value)?)
}

fn from_js<T: DeserializeOwned>(value: JsValue) -> Reply<T> {
    Ok(serde_wasm_bindgen::from_value(value)?)
}

/// Refuses files of this total size before they are loaded.
#[wasm_bindgen(js_name = checkLogSize)]
pub fn check_log_size(bytes: f64) -> Reply<()> {
    Ok(LogFile::check_size(bytes as u64)?)
}

/// The columns and first rows of a file, from its first bytes.
#[wasm_bindgen(js_name = previewLog)]
pub fn preview_log(name: &str, head: &[u8], is_whole: bool) -> Reply<JsValue> {
    // Cut at a line's end, never inside a character. In UTF-16LE that end has a second byte.
    let end =
        head.iter().rposition(|&byte| byte == b'\n').filter(|_| !is_whole).map_or(head.len(), |at| at + 1);
    let end = end + usize::from(end % 2 == 1 && head.get(end) == Some(&0));
    to_js(&LogFile { name, bytes: &head[..end] }.preview()?)
}

/// A log of the quadrotor, for visitors who have none of their own.
#[wasm_bindgen(js_name = exampleLog)]
pub fn example_log() -> Reply<String> {
    let mut text = Vec::new();
    Recipe::Paper.dataset(&*plant::named("quadrotor", None)?, EXAMPLE_EPISODES, 1).write_csv(&mut text)?;
    Ok(String::from_utf8(text)?)
}

/// One state's predictions as SVG, from the `overlay` of a report.
#[wasm_bindgen(js_name = plotOverlay)]
pub fn plot_overlay(overlay: JsValue, state: usize, width: u32, dark: bool) -> Reply<String> {
    Ok(from_js::<Overlay>(overlay)?.svg(state..state.saturating_add(1), width, Theme::of(dark)))
}

/// The files of one log.
#[wasm_bindgen]
#[derive(Default)]
pub struct LogFiles(Vec<(String, Vec<u8>)>);

#[wasm_bindgen]
impl LogFiles {
    /// No files yet.
    #[wasm_bindgen(constructor)]
    pub fn new() -> Self {
        Self::default()
    }

    /// Adds a file.
    pub fn add(&mut self, name: String, bytes: Vec<u8>) {
        self.0.push((name, bytes));
    }

    /// Reads the log, and prepares to train on it as `koopman train --data` does.
    pub fn train(self, choices: JsValue) -> Reply<LogTraining> {
        let Choices { columns, form, observables } = from_js(choices)?;
        let data = Dataset::from_csv(&self.files(), &columns)?;
        drop(self);
        let settings = TrainSettings::for_log(&data, form, observables)?;
        Ok(LogTraining { validation: data.validation_part(), trainer: Trainer::new(data, settings)? })
    }

    /// Reads the log, and reports on a model's predictions of it.
    pub fn evaluate(self, model: &str, columns: JsValue) -> Reply<JsValue> {
        let model = Model::from_json(model)?;
        let data = Dataset::from_csv_for(&model, &self.files(), &from_js(columns)?)?;
        drop(self);
        report(&model, &data)
    }

    fn files(&self) -> Vec<LogFile<'_>> {
        self.0.iter().map(|(name, bytes)| LogFile { name, bytes }).collect()
    }
}

#[derive(Deserialize)]
struct Choices {
    columns: Columns,
    form: Option<Form>,
    observables: Option<usize>,
}

/// Training in progress.
#[wasm_bindgen]
pub struct LogTraining {
    trainer: Trainer,
    validation: Dataset,
}

#[wasm_bindgen]
impl LogTraining {
    /// Runs some mini-batches, and returns the progress.
    pub fn advance(&mut self, batches: usize) -> Reply<JsValue> {
        to_js(&self.trainer.advance(batches)?)
    }

    /// Reports on the finished model's predictions of the validation data.
    pub fn finish(self) -> Reply<JsValue> {
        report(&self.trainer.finish()?, &self.validation)
    }
}

#[derive(Serialize)]
struct LogReport {
    /// The text of the model file.
    model: String,
    form: Form,
    lifted_size: usize,
    /// The size of the evaluated data, in words.
    data: String,
    verdict: String,
    tables: [Table; 3],
    states: Vec<String>,
    overlay: Overlay,
    /// The scenario in which the model controls a built-in plant.
    scenario: Option<String>,
    /// Why it cannot control the plant whose states it has.
    refusal: Option<String>,
}

fn report(model: &Model, data: &Dataset) -> Reply<JsValue> {
    let evaluation = evaluate(model, data, DEFAULT_HORIZON)?;
    let scenario = scenario_for(model);
    to_js(&LogReport {
        model: model.to_json(),
        form: model.dynamics().form(),
        lifted_size: model.lifted_size(),
        data: data.to_string(),
        verdict: evaluation.verdict(),
        tables: evaluation.tables(),
        states: evaluation.states,
        overlay: evaluation.overlay,
        refusal: scenario.clone().and_then(Result::err).map(|error| error.to_string()),
        scenario: scenario.and_then(Result::ok),
    })
}

/// Looks for a plant with the model's state names: many other systems have the same sizes.
fn scenario_for(model: &Model) -> Option<crate::Result<String>> {
    let lengths = [None, Some(model.states().len() / 2)];
    plant::names().flat_map(|name| lengths.map(|length| (name, length))).find_map(|(name, length)| {
        let plant = plant::named(name, length).ok()?;
        let states = &plant.description().states;
        let is_known = |column: &Column| states.iter().any(|state| state.name == column.name);
        (states.len() == model.states().len() && model.states().iter().all(is_known)).then(|| {
            check_fit(model, plant.description(), None)?;
            let length = length.map(|length| format!(r#", "pendulums": {length}"#)).unwrap_or_default();
            Ok(format!(r#"{{ "plant": "{name}"{length} }}"#))
        })
    })
}
