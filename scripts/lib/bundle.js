// Bundles www/src and the wasm into one classic script, and that into the single-file page.
// Runs as trunk's hook on its staging folder, or for a quick build on the folder given.
import { execFileSync } from "node:child_process";
import { createHash } from "node:crypto";
import { existsSync, readFileSync, readdirSync, renameSync, mkdirSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { bundle, pkg } from "./esbuild.js";
import { NOTICE_LINE, NOTICES_FILE, notices } from "./notices.js";

const SHRINK = "scripts/lib/shrink-wasm";
const staging = process.env.TRUNK_STAGING_DIR;
const folder = staging ?? process.argv[2];

/** Moves wasm-bindgen's output to `pkg` and shrinks it. That is slow, so the same output is not shrunk twice. */
function takeWasm() {
  const files = readdirSync(staging).filter((name) => /^page/.test(name));
  const sources = [...files.map((name) => join(staging, name)), SHRINK, "scripts/lib/esbuild.js", "package-lock.json"];
  const digest = sources.reduce((hash, file) => hash.update(readFileSync(file)), createHash("sha256")).digest("hex");
  const stamp = join(pkg, `shrunk-${digest}`);
  if (existsSync(stamp) && !existsSync(join(pkg, "quick"))) {
    for (const file of files) rmSync(join(staging, file));
    return;
  }
  rmSync(pkg, { recursive: true, force: true });
  mkdirSync(pkg);
  for (const file of files) renameSync(join(staging, file), join(pkg, file));
  execFileSync(SHRINK, [join(pkg, "page_bg.wasm")], { stdio: "inherit" });
  writeFileSync(stamp, "");
}

if (staging) takeWasm();

const licences = notices();
writeFileSync(join(folder, NOTICES_FILE), licences);
const comment = `<!-- ${NOTICES_FILE}\n\n${licences.replace(/--(!?)>/g, "--$1 >")}-->`;

const code = await bundle({
  entryPoints: ["www/src/main.ts"],
  format: "iife",
  minify: Boolean(staging),
  // A framework that renders on a server imports the script there too, where it must do nothing.
  banner: { js: `"use strict";if(typeof document!=="undefined"){const koopmanNotices=${JSON.stringify(comment)};` },
  footer: { js: "}" },
});
// As a named function, the script can write itself into a downloaded lesson. It is the same text in every
// file, so one hash allows them all under a content security policy.
const script = `(function koopmanPlayground(){${NOTICE_LINE}\n${code.replaceAll("<!--", "\\x3C!--")}})();\n`;
writeFileSync(join(folder, "koopman-playground.js"), script);

const page = readFileSync(join(folder, "index.html"), "utf8");
writeFileSync(
  join(folder, "koopman-playground.html"),
  page.replace(/<script src="koopman-playground.js"><\/script>/, () => `<script>${script}</script>\n${comment}`),
);
