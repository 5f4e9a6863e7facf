//! Logs, for the "Your data" panel and `train({ data })`: preview one, fit it in slices, evaluate, forecast.

use serde::de::DeserializeOwned;
use serde::{Deserialize, Serialize};
use wasm_bindgen::prelude::*;

use crate::chart::Theme;
use crate::data::{Angles, Columns, Dataset, Log, LogFile, LogReader, Note, Preview};
use crate::experiment::evaluate::{DEFAULT_HORIZON, Overlay, Table, evaluate, predict};
use crate::figure::{ForecastSketch, Sparkline};
use crate::model::{Column, Form, Lags, Model, check_fit};
use crate::plant;
use crate::train::{Recipe, Search, SearchSettings};

/// A longer log is reported on by a quarter of it, as replaying it through the adapters is slow.
const REPORTED_PAIRS: usize = 12_000;
const MAX_CHOICES_BYTES: usize = 1 << 20;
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

#[derive(Serialize)]
struct Look {
    preview: Preview,
    /// One for each column, if it holds numbers.
    sparklines: Vec<Option<Sparkline>>,
}

/// The columns of a file, their first rows and their shapes, from its first bytes.
#[wasm_bindgen(js_name = previewLog)]
pub fn preview_log(name: &str, head: &[u8], is_whole: bool) -> Reply<JsValue> {
    // Cut at a line's end, never inside a character. In UTF-16LE that end has a second byte.
    let end =
        head.iter().rposition(|&byte| byte == b'\n').filter(|_| !is_whole).map_or(head.len(), |at| at + 1);
    let end = end + usize::from(end % 2 == 1 && head.get(end) == Some(&0));
    let file = LogFile { name, bytes: &head[..end] };
    to_js(&Look {
        preview: file.preview()?,
        sparklines: file.signals()?.iter().map(|signal| Sparkline::of(signal)).collect(),
    })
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

/// A forecast as SVG, from its `sketch`.
#[wasm_bindgen(js_name = plotForecast)]
pub fn plot_forecast(sketch: JsValue, width: u32, dark: bool) -> Reply<String> {
    Ok(from_js::<ForecastSketch>(sketch)?.svg(width, Theme::of(dark)))
}

/// The files of one log. Its methods take `choices` in JSON, named as the command line's flags are.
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

    /// Reads the log, and prepares to search for its model as `koopman train --data` does.
    pub fn train(self, choices: &str) -> Reply<LogTraining> {
        let choices = Choices::from_json(choices)?;
        let Log { data, notes, angles } = choices.reader().read(&self.files())?;
        drop(self);
        let reported = if data.pairs() > REPORTED_PAIRS { data.validation_part() } else { data.clone() };
        Ok(LogTraining { search: Search::new(data, choices.settings())?, reported, notes, angles })
    }

    /// Reads the log, and reports on a model's predictions of it.
    pub fn evaluate(self, model: &str, choices: &str) -> Reply<JsValue> {
        let model = Model::from_json(model)?;
        let log = Choices::from_json(choices)?.reader().for_model(&model).read(&self.files())?;
        drop(self);
        to_js(&LogReport::new(&model, &log.data, &log.notes)?)
    }

    /// Fills in the blank states of the one file.
    pub fn predict(self, model: &str, choices: &str) -> Reply<JsValue> {
        let [file] = self.files()[..] else {
            return Err(JsError::new("a forecast takes one file at a time"));
        };
        let forecast = predict(&Model::from_json(model)?, file, &Choices::from_json(choices)?.reader())?;
        let mut csv = Vec::new();
        forecast.write_csv(&mut csv)?;
        let (summary, notes, sketch) = (forecast.to_string(), in_words(forecast.notes()), forecast.sketch());
        to_js(&ForecastReport { csv: String::from_utf8(csv)?, summary, notes, sketch })
    }

    fn files(&self) -> Vec<LogFile<'_>> {
        self.0.iter().map(|(name, bytes)| LogFile { name, bytes }).collect()
    }
}

#[derive(Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
struct Choices {
    states: Vec<String>,
    /// An empty list says that there are none.
    inputs: Option<Vec<String>>,
    time: Option<String>,
    episode: Option<String>,
    step: Option<f64>,
    strict: bool,
    lags: Option<usize>,
    input_lags: Option<usize>,
    form: Option<Form>,
    observables: Option<usize>,
    seed: Option<u32>,
}

impl Choices {
    fn from_json(json: &str) -> crate::Result<Self> {
        crate::io::json::read("training request", json.as_bytes(), MAX_CHOICES_BYTES, 1)
    }

    fn reader(&self) -> LogReader<'static> {
        let inputs =
            self.inputs.clone().map(|names| if names.is_empty() { vec![String::new()] } else { names });
        let (states, time, episode) = (self.states.clone(), self.time.clone(), self.episode.clone());
        LogReader::new(Columns { time, episode, states, inputs: inputs.unwrap_or_default(), step: self.step })
            .strict(self.strict)
    }

    fn settings(&self) -> SearchSettings {
        let lags = self.input_lags.or(self.lags).map(|inputs| Lags::new(self.lags.unwrap_or(1), inputs));
        SearchSettings {
            lags,
            form: self.form,
            observables: self.observables,
            seed: self.seed.map_or(1, u64::from),
        }
    }
}

/// A search in progress.
#[wasm_bindgen]
pub struct LogTraining {
    search: Search,
    reported: Dataset,
    notes: Vec<Note>,
    angles: Angles,
}

#[wasm_bindgen]
impl LogTraining {
    /// What reading the log had to repair or assume.
    pub fn notes(&self) -> Vec<String> {
        in_words(&self.notes)
    }

    /// Runs one slice, and returns the progress.
    pub fn advance(&mut self) -> Reply<JsValue> {
        to_js(&self.search.advance(1))
    }

    /// The text of the model file.
    pub fn model(self) -> Reply<String> {
        Ok(self.angles.record_in(self.search.finish()?.model).to_json())
    }

    /// The model, how it did on validation, and how it predicts the log.
    pub fn report(self) -> Reply<JsValue> {
        let selection = self.search.finish()?;
        let mut report =
            LogReport::new(&self.angles.record_in(selection.model), &self.reported, &self.notes)?;
        (report.quality, report.kind, report.candidates) =
            (selection.verdict, selection.winner, selection.table);
        if let Some(caveat) = self.notes.iter().find_map(Note::caveat) {
            report.quality = format!("{caveat} {}", report.quality);
        }
        to_js(&report)
    }
}

fn in_words(notes: &[Note]) -> Vec<String> {
    notes.iter().map(Note::to_string).collect()
}

#[derive(Serialize)]
struct ForecastReport {
    csv: String,
    summary: String,
    notes: Vec<String>,
    sketch: ForecastSketch,
}

#[derive(Serialize)]
struct LogReport {
    /// The text of the model file.
    model: String,
    /// Such as `bilinear, 3 lags`.
    kind: String,
    /// The size of the evaluated data, in words.
    data: String,
    notes: Vec<String>,
    /// Whether the model is any good, and whether adaptation would help.
    quality: String,
    verdict: String,
    /// How the candidates compared, if the model has just been chosen from them.
    candidates: Option<Table>,
    errors: [Table; 2],
    adaptation: [Table; 2],
    states: Vec<String>,
    overlay: Overlay,
    /// The scenario in which the model controls a built-in plant.
    scenario: Option<String>,
    /// Why it cannot control the plant whose states it has.
    refusal: Option<String>,
}

impl LogReport {
    fn new(model: &Model, data: &Dataset, notes: &[Note]) -> Reply<Self> {
        let evaluation = evaluate(model, data, DEFAULT_HORIZON)?;
        let ([one_step, multi_step, replay], scenario) = (evaluation.tables(), scenario_for(model));
        Ok(Self {
            model: model.to_json(),
            kind: format!("{}, {}", model.dynamics().form().name(), model.lags()),
            data: data.to_string(),
            notes: in_words(notes),
            quality: evaluation.quality(),
            verdict: evaluation.verdict(),
            candidates: None,
            errors: [multi_step, evaluation.free_run_table()],
            adaptation: [one_step, replay],
            states: evaluation.states,
            overlay: evaluation.overlay,
            refusal: scenario.clone().and_then(Result::err).map(|error| error.to_string()),
            scenario: scenario.and_then(Result::ok),
        })
    }
}

/// Looks for a plant with the model's state names: many other systems have the same sizes.
fn scenario_for(model: &Model) -> Option<crate::Result<String>> {
    let lengths = [None, Some(model.states().len() / 2)];
    plant::names().flat_map(|name| lengths.map(|length| (name, length))).find_map(|(name, length)| {
        let plant = plant::named(name, length).ok()?;
        let states = &plant.description().states;
        let is_known = |column: &Column| states.iter().any(|state| state.name == column.name);
        (states.len() == model.states().len() && model.states().iter().all(is_known)).then(|| {
            check_fit(model, &*plant, None)?;
            let length = length.map(|length| format!(r#", "pendulums": {length}"#)).unwrap_or_default();
            Ok(format!(r#"{{ "plant": "{name}"{length} }}"#))
        })
    })
}
