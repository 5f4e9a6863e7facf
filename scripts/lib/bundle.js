// Bundles www/src and the wasm into one classic script, and that into the single-file page.
// Runs as trunk's hook on its staging folder, or on the folder given.
import { execFileSync } from "node:child_process";
import { readFileSync, readdirSync, renameSync, mkdirSync, rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { bundle, pkg } from "./esbuild.js";

const staging = process.env.TRUNK_STAGING_DIR;
const folder = staging ?? process.argv[2];

if (staging) {
  rmSync(pkg, { recursive: true, force: true });
  mkdirSync(pkg);
  for (const file of readdirSync(staging).filter((name) => /^page/.test(name))) {
    renameSync(join(staging, file), join(pkg, file));
  }
  execFileSync("scripts/lib/shrink-wasm", [join(pkg, "page_bg.wasm")], { stdio: "inherit" });
}

const script = await bundle({ entryPoints: ["www/src/main.ts"], format: "iife", minify: Boolean(staging) });
writeFileSync(join(folder, "koopman-playground.js"), script);

const page = readFileSync(join(folder, "index.html"), "utf8");
const inline = `<script>${script.replaceAll("<!--", "\\x3C!--")}</script>`;
writeFileSync(
  join(folder, "koopman-playground.html"),
  page.replace(/<script src="koopman-playground.js"><\/script>/, () => inline),
);
