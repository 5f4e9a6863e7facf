//! Koopman MPC in the caller's own loop.

use std::sync::Arc;

use wasm_bindgen::prelude::*;

use super::{read, write};
use crate::design::TrackingMpc;
use crate::model::Model;
use crate::scenario::MpcFields;

/// A [`TrackingMpc`].
#[wasm_bindgen]
pub struct OwnLoop(TrackingMpc);

#[wasm_bindgen]
impl OwnLoop {
    /// Starts on the text of a model file.
    #[wasm_bindgen(constructor)]
    pub fn new(model: &str, options: &str) -> Result<Self, JsError> {
        Ok(Self(TrackingMpc::new(Arc::new(Model::from_json(model)?), &read("options", options)?)?))
    }

    /// The input for a measurement. `targets` holds those of one step after another.
    pub fn step(&mut self, state: &[f64], targets: &[f64]) -> Result<Vec<f64>, JsError> {
        Ok(self.0.step(state, targets)?.into())
    }

    /// The horizon and the weights in use.
    pub fn mpc(&self) -> String {
        write(&MpcFields::all_of(self.0.settings()))
    }

    /// Says so if the search found no settings that track well.
    pub fn warning(&self) -> Option<String> {
        self.0.warning().map(String::from)
    }

    /// How the last solve ended.
    pub fn status(&self) -> String {
        self.0.report().status.name().into()
    }
}
