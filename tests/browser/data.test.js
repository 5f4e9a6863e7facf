// The "Your data" tab, from a dropped file to a model that flies.
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { test } from "node:test";
import { assertAccessible, open, root, untilTime, useBrowser } from "./harness.js";

useBrowser();

/** Rows of time, angle, speed and input of a pendulum, with a steady extra `push`. */
function swing(count, push = 0) {
  let [angle, speed] = [2, 0];
  return Array.from({ length: count }, (_, row) => {
    const input = Math.sin(row * row);
    const cells = [row / 100, angle, speed, input];
    [angle, speed] = [angle + 0.01 * speed, speed + 0.01 * (8 * input - 20 * Math.sin(angle) + push)];
    return cells;
  });
}

const csv = (header, rows) => [header, ...rows].map((row) => `${row}\n`).join("");
const press = (page, name) => page.getByRole("button", { name }).click();

async function openPanel(t, options) {
  const page = await open(t, "/?autoplay=0", options);
  await page.getByRole("tab", { name: "Your data" }).click();
  return page;
}

async function pick(page, label, name, text) {
  const [chooser] = await Promise.all([page.waitForEvent("filechooser"), press(page, label)]);
  await chooser.setFiles({ name, mimeType: "text/csv", buffer: Buffer.from(text) });
}

async function downloadModel(page) {
  const [download] = await Promise.all([page.waitForEvent("download"), press(page, "Download the model")]);
  return readFileSync(await download.path(), "utf8");
}

test("a log dropped on the scene gives the command line's model, bit for bit", async (t) => {
  const log = csv("t,x_angle,x_speed,u_push", swing(300));
  const page = await open(t, "/?autoplay=0");
  const dataTransfer = await page.evaluateHandle((text) => {
    const transfer = new DataTransfer();
    transfer.items.add(new File([text], "swing.csv"));
    return transfer;
  }, log);
  await page.locator("canvas").first().dispatchEvent("drop", { dataTransfer });
  await page.getByRole("img", { name: /^x_angle, from/ }).waitFor();
  await press(page, "Train a model");
  const model = await downloadModel(page);

  const folder = mkdtempSync(join(tmpdir(), "koopman-"));
  t.after(() => rmSync(folder, { recursive: true }));
  const [data, out] = [join(folder, "swing.csv"), join(folder, "model.json")];
  writeFileSync(data, log);
  // This builds the binary as the native tests do. `cargo run` would compile the crate once more.
  execFileSync("cargo", ["test", "--quiet", "--no-run", "--test", "data"], { cwd: root });
  const target = resolve(root, process.env.CARGO_TARGET_DIR ?? "target");
  execFileSync(join(target, "debug", "koopman"), ["train", "--data", data, "--out", out]);
  assert.equal(model, readFileSync(out, "utf8"));

  assert.equal(await page.getByRole("button", { name: "Run it in the playground" }).count(), 0);
  await page.getByLabel("Plotted state").selectOption("x_speed");
  await page.getByRole("img", { name: "Predictions of x_speed" }).evaluate((image) => image.decode());
  await assertAccessible(page);

  await pick(page, "Test on another log", "later.csv", csv("time,x_angle,x_speed,u_push", swing(900, 6)));
  await page.getByText("tested on later.csv: 1 episode, 899 pairs").waitFor();
  await page.getByText("Adaptation helps on this log").waitFor();

  const plan = csv("t,x_angle,x_speed,u_push", swing(80).map((row, at) => (at < 40 ? row : [row[0], "", "", row[3]])));
  await pick(page, "Forecast from new inputs", "plan.csv", plan);
  await page.getByText("40 of 80 rows predicted").waitFor();
  const [download] = await Promise.all([page.waitForEvent("download"), press(page, "Download the forecast")]);
  writeFileSync(data, plan);
  const expected = execFileSync(join(target, "debug", "koopman"), ["predict", out, data], { encoding: "utf8" });
  assert.equal(readFileSync(await download.path(), "utf8"), expected);
});

test("columns are picked, names stay text and errors lose nothing, even without workers", async (t) => {
  const page = await openPanel(t, { init: () => delete window.Worker });
  const name = "<img/src=x>";
  const log = csv(`Clock,${name},Speed,Volts`, swing(200));
  await pick(page, "Choose files", "rig.csv", log.replaceAll(",", ";").replaceAll(".", ","));
  await press(page, "Train a model");
  await page.getByText("Mark at least one state.").waitFor();
  for (const [column, role] of [["clock", "Time"], [name, "State"], ["speed", "State"], ["volts", "Input"]]) {
    await page.getByLabel(`Role of ${column}`).selectOption(role);
  }
  await page.getByLabel("Observables").fill("0");
  await press(page, "Train a model");
  await page.getByRole("rowheader", { name }).first().waitFor();
  const model = await downloadModel(page);
  assert.deepEqual(JSON.parse(model).states.map((state) => state.name), [name, "speed"]);

  await pick(page, "Test on another log", "gap.csv", log.replace(/^0\.05,.*\n/m, ""));
  await page.getByText("gap.csv: split the log at 1 gap. At line 7, column 1 (`clock`)").waitFor();
  await pick(page, "Choose files", "book.xlsx", "PK\x03\x04");
  await page.getByText("book.xlsx: this is a workbook").waitFor();
  assert.equal(await downloadModel(page), model);
});

test("training can be cancelled, and the example's model flies the quadrotor", async (t) => {
  const page = await openPanel(t);
  await press(page, "Try an example");
  await press(page, "Train a model");
  await page.getByText(/^Trying /).waitFor();
  await press(page, "Cancel");
  await page.getByRole("progressbar", { name: "Training" }).waitFor({ state: "hidden" });
  assert.equal(await page.getByText("Would adaptation help?").count(), 0);

  const scenario = () => page.evaluate(() => document.querySelector("koopman-playground").scenario);
  const before = await scenario();
  await page.getByLabel("Observables").fill("0");
  await press(page, "Train a model");
  await press(page, "Run it in the playground");
  await untilTime(page, 1);
  const after = await scenario();
  assert.equal(after.plant, "quadrotor");
  assert.notEqual(after.model_hash, before.model_hash);
});
