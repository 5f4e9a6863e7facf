// Sweeps and training in the browser.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { PATIENCE_MS, assertAccessible, dist, open, untilTime, useBrowser } from "./harness.js";
import { hostPage, press, save, scenarioOf, untilPlant, upload } from "./visitor.js";

useBrowser();

const LAB = "/?panels=lab&autoplay=0";
/** For tests that wait for a worker to end, which has no time limit of its own. */
const LIMIT = { timeout: 2 * PATIENCE_MS };

function card(frame, heading) {
  return frame.locator("section").filter({ has: frame.getByRole("heading", { name: heading }) });
}

function cells(frame, state) {
  return frame.locator(`.lab-cells button[title*="${state}"]`);
}

async function startSweep(frame, { grid = "Coarse", seeds = "1" } = {}) {
  const sweeps = card(frame, "experiments");
  await sweeps.getByLabel("Experiment").selectOption("arm");
  await sweeps.getByLabel("Grid", { exact: true }).selectOption(grid);
  await sweeps.getByLabel("Seeds").fill(seeds);
  await press(sweeps, "Run sweep");
  return sweeps;
}

/** Runs a small sweep to its end, and returns what the cells say. */
async function sweepResults(frame) {
  await (await startSweep(frame)).getByText("Finished 18 runs").waitFor();
  return cells(frame, "Adaptive:").evaluateAll((all) => all.map((cell) => cell.title));
}

async function trainChain(frame) {
  const training = card(frame, "Train a model");
  await training.getByLabel("Plant", { exact: true }).selectOption("pendulum");
  await training.getByLabel("Chain length").selectOption("3");
  await training.getByLabel("Trajectories").fill("12");
  await training.getByLabel("Lifted size").fill("11");
  await training.getByLabel("Epochs").fill("4");
  await press(training, "Train");
  await training.getByText("In validation").waitFor();
  return training;
}

test("a sweep fills its map, and a cell loads its run", async (t) => {
  const page = await open(t, LAB);
  const worker = page.waitForEvent("worker");
  const results = await sweepResults(page);
  await worker;
  assert.equal(results.length, 9);

  const sweeps = card(page, "experiments");
  const csv = await save(page, sweeps.getByRole("button", { name: "Download CSV" }));
  const [header, ...rows] = csv.content.trim().split("\n").map((line) => line.split(","));
  const value = (row, name) => Number(rows[row][header.indexOf(name)]);
  assert.ok(results[8].includes(`Adaptive: ${value(8, "rms_error").toPrecision(3)} rad`));
  assert.ok(value(0, "rms_error") < value(0, "frozen_rms_error"));
  assert.equal(rows[0].at(-1).trim(), "authors");
  const falls = rows.map((_, row) => Math.round(value(row, "state_reduction_percent")));
  assert.match(await sweeps.locator(".lab-falls").textContent(), new RegExp(`up to 90 %.* to ${Math.max(...falls)} %`));
  const svg = await save(page, sweeps.getByRole("button", { name: "Download SVG" }));
  assert.match(svg.content, new RegExp(`>\\s*${Math.round(value(0, "state_reduction_percent"))}\\s*<`));

  await cells(page, "Adaptive:").first().focus();
  for (const key of ["ArrowDown", "ArrowDown", "ArrowRight", "ArrowRight", "Enter"]) await page.keyboard.press(key);
  await untilPlant(page, "arm");
  const { scale, snr_db } = await scenarioOf(page);
  assert.deepEqual([scale.mass, snr_db], [1.6, 25]);
  await untilTime(page, 0.05);
  await press(page, "Pause");
  await assertAccessible(page);
  await press(page, "Light or dark");
  await assertAccessible(page);
});

test("one click shows the paper's numbers beside live ones, and a second plays the run", async (t) => {
  const page = await open(t, "/?autoplay=0");
  await page.getByText("not the paper’s").waitFor();
  await press(page, "The paper");
  await page.getByText("One run each").waitFor();
  const [published, live] = await page.getByRole("row", { name: "Fig. 7a" }).getByRole("cell").allTextContents();
  assert.match(published, /1\.27 → 0\.189/);
  assert.ok(parseFloat(live) >= 80 && parseFloat(live) < 100, live);
  await assertAccessible(page);

  await page.getByRole("button", { name: "Fig. 7a" }).click();
  await untilPlant(page, "arm");
  const { preset, model, adapter, scale } = await scenarioOf(page);
  assert.deepEqual([preset, model, adapter, scale.mass], ["authors", "paper", "paper", 0.5]);
  await page.getByText("not the paper’s").waitFor({ state: "hidden" });
});

test("a trained model flies, downloads and loads again", async (t) => {
  const page = await open(t, LAB);
  const training = await trainChain(page);
  const curve = await save(page, training.getByRole("button", { name: "Download SVG" }));
  const [, line] = /points="((?:\d+,\d+ ){3}\d+,\d+) "/.exec(curve.content);
  const depths = line.split(" ").map((point) => Number(point.split(",")[1]));
  assert.ok(depths[3] > depths[0], "the loss falls over the four epochs");
  const model = await save(page, training.getByRole("button", { name: "Download model" }));
  const { lifted_size, states } = JSON.parse(model.content);
  assert.deepEqual([lifted_size, states.length], [11, 6]);

  await press(training, "Fly it");
  await untilPlant(page, "pendulum");
  await untilTime(page, 0.2);
  const flown = await scenarioOf(page);
  assert.equal(flown.pendulums, 3);
  await press(page, "Quadrotor");
  await upload(page, "Load a model", model);
  await untilPlant(page, "pendulum");
  assert.equal((await scenarioOf(page)).model_hash, flown.model_hash);
});

/** Serves the page with a policy that forbids workers. */
const NO_WORKERS = {
  allowErrors: /worker/i,
  site: {
    files: {
      "/index.html": (_, response) => {
        response.writeHead(200, { "content-type": "text/html", "content-security-policy": "worker-src 'none'" });
        response.end(readFileSync(join(dist, "index.html")));
      },
    },
  },
};

for (const [way, options] of [["on workers", {}], ["in time slices", NO_WORKERS]]) {
  test(`${way}, the scene goes on during a sweep, which can be cancelled`, LIMIT, async (t) => {
    const page = await open(t, LAB, { ...options, viewport: { width: 1280, height: 1500 } });
    const sweeps = await startSweep(page, { grid: "Full", seeds: "20" });
    await cells(page, "Adaptive:").first().waitFor();
    await press(page, "Play");
    await untilTime(page, 0.3);
    assert.ok((await sweeps.getByRole("progressbar").evaluate((bar) => bar.value)) > 0);
    await press(sweeps, "Cancel");
    await sweeps.getByText("Cancelled.").waitFor();
    const left = await cells(page, "Not run").count();
    assert.ok(left > 0 && left < 42);
    await untilTime(page, (await page.evaluate(() => document.querySelector("koopman-playground").time)) + 0.5);
    assert.equal(await cells(page, "Not run").count(), left);
    await Promise.all(page.workers().map((worker) => new Promise((resolve) => worker.on("close", resolve))));
  });
}

test("workers, time slices and a sandboxed frame give the same results", async (t) => {
  const results = async (frame) => [
    await sweepResults(frame),
    (await (await trainChain(frame)).getByRole("status").textContent()).replace(/It took.*/, ""),
  ];
  const expected = await results(await open(t, LAB));
  assert.deepEqual(await results(await open(t, LAB, { init: () => delete window.Worker })), expected);
  const body = `<iframe src="${LAB}" sandbox="allow-scripts" width="1200" height="760"></iframe>`;
  const course = await open(t, "/course.html", { site: { files: { "/course.html": hostPage(body) } } });
  assert.deepEqual(await results(course.frameLocator("iframe")), expected);
});

test("removing the element ends its workers", LIMIT, async (t) => {
  const page = await open(t, LAB);
  // By then the worker that unpacks the wasm has come and gone.
  await card(page, "experiments").waitFor();
  const [worker] = await Promise.all([page.waitForEvent("worker"), startSweep(page, { grid: "Full", seeds: "20" })]);
  const closed = new Promise((resolve) => worker.on("close", resolve));
  await page.evaluate(() => document.querySelector("koopman-playground").remove());
  await closed;
});
