// The entry point of koopman-playground.js.
import { readAddress } from "./share/address";
import { listenToParent } from "./share/messages";
import { loadWasm } from "./wasm";

listenToParent();
readAddress(() => void loadWasm());
