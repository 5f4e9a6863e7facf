// The Node program and the link of release 0.1.0, on today's package.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { bundle } from "../../scripts/lib/esbuild.js";
import { open, root, untilTime, useBrowser } from "../browser/harness.js";
import { checkTypes, importAs } from "./install.js";

useBrowser();

const read = (name) => readFileSync(join(root, "tests/released", name), "utf8");
const program = await importAs("program.js", read("program.js"));
const links = await importAs("link.js", await bundle({ entryPoints: [join(root, "www/src/share/link.ts")], format: "esm" }));
const numbers = JSON.parse(read("saved/numbers.json"));

const { hash: link } = new URL(read("saved/link.txt"));
const linked = await links.unpackScenario(link.replace("#koopman=", ""));

const SUMMARY = `status seconds steps rms_error rms_speed_error rms_input_change saturated_share limit_violation
  violating_steps failed_solves unconverged_solves mean_iterations fast_solves clarabel_solves step_us step_us_p99`;

function assertHas(object, keys) {
  for (const key of keys.split(/\s+/)) assert.ok(key in object, key);
}

test("the released program fits the types", () => checkTypes("program.js"));

test("the released program steps, trains and sweeps", async () => {
  const { sample, summary, time, warning, hash } = await program.stepByHand();
  assertHas(sample, "time state reference input error prediction_error");
  assertHas(summary, SUMMARY);
  assert.deepEqual([sample.time, time, summary.steps, warning, hash.length], [0.1, 0.11, 11, undefined, 16]);

  assert.deepEqual(await program.trainAndRun(), { epochs: 2, steps: 10 });

  const { plant, size, cells, reported, frozen, errors, csv } = await program.sweepCoarsely("arm");
  assert.deepEqual([plant, size, reported], ["arm", cells.length, cells]);
  assertHas(frozen, "runs diverged errors floor input_change saturated_share");
  assertHas(errors, "error speed_error relative_error relative_speed_error");
  assert.ok(csv.split("\n").length > size);
});

for (const [name, replay] of Object.entries({
  link: () => program.replay(linked),
  arm: () => program.replay(read("saved/arm.json"), read("saved/model.json")),
})) {
  test(`the saved ${name} gives the same numbers, or says why not`, async () => {
    const [now, then] = [await replay(), numbers[name].summary];
    assert.deepEqual([now.status, now.steps, now.trace.trim().split("\n").length], ["ok", then.steps, then.steps + 1]);
    assert.ok(Math.abs(now.rms_error / then.rms_error - 1) < 1e-9 || now.warning, `${now.rms_error}, not ${then.rms_error}`);
  });
}

test("the saved link opens on the page", async (t) => {
  const page = await open(t, `/${link}`);
  await untilTime(page, 0.05);
  const [now, then] = [await page.evaluate(() => document.querySelector("koopman-playground").scenario), JSON.parse(linked)];
  for (const key of ["plant", "model", "adapter", "seed", "events"]) assert.deepEqual(now[key], then[key], key);
});
