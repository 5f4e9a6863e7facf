// The licence notices of all that the page and the npm package hold, found from the two lock files.
import { execFileSync } from "node:child_process";
import { readFileSync, readdirSync } from "node:fs";
import { dirname, join } from "node:path";

export const NOTICES_FILE = "THIRD-PARTY.txt";
/** Heads each script. Minifiers keep a comment of this kind. */
export const NOTICE_LINE = `/*! adaptive-koopman, MIT OR Apache-2.0. It holds other software too: see ${NOTICES_FILE}. */`;

const LICENCE_FILE = /^(licen[cs]e|unlicense|copying|copyright|notice)/i;
const RULE = "=".repeat(100);
const INTRODUCTION = `adaptive-koopman is under the MIT or the Apache-2.0 licence, at your option. Its scripts and WebAssembly also hold
the software listed here, and parts of Rust's standard library (MIT OR Apache-2.0, copyright The Rust Project
Contributors). The licence texts follow the list.`;

function cargo(line) {
  const flags = `${line} --frozen --no-default-features --features web`.split(" ");
  return execFileSync("cargo", flags, { encoding: "utf8", maxBuffer: Infinity });
}

/** The crates that are linked into the wasm. `cargo metadata` alone would add those of macros and tests. */
function crates() {
  const tree = cargo("tree --target wasm32-unknown-unknown --edges normal,no-proc-macro --prefix none");
  const linked = new Set(tree.match(/^\S+ v\S+/gm));
  return JSON.parse(cargo("metadata --format-version 1"))
    .packages.filter(({ name, version, source }) => source && linked.has(`${name} v${version}`))
    .map(({ name, version, license, authors, manifest_path }) => ({
      name: `${name} ${version}`,
      license,
      authors,
      folder: dirname(manifest_path),
    }));
}

/** The npm packages that are bundled: those that package.json does not list as tools. */
function npmPackages() {
  return Object.entries(JSON.parse(readFileSync("package-lock.json", "utf8")).packages)
    .filter(([folder, { dev }]) => folder && !dev)
    .map(([folder]) => {
      const { name, version, license, author, main } = JSON.parse(readFileSync(join(folder, "package.json"), "utf8"));
      const authors = author ? [author.name ?? author] : [];
      return { name: `${name} ${version} (npm)`, license, authors, folder, script: join(folder, main ?? "index.js") };
    });
}

/** For a package that offers MIT but has no licence file: the credits that head its script, or its authors. */
function creditsUnderMit({ name, license, authors, script }) {
  if (!license?.split(/ OR |\//).includes("MIT")) throw new Error(`${name} has no licence file to put in ${NOTICES_FILE}`);
  const heading = script && /^\/\*!.*?\*\//s.exec(readFileSync(script, "utf8"))?.[0];
  const terms = /Permission is hereby granted.*/s.exec(readFileSync("LICENSE-MIT", "utf8"))[0];
  return `${heading ?? `Copyright ${authors.join(", ") || `the authors of ${name}`}`}\n\n${terms}`;
}

function licenceTexts(source) {
  const entries = readdirSync(source.folder, { withFileTypes: true });
  const files = entries.filter((entry) => entry.isFile() && LICENCE_FILE.test(entry.name));
  const texts = files.map((file) => readFileSync(join(source.folder, file.name), "utf8")).sort();
  // Copies of the Apache licence differ in their appendix, so its long terms are set apart to be shared.
  const parts = texts.flatMap((text) => text.replaceAll("\r", "").split(/(?<=END OF TERMS AND CONDITIONS)/));
  return (parts.length > 0 ? parts : [creditsUnderMit(source)]).map((part) => part.replace(/^\n+/, "").trimEnd()).filter(Boolean);
}

/** A list of the packages, and then each licence text once, under the names of those that came with it. */
export function notices() {
  const packages = [...crates(), ...npmPackages()];
  const sections = new Map();
  for (const source of packages) {
    for (const text of licenceTexts(source)) {
      const words = text.replace(/\s+/g, "");
      if (!sections.has(words)) sections.set(words, { text, names: new Set() });
      sections.get(words).names.add(source.name);
    }
  }
  const list = packages.map(({ name, license, authors }) => {
    const credit = authors.map((author) => author.replace(/\s*<.*/, "")).join(", ");
    return `${name}: ${license}${credit && `, by ${credit}`}`;
  });
  const texts = [...sections.values()].map(({ text, names }) => [RULE, ...names, RULE, "", text].join("\n"));
  return `${[INTRODUCTION, list.join("\n"), ...texts].join("\n\n")}\n`;
}
