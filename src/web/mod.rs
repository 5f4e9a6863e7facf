//! What JavaScript sees of the crate.

pub mod api;
mod data;
mod editor;
mod idea;
mod lab;
mod paper;
mod plants;
mod scene;
mod session;
mod twin;
mod typeset;

use wasm_bindgen::prelude::*;

#[wasm_bindgen]
extern "C" {
    #[wasm_bindgen(js_namespace = console, js_name = error)]
    fn log_error(message: &str);
}

/// Sends panic messages to the console, which would otherwise show only "unreachable".
pub fn report_panics() {
    std::panic::set_hook(Box::new(|panic| log_error(&panic.to_string())));
}

/// The text of a file in any encoding that the command line reads.
#[wasm_bindgen(js_name = textOfFile)]
pub fn text_of_file(bytes: &[u8]) -> Result<String, JsError> {
    Ok(crate::io::text::decode(bytes)?.into_owned())
}
