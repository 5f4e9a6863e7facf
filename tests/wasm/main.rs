//! The wasm build against the native one. Run natively, this target records traces under `target/`.
//! Run by `wasm-pack test`, it repeats them in a browser and tests the headless API.

#[cfg(target_arch = "wasm32")]
mod agreement;
#[cfg(all(target_arch = "wasm32", feature = "web"))]
mod api;
mod cases;
#[cfg(not(target_arch = "wasm32"))]
mod record;

#[cfg(target_arch = "wasm32")]
wasm_bindgen_test::wasm_bindgen_test_configure!(run_in_browser);
