// Installs the npm tarball in an empty folder. Run scripts/package first.
import { execFileSync } from "node:child_process";
import { mkdtempSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { after } from "node:test";
import { pathToFileURL } from "node:url";
import { root } from "../browser/harness.js";

export const folder = mkdtempSync(join(tmpdir(), "koopman-npm-"));
after(() => rmSync(folder, { recursive: true }));

export function inFolder(program, ...args) {
  return execFileSync(program, args, { cwd: folder, encoding: "utf8" });
}

/** Saves `code` in the folder, as a module of the user's, and imports it. */
export function importAs(name, code) {
  writeFileSync(join(folder, name), code);
  return import(pathToFileURL(join(folder, name)));
}

/** Fails unless these files of the folder fit the package's types. */
export function checkTypes(...files) {
  const tsc = join(root, "node_modules/typescript/bin/tsc");
  const flags = "--strict --noEmit --checkJs --skipDefaultLibCheck --module nodenext --target es2022".split(" ");
  execFileSync(process.execPath, [tsc, ...flags, ...files], { cwd: folder, stdio: ["ignore", 2, 2] });
}

const tarball = readdirSync(join(root, "target/npm")).find((name) => name.endsWith(".tgz"));
writeFileSync(join(folder, "package.json"), '{ "type": "module" }');
inFolder("npm", "install", "--offline", "--no-audit", "--no-fund", join(root, "target/npm", tarball));
