// The esbuild settings that the page and the npm package share.
import { execFileSync } from "node:child_process";
import { existsSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { build, transform } from "esbuild";

/** Where wasm-bindgen's output is kept. */
export const pkg = "www/pkg";
const WORKER = "www/src/jobs/worker.ts";
const STREAMS = "www/src/unpack/streams.ts";

/** The wasm as www/src/unpack reads it: in streams, in xz and in base 64. Compressing is slow, so the result is kept. */
async function packedWasm() {
  const wasm = `${pkg}/page_bg.wasm`;
  const packed = `${wasm}.txt`;
  if (!existsSync(packed) || [wasm, STREAMS].some((source) => statSync(packed).mtimeMs < statSync(source).mtimeMs)) {
    const code = await bundle({ entryPoints: [STREAMS], format: "esm" });
    const { splitStreams } = await import(`data:text/javascript,${encodeURIComponent(code)}`);
    const filter = existsSync(`${pkg}/quick`) ? "preset=0" : "preset=9e,dict=4MiB,lc=2,pb=0";
    const flags = ["--stdout", "--check=crc32", "--threads=1", `--lzma2=${filter}`];
    const input = splitStreams(readFileSync(wasm));
    writeFileSync(packed, execFileSync("xz", flags, { input, maxBuffer: Infinity }).toString("base64"));
  }
  return readFileSync(packed, "utf8");
}

/** The xz decoder as the body of one function, which can be called here or sent to a worker as text. */
async function unpackerBody(minify) {
  return `${await bundle({ entryPoints: ["www/src/unpack/xz.ts"], format: "iife", globalName: "xz", minify })} return xz;`;
}

/** Supplies the modules that www/src/assets.d.ts declares. */
function textModules({ minify, entryPoints }) {
  // A worker is handed the compiled wasm, so it unpacks nothing, and it starts no workers of its own.
  const inWorker = entryPoints.includes(WORKER);
  const inlined = {
    "inline:wasm": packedWasm,
    "inline:worker": () => bundle({ entryPoints: [WORKER], format: "iife", minify }),
  };
  return {
    name: "text modules",
    setup(plugin) {
      plugin.onResolve({ filter: /^inline:/ }, ({ path }) => ({ path, namespace: "inline" }));
      plugin.onResolve({ filter: /^closure:unpacker$/ }, ({ path }) => ({ path, namespace: "closure" }));
      plugin.onLoad({ filter: /./, namespace: "closure" }, async () => ({
        contents: `export default function () { ${inWorker ? "" : await unpackerBody(minify)} }`,
      }));
      // The xz decoder falls back to Node's "stream/web" only where web streams are not global.
      plugin.onResolve({ filter: /^stream\/web$/ }, ({ path }) => ({ path, namespace: "empty" }));
      plugin.onLoad({ filter: /./, namespace: "empty" }, () => ({ contents: "module.exports = {};" }));
      plugin.onLoad({ filter: /./, namespace: "inline" }, async ({ path }) => ({
        contents: inWorker ? "" : await inlined[path](),
        loader: "text",
      }));
      // wasm-bindgen gives each class a disposer, which nothing calls, and which would keep unused classes in a bundle.
      plugin.onLoad({ filter: /pkg[\\/]page\.js$/ }, ({ path }) => ({
        contents: readFileSync(path, "utf8").replace(/^if \(Symbol\.dispose\).*$/gm, ""),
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
