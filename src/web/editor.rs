//! What the editor of plant files shows.

use serde::Serialize;
use wasm_bindgen::prelude::*;

use super::typeset::{Node, typeset};
use crate::catalog::gallery;
use crate::plant::typed::syntax::Mistake;
use crate::plant::typed::title;
use crate::plant::{Plant, TypedPlant};

#[derive(Serialize)]
struct Reading {
    /// The equations and references that could be read, even if the file as a whole cannot.
    lines: Vec<Node>,
    title: &'static str,
    /// What the file holds, in words, unless it has a mistake.
    summary: String,
    mistake: Option<Mistake>,
}

/// Checks and typesets the text of a plant file, as JSON.
#[wasm_bindgen(js_name = readEquations)]
pub fn read_equations(text: &str) -> Result<String, JsError> {
    let plant = TypedPlant::read(text);
    let summary = plant.as_ref().map(summary).unwrap_or_default();
    let title = plant.as_ref().map_or("", |plant| plant.description().label);
    let lines = if text.len() <= TypedPlant::MAX_BYTES { typeset(text) } else { Vec::new() };
    Ok(serde_json::to_string(&Reading { lines, title, summary, mistake: plant.err() })?)
}

/// The name, the title and the text of each plant of the gallery, as JSON.
#[wasm_bindgen(js_name = listGallery)]
pub fn list_gallery() -> Result<String, JsError> {
    let entries =
        gallery().map(|(name, text)| vec![name.into(), title(text).unwrap_or_default(), text.into()]);
    Ok(serde_json::to_string(&entries.collect::<Vec<Vec<String>>>())?)
}

fn summary(plant: &TypedPlant) -> String {
    let description = plant.description();
    let count = |count: usize, noun: &str| format!("{count} {noun}{}", if count == 1 { "" } else { "s" });
    let (states, inputs) =
        (count(description.states.len(), "state"), count(description.inputs.len(), "input"));
    format!(
        "{states}, {inputs} and {}, at steps of {} s.",
        count(description.scales.len(), "parameter"),
        plant.control_step()
    )
}
