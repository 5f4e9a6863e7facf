// The npm tarball, as a user installs it.
import assert from "node:assert/strict";
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { dist, open, untilTime, useBrowser } from "../browser/harness.js";
import { checkTypes, folder, importAs, inFolder } from "./install.js";

useBrowser();

const { Simulation, run, sweep, train } = await importAs("library.js", 'export * from "adaptive-koopman";');

const WINDY = { plant: "quadrotor", seconds: 4, wind: { speed: 6 } };

test("Node runs and steps a scenario", async () => {
  const { trace, rms_error } = await run(WINDY, { trace: true });
  assert.ok(rms_error < (await run({ ...WINDY, adapter: "none" })).rms_error);
  const simulation = await Simulation.start(WINDY);
  for (const row of trace.trim().split("\n").slice(1)) {
    const { time, state, reference, input } = simulation.step();
    assert.deepEqual([time, ...state, ...reference, ...input], row.split(",").map(Number));
  }
  assert.equal(simulation.summary().rms_error, rms_error);
  assert.throws(() => simulation.apply({ scale: { mass: -1 } }), /scale\.mass/);
  assert.equal(simulation.time, 4);
  simulation.free();
});

test("bad input rejects by name, and the next call works", async () => {
  await assert.rejects(run({ plant: "arm", snr_db: NaN }), /snr_db/);
  await assert.rejects(run({ plant: "arm", secnds: 1 }), /secnds/);
  await assert.rejects(run(), /scenario/);
  await assert.rejects(run(WINDY, { model: { version: 1 } }), /model/);
  await assert.rejects(sweep({ grid: "leg" }), /leg/);
  await assert.rejects(train({ plant: "arm", epochs: 0 }), /epochs/);
  assert.equal((await run({ plant: "arm", seconds: 0.1 })).steps, 10);
});

test("a log is repaired aloud and fitted, or refused by name", async () => {
  const rows = Array.from({ length: 60 }, (_, row) => `${row / 10},${0.9 ** row}`);
  const data = ["t,x_level", ...rows.toSpliced(30, 1)].join("\n");
  const notes = [];
  const model = JSON.parse(await train({ data }, { onNote: (note) => notes.push(note) }));
  assert.ok(Math.abs(model.a[1][1] - 0.9) < 1e-9);
  assert.match(notes.join(), /1 gap\. At line 32/);
  await assert.rejects(train({ data, strict: true }), /line 32/);
  await assert.rejects(train({ data, plant: "arm" }), /plant/);
  await assert.rejects(train({ data: 7 }), /data/);
});

test("a signal cancels training", async () => {
  const stop = new AbortController();
  const watch = { signal: stop.signal, onProgress: () => stop.abort() };
  await assert.rejects(train({ plant: "arm", episodes: 4, epochs: 100_000 }, watch), { name: "AbortError" });
});

test("the manual's examples run, and fit the types", () => {
  const manual = readFileSync(join(folder, "node_modules/adaptive-koopman/README.md"), "utf8");
  const examples = [...manual.matchAll(/```js\n(.*?)```/gs)].map(([, code]) => code);
  const headless = examples.filter((code) => !code.includes("/element"));
  assert.equal(headless.length, 7);
  for (const code of headless) assert.notEqual(inFolder(process.execPath, "--input-type=module", "--eval", code), "");

  const misuse = 'import { run } from "adaptive-koopman";\n// @ts-expect-error\nawait run({ plant: "leg" });';
  const files = [...examples, misuse].map((code, index) => {
    writeFileSync(join(folder, `example${index}.ts`), code);
    return `example${index}.ts`;
  });
  checkTypes(...files);
});

test("the element can be imported where there is no page, and its event has a type", () => {
  const code = 'import "adaptive-koopman/element"; console.log(typeof customElements);';
  assert.equal(inFolder(process.execPath, "--input-type=module", "--eval", code), "undefined\n");
  const listener = `import "adaptive-koopman/element";
    for (const target of [document.createElement("koopman-playground"), document.body]) {
      target.addEventListener("goal-reached", (event) => event.detail.lesson.toUpperCase());
      // @ts-expect-error
      target.addEventListener("goal-reached", (event) => event.detail.score);
    }`;
  writeFileSync(join(folder, "listener.ts"), listener);
  checkTypes("listener.ts");
});

test("the tarball, dist/ and the single file carry the third-party notices", () => {
  const notices = readFileSync(join(dist, "THIRD-PARTY.txt"), "utf8");
  for (const line of [/^clarabel \S+: Apache-2.0/m, /^nalgebra \S+: Apache-2.0/m, /^amd \S+: BSD/m, /^xz-decompress .*: MIT/m]) {
    assert.match(notices, line);
  }
  for (const text of ["TERMS AND CONDITIONS FOR USE", "Redistributions in binary form", "Permission is hereby granted"]) {
    assert.ok(notices.includes(text), text);
  }
  assert.doesNotMatch(notices, /^(clap|proptest|esbuild) /m);
  assert.equal(readFileSync(join(folder, "node_modules/adaptive-koopman/THIRD-PARTY.txt"), "utf8"), notices);
  assert.ok(readFileSync(join(dist, "koopman-playground.html"), "utf8").includes(notices));
});

test("a plain page shows the playground and runs the library", async (t) => {
  const html = `<!doctype html><title>Notes</title><koopman-playground plant="arm"></koopman-playground>
    <script type="module" src="node_modules/adaptive-koopman/koopman-playground.js"></script>`;
  const page = await open(t, "/", { site: { folder, files: { "/index.html": html } } });
  await untilTime(page, 0.2);
  const options = { grid: "arm", coarse: true, seeds: 1 };
  const csv = await page.evaluate(async (request) => {
    const library = await import("/node_modules/adaptive-koopman/index.js");
    return (await library.sweep(request)).csv;
  }, options);
  assert.equal(csv, (await sweep(options)).csv);
});
