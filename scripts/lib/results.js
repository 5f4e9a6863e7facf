// Puts the tables and figures in a folder of results into the docs. A table goes between
// `<!-- NAME -->` and `<!-- end of NAME -->`.
import { copyFileSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";

const folder = process.argv[2];
const read = (name) => readFileSync(join(folder, `${name}.md`), "utf8").trim();

/** The cells of each row of a Markdown table, without its header. */
function rowsOf(name) {
  const lines = read(name).split("\n").filter((line) => line.startsWith("|"));
  return lines.slice(2).map((line) => line.split("|").slice(1, -1).map((cell) => cell.trim()));
}

function table(header, rows) {
  const line = (cells) => `| ${cells.join(" | ")} |`;
  return [line(header), `|---|${"--:|".repeat(header.length - 1)}`, ...rows.map(line)].join("\n");
}

function find(rows, ...start) {
  const row = rows.find((cells) => start.every((cell, index) => cells[index] === cell));
  if (!row) throw new Error(`the results have no row for ${start.join(", ")}`);
  return row;
}

function paperSummary() {
  const rows = rowsOf("headlines");
  const names = {
    "Chain, changed parameters: θ": "chain with changed parameters, in nine cells of ten",
    "Bilinear chain, changed parameters: θ": "the same, bilinear",
    "Arm, half mass, 25 dB": "arm at half mass",
    "Quadrotor, the worst cell": "quadrotor, the worst of twelve cells",
  };
  const summarise = ([name, label]) => {
    const [, published, , ours] = find(rows, name);
    return [label, published, ours.replace(/^\*\*\w+\*\*: /, "")];
  };
  return table(["fall of the error", "published", "here"], Object.entries(names).map(summarise));
}

function adapterSummary() {
  const rows = rowsOf("adapters");
  // Only a case's first row names it.
  rows.forEach((row, index) => (row[0] ||= rows[index - 1][0]));
  const names = {
    "quadrotor ×1.2, wind": "quadrotor, 20 % heavier, in wind (m)",
    "quadrotor ×1.2, wind, 20 dB": "the same with noisy sensors, 20 dB (m)",
    "arm ×1.6, 25 dB": "arm, 60 % heavier, 25 dB (rad)",
    "chain, `scarce` model": "chain with a poorly trained model; the least possible is 0.588 (rad)",
  };
  const adapters = ["`none`", "`paper`", "`offset`", "`filter`"];
  const rounded = (text) => (Number(text) ? Number(text).toFixed(Number(text) < 1 ? 3 : 1) : text);
  const summarise = ([name, label]) => [label, ...adapters.map((adapter) => rounded(find(rows, name, adapter)[2]))];
  return table(["case", "frozen", ...adapters.slice(1)], Object.entries(names).map(summarise));
}

const summaries = { "paper-summary": paperSummary, "adapter-summary": adapterSummary };
const marked = /<!-- ([\w-]+) -->\n[^]*?<!-- end of \1 -->/g;
const filled = (_, name) => `<!-- ${name} -->\n${summaries[name]?.() ?? read(name)}\n\n<!-- end of ${name} -->`;

// Nothing is written until every table has been found.
const PAGES = ["README.md", "docs/adapters.md", "docs/reproduction.md", "docs/rivals.md"];
const pages = PAGES.map((page) => [page, readFileSync(page, "utf8").replace(marked, filled)]);
for (const [page, text] of pages) {
  for (const [, figure] of text.matchAll(/\(figures\/([\w-]+\.svg)\)/g)) {
    copyFileSync(join(folder, figure), join("docs/figures", figure));
  }
  writeFileSync(page, text);
}
