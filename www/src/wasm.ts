// The wasm travels inside the script, so that loading it needs no request: a request fails from disk
// and in sandboxed frames, and depends on the content type that the host gives it.
import packed from "inline:wasm";
import init from "../pkg/page.js";
import { unpack } from "./unpack";

export * from "../pkg/page.js";

let loading: Promise<WebAssembly.Module> | undefined;

async function load(): Promise<WebAssembly.Module> {
  const module = await WebAssembly.compile(await unpack(packed));
  await init({ module_or_path: module });
  return module;
}

/** Makes the other exports of this module usable. It loads once, however often it is called. */
export function loadWasm(): Promise<WebAssembly.Module> {
  return (loading ??= load());
}
