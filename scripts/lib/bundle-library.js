// Bundles the headless API and the wasm into the module named on the command line.
import { writeFileSync } from "node:fs";
import { bundle } from "./esbuild.js";

writeFileSync(process.argv[2], await bundle({ entryPoints: ["www/src/headless/index.ts"], format: "esm", minify: true }));
