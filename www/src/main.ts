// The entry point of koopman-playground.js.
import { definePlayground } from "./element";
import { readAddress } from "./share/address";
import { listenToParent } from "./share/messages";

listenToParent();
readAddress(definePlayground);
