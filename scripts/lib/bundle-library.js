// Bundles the headless API and the wasm into the module named on the command line.
import { writeFileSync } from "node:fs";
import { bundle } from "./esbuild.js";
import { NOTICE_LINE } from "./notices.js";

const options = { entryPoints: ["www/src/headless/index.ts"], format: "esm", minify: true, banner: { js: NOTICE_LINE } };
writeFileSync(process.argv[2], await bundle(options));
