//! The built-in plants, for the page's menus.

use serde::Serialize;
use wasm_bindgen::prelude::*;

use crate::plant;

#[derive(Serialize)]
struct Listing {
    name: &'static str,
    label: &'static str,
    button: &'static str,
    icon: &'static str,
    plural: &'static str,
    /// That of the tracking error.
    unit: &'static str,
    /// The values that a scenario's `pendulums` may have.
    lengths: Vec<usize>,
    #[serde(skip)]
    place: usize,
}

/// What each plant says about itself, in the page's order, as JSON.
#[wasm_bindgen(js_name = listPlants)]
pub fn list_plants() -> Result<String, JsError> {
    let mut listings = Vec::new();
    for name in plant::names() {
        let plant = plant::named(name, None)?;
        let (description, showcase) = (plant.description(), plant.showcase());
        listings.push(Listing {
            name,
            label: description.label,
            button: showcase.button,
            icon: showcase.icon,
            plural: showcase.plural,
            unit: description.error_unit(),
            lengths: plant::lengths(name),
            place: showcase.place,
        });
    }
    listings.sort_by_cached_key(|listing| listing.place);
    Ok(serde_json::to_string(&listings)?)
}
