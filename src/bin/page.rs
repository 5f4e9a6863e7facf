//! The page's wasm module. It exports what the library's `web` module marks for JavaScript.

fn main() {
    adaptive_koopman::web::report_panics();
}
