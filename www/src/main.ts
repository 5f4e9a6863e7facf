// The entry point of koopman-playground.js.
import { loadWasm } from "./wasm";

void loadWasm();
