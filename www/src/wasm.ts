// The wasm travels inside the script, so that loading it needs no request: a request fails from disk
// and in sandboxed frames, and depends on the content type that the host gives it.
import packed from "inline:wasm";
import { XzReadableStream } from "xz-decompress";
import init from "../pkg/page.js";

export * from "../pkg/page.js";

let loading: Promise<WebAssembly.Module> | undefined;

async function load(): Promise<WebAssembly.Module> {
  const binary = atob(packed);
  const compressed = new Uint8Array(binary.length);
  for (let i = 0; i < binary.length; i++) compressed[i] = binary.charCodeAt(i);
  const stream = new XzReadableStream(new Blob([compressed]).stream());
  const module = await WebAssembly.compile(await new Response(stream).arrayBuffer());
  await init({ module_or_path: module });
  return module;
}

/** Makes the other exports of this module usable. It loads once, however often it is called. */
export function loadWasm(): Promise<WebAssembly.Module> {
  return (loading ??= load());
}
