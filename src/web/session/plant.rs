//! The part of a session that starts a plant, and says which it is.

use std::sync::Arc;

use wasm_bindgen::prelude::*;

use super::Session;
use super::pair::Pair;
use crate::catalog::designs::DESIGNS;
use crate::catalog::parts::typed_plant;
use crate::model::Model;
use crate::scenario::Scenario;
use crate::web::api::{Order, Refusal};

/// Training takes seconds, so the page is told to have it done elsewhere first.
pub(super) fn prepared_pair(scenario: &Scenario, own_model: Option<&Arc<Model>>) -> Result<Pair, Refusal> {
    if !Order::of(scenario, own_model.is_some())?.is_met() {
        return Err(Refusal::Unprepared(Box::new(scenario.clone()), own_model.is_some()));
    }
    Ok(Pair::new(scenario, own_model)?)
}

/// A plant under the disturbance that it meets first.
pub(super) fn opening(plant: &str, equations: Option<String>) -> Scenario {
    let built_in = crate::plant::named(plant, None).ok().filter(|_| equations.is_none());
    let showcase = built_in.map(|plant| plant.showcase()).unwrap_or_default();
    Scenario {
        equations,
        wind: showcase.opening_wind,
        torque: showcase.opening_torque,
        ..Scenario::new(plant)
    }
}

#[wasm_bindgen]
impl Session {
    /// The text of the plant's file, if it is typed.
    #[wasm_bindgen(getter)]
    pub fn equations(&self) -> Option<String> {
        self.run.scenario.equations.clone()
    }

    /// What was chosen for a typed plant, as JSON: a label and a line of text for each choice.
    pub fn choices(&self) -> Result<String, JsError> {
        let design = typed_plant(&self.run.scenario)?.and_then(|plant| DESIGNS.get(&plant, &()));
        Ok(serde_json::to_string(&design.map(|design| design.rows()).unwrap_or_default())?)
    }

    /// The opening scenario of the plant that is showing.
    pub fn opening(&self) -> String {
        opening(&self.run.scenario.plant, self.equations()).to_json()
    }
}
