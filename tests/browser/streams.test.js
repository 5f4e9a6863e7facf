// The sorting of the wasm's bytes for xz. It needs no browser.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { bundle, pkg } from "../../scripts/lib/esbuild.js";
import { root } from "./harness.js";

const source = await bundle({ entryPoints: [join(root, "www/src/unpack/streams.ts")], format: "esm" });
const { joinStreams, splitStreams } = await import(`data:text/javascript,${encodeURIComponent(source)}`);

const wasm = readFileSync(join(root, pkg, "page_bg.wasm"));
const comesBack = (bytes) => bytes.equals(Buffer.from(joinStreams(splitStreams(bytes).buffer)));

test("the page's wasm comes back byte for byte", () => {
  assert.ok(comesBack(wasm));
});

test("so do bytes that are no valid wasm", () => {
  for (const length of [0, 5, 9, 1000, 50_000]) assert.ok(comesBack(wasm.subarray(0, length)), `cut at ${length}`);
  // A code section of 127 functions, and then pieces from all over the file in their place.
  const opening = Buffer.from([...wasm.subarray(0, 8), 10, 127, 127]);
  for (let start = 0; start < wasm.length; start += 9973) {
    assert.ok(comesBack(Buffer.concat([opening, wasm.subarray(start, start + 2000)])), `the piece at ${start}`);
  }
});
