// The esbuild settings that the page and the npm package share.
import { existsSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { gzipSync } from "node:zlib";
import { build, transform } from "esbuild";

/** Where wasm-bindgen's output is kept. */
export const pkg = "www/pkg";
const WORKER = "www/src/jobs/worker.ts";

/** The wasm, gzipped and in base 64. Compressing is slow, so the result is kept. */
function packedWasm() {
  const wasm = `${pkg}/adaptive_koopman_bg.wasm`;
  const packed = `${wasm}.txt`;
  if (!existsSync(packed) || statSync(packed).mtimeMs < statSync(wasm).mtimeMs) {
    writeFileSync(packed, gzipSync(readFileSync(wasm), { level: 9 }).toString("base64"));
  }
  return readFileSync(packed, "utf8");
}

/** Supplies the text modules that www/src/assets.d.ts declares. */
function textModules({ minify, entryPoints }) {
  // A worker is handed the compiled wasm, and starts no workers of its own.
  const inWorker = entryPoints.includes(WORKER);
  const inlined = {
    "inline:wasm": packedWasm,
    "inline:worker": () => bundle({ entryPoints: [WORKER], format: "iife", minify }),
  };
  return {
    name: "text modules",
    setup(plugin) {
      plugin.onResolve({ filter: /^inline:/ }, ({ path }) => ({ path, namespace: "inline" }));
      plugin.onLoad({ filter: /./, namespace: "inline" }, async ({ path }) => ({
        contents: inWorker ? "" : await inlined[path](),
        loader: "text",
      }));
      plugin.onLoad({ filter: /\.css$/ }, async ({ path }) => ({
        contents: (await transform(readFileSync(path), { loader: "css", minify })).code,
        loader: "text",
      }));
    },
  };
}

/** Returns the bundle of one entry point as text. */
export async function bundle(options) {
  const { outputFiles } = await build({
    bundle: true,
    write: false,
    target: "es2022",
    loader: { ".html": "text", ".svg": "text" },
    // wasm-bindgen mentions it in a default that is never used, and classic scripts do not have it.
    define: { "import.meta.url": '""' },
    plugins: [textModules(options)],
    ...options,
  });
  return outputFiles[0].text;
}
