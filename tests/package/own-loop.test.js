// The package on systems of the user's own: typed equations, and physics from elsewhere.
import assert from "node:assert/strict";
import { copyFileSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { root } from "../browser/harness.js";
import { folder, importAs, inFolder } from "./install.js";

const { Controller, design, gallery, run, train } = await importAs("library.js", 'export * from "adaptive-koopman";');

test("a MuJoCo arm with 60 % more load is held within 0.02 rad, at half the frozen error", (t) => {
  symlinkSync(join(root, "node_modules/@mujoco"), join(folder, "node_modules/@mujoco"));
  copyFileSync(join(root, "examples/mujoco_arm.js"), join(folder, "mujoco_arm.js"));
  const printed = inFolder(process.execPath, "mujoco_arm.js", "2");
  t.diagnostic(printed);
  const [adaptive, frozen] = /×1\.6: (\S+) rad adaptive, (\S+) rad/.exec(printed).slice(1).map(Number);
  assert.ok(adaptive <= 0.02 && adaptive <= frozen / 2, printed);
});

test("equations are designed with progress, and the saved scenario gives the same run", async () => {
  const typed = { plant: "mine", equations: (await gallery()).duffing.replace("1.5 *", "1.2 *"), seconds: 3 };
  const stages = new Set();
  const { scenario, choices } = await design(typed, { onProgress: ({ stage }) => stages.add(stage) });
  assert.ok(stages.has("Training a model") && stages.has("Choosing horizon and weights"));
  assert.ok(choices.includes(`${scenario.mpc.horizon} steps`));
  const { rms_error } = await run(typed);
  assert.equal((await run(scenario)).rms_error, rms_error);
  assert.equal(
    (await run(typed, { model: await train({ plant: "mine", equations: typed.equations }) })).rms_error,
    rms_error,
  );
});

test("a design can be cancelled, and a mistake is placed", async () => {
  const stop = new AbortController();
  await assert.rejects(design({ plant: "cart_pole" }, { signal: stop.signal, onProgress: () => stop.abort() }), {
    name: "AbortError",
  });
  await assert.rejects(run({ plant: "mine", equations: "x' = 2x" }), /line 1, column 7/);
});

test("a controller warns if its inputs are too weak", async (t) => {
  const warn = t.mock.method(console, "warn", () => {});
  const model = await train({ plant: "simple_pendulum" });
  const [{ name: input }] = JSON.parse(model).inputs;
  const [{ name: state }] = JSON.parse(model).states;
  const { warning } = await Controller.start(model, { track: [state], limits: { [input]: [-0.001, 0.001] } });
  assert.match(warning, /within their limits/);
  assert.deepEqual(warn.mock.calls[0].arguments, [warning]);
});

test("a controller takes one target or many, and refuses what is not a number", async () => {
  const model = await train({ plant: "van_der_pol" });
  const options = { track: ["x_x"], limits: { u_u: [-2, 2] } };
  const first = await Controller.start(model, options);
  const second = await Controller.start(model, { ...options, mpc: first.mpc });
  const [input] = first.step([0, 0], [1]);
  assert.ok(input > 0 && input <= 2);
  assert.deepEqual(second.step(new Float64Array(2), [[1], [1], [1]]), [input]);
  assert.ok(first.step([0, 0], [[0], [0], [0], [-1], [-1], [-1]])[0] < second.step([0, 0], [0])[0]);
  assert.equal(first.status, "solved");

  assert.throws(() => first.step([0, null], [1]), /state\[1\]/);
  assert.throws(() => first.step([0, NaN], [1]), /state\[1\]/);
  assert.throws(() => first.step([0], [1]), /state: expected 2/);
  assert.throws(() => first.step([0, 0], [[1], [1, 2]]), /targets/);
  assert.throws(() => first.step([0, 0]), /targets/);
  await assert.rejects(Controller.start(model, { track: ["x"] }), /x_x, x_v/);
  await assert.rejects(Controller.start(model), /options/);
  [first, first, second].forEach((controller) => controller.free());
  assert.throws(() => first.step([0, 0], [1]), /freed/);
});
