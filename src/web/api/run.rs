//! One closed loop.

use std::sync::Arc;

use serde::Serialize;
use wasm_bindgen::prelude::*;

use super::{read, write};
use crate::model::Model;
use crate::scenario::Scenario;
use crate::sim::{Simulation, TraceWriter};

#[derive(Serialize)]
struct SampleJson<'a> {
    time: f64,
    state: &'a [f64],
    reference: &'a [f64],
    input: &'a [f64],
    error: f64,
    prediction_error: f64,
}

/// A [`Simulation`], and its trace if one is kept.
#[wasm_bindgen]
pub struct HeadlessRun {
    simulation: Simulation,
    trace: Option<TraceWriter<Vec<u8>>>,
}

#[wasm_bindgen]
impl HeadlessRun {
    /// Starts a scenario, on the text of a model file if there is one.
    #[wasm_bindgen(constructor)]
    pub fn new(scenario: &str, model: Option<String>, keep_trace: bool) -> Result<Self, JsError> {
        let scenario = Scenario::from_json(scenario)?;
        let simulation = match model {
            Some(model) => Simulation::with_model(&scenario, Arc::new(Model::from_json(model)?))?,
            None => Simulation::new(&scenario)?,
        };
        let plant = simulation.plant().description();
        let trace = keep_trace.then(|| TraceWriter::new(plant, Vec::new())).transpose()?;
        Ok(Self { simulation, trace })
    }

    /// Takes one step, whatever the scenario's length, and describes it. A diverged run takes none.
    pub fn step(&mut self) -> Option<String> {
        self.simulation.step().map(|sample| {
            let crate::sim::Sample { time, state, reference, input, error, prediction_error, .. } = sample;
            write(&SampleJson { time, state, reference, input, error, prediction_error })
        })
    }

    /// Takes up to `steps` steps, adding them to the trace. Returns whether the run is over.
    pub fn advance(&mut self, steps: u32) -> Result<bool, JsError> {
        for _ in 0..steps {
            if self.simulation.is_finished() {
                break;
            }
            if let (Some(sample), Some(trace)) = (self.simulation.step(), &mut self.trace) {
                trace.write(&sample)?;
            }
        }
        Ok(self.simulation.is_finished())
    }

    /// Makes an event happen now.
    pub fn apply(&mut self, event: &str) -> Result<(), JsError> {
        Ok(self.simulation.apply(&read("event", event)?)?)
    }

    /// Simulated seconds.
    pub fn time(&self) -> f64 {
        self.simulation.time()
    }

    /// The results so far.
    pub fn summary(&self) -> String {
        self.simulation.summary().to_json()
    }

    /// The scenario with every default written out.
    pub fn scenario(&self) -> String {
        self.simulation.scenario().to_json()
    }

    /// What was chosen for a typed plant, in words, unless the scenario left nothing to choose.
    pub fn design(&self) -> Option<String> {
        self.simulation.design().map(ToString::to_string)
    }

    /// Says so if the scenario was saved with a different model.
    pub fn warning(&self) -> Option<String> {
        self.simulation.warning().map(String::from)
    }

    /// Ends the trace, and returns it as CSV.
    #[wasm_bindgen(js_name = takeTrace)]
    pub fn take_trace(&mut self) -> Result<Option<String>, JsError> {
        self.trace.take().map(|trace| Ok(String::from_utf8(trace.finish()?)?)).transpose()
    }
}
