// The charts that look inside the adapter, and the files that they save.
import assert from "node:assert/strict";
import { test } from "node:test";
import { useBrowser } from "./harness.js";
import {
  control,
  downloadFrom,
  load,
  openStill,
  play,
  pressButton,
  setSpeed,
  settle,
  stateOf,
  timeOf,
} from "./playground.js";

useBrowser();

const CHARTS = {
  states: ["y (m)", "z (m)"],
  error: ["error (cm)", "mass"],
  lifted: ["ψ2", "learned ψ(x)"],
  prediction: ["Adaptive", "Frozen"],
  "delta-a": ["vz", "ψ1"],
  "delta-b": ["T1", "T2"],
  eigenvalues: ["Unit circle", "Adapted"],
  inputs: ["T2 (N)", "limit"],
  timing: ["10 ms budget"],
};

const STAGES = { states: "measure", lifted: "lift", inputs: "plan", timing: "plan" };

/** Presses the box of the diagram that holds a chart. */
const openChart = (page, id) => page.locator(`.step.${STAGES[id] ?? "correct"}`).dispatchEvent("click");
const chart = (page, id) => page.locator(`[data-chart="${id}"]`);
const picture = (page, id) =>
  chart(page, id)
    .locator("canvas")
    .evaluate((canvas) => canvas.toDataURL());
const svgOf = async (page, id) => (await downloadFrom(page, chart(page, id).getByRole("button"))).text;

test("every chart moves with the run, has its equation, and saves as SVG", async (t) => {
  const page = await openStill(t, "/?autoplay=0");
  const ids = Object.keys(CHARTS);
  async function pictures() {
    const all = [];
    for (const id of ids) all.push(await openChart(page, id).then(() => settle(page)).then(() => picture(page, id)));
    return [...all, await page.locator(".loop").textContent()];
  }
  const before = await pictures();
  await play(page, 0.5);
  await pressButton(page, "Payload");
  await play(page, 2);
  const after = await pictures();

  for (const [index, id] of ids.entries()) {
    assert.ok(before[index] !== after[index], `${id} changed`);
    await openChart(page, id);
    const labels = await page.evaluate(
      (svg) => {
        const drawing = new DOMParser().parseFromString(svg, "image/svg+xml");
        return drawing.querySelector("parsererror")
          ? []
          : [...drawing.querySelectorAll("text")].map((text) => text.textContent.trim());
      },
      await svgOf(page, id),
    );
    for (const label of CHARTS[id]) assert.ok(labels.includes(label), `${id} has "${label}" among ${labels}`);
  }
  assert.notEqual(before.at(-1), after.at(-1), "the diagram is live");
  assert.equal(await page.locator(".inside .card:has(canvas):has(math msub, math mi)").count(), ids.length - 1);
});

test("the correction is empty without an adapter, and the chain's chart shows its floor", async (t) => {
  const page = await openStill(t, "/?autoplay=0");
  const correction = () => settle(page).then(() => picture(page, "delta-a"));
  const empty = await correction();
  await play(page, 1);
  assert.ok((await correction()) !== empty);
  await (await control(page, "adapter")).selectOption({ index: 0 });
  await play(page, 0.5);
  assert.ok((await correction()) === empty);

  await load(page, { plant: "pendulum", form: "bilinear" });
  await play(page, 0.2);
  assert.match(await svgOf(page, "error"), />\s*floor\s*</);
  assert.match(await svgOf(page, "delta-b"), />\s*θ1·τ\s*</);
});

test("the equations are those of the running adapter and form", async (t) => {
  const page = await openStill(t, "/?autoplay=0");
  const equations = () => page.locator(".inside .equations").allTextContents();
  for (const [adapter, ofA, ofB] of [
    ["filter", /^θi←θi\+Ki/, /^Ki=/],
    ["paper", /^Ldif=/, /^Ladapt=/],
    ["offset", /ΔA=\[d,0/, /^ΔB=0$/],
    ["none", /^ΔA=0$/, /^ΔB=0$/],
  ]) {
    const form = adapter === "paper" ? "bilinear" : "linear";
    await load(page, { plant: "arm", adapter, form });
    const [prediction, a, b] = await equations();
    assert.ok(ofA.test(a) && ofB.test(b) && prediction.includes("⊗") === (form === "bilinear"), `${adapter}: ${a} ${b}`);
  }
  await load(page, { plant: "arm", controller: "lqi" });
  await page.getByText("nothing to lift or to correct").waitFor();
  assert.equal((await equations())[1], "ΔA=0");
});

test("each twin's trace is saved from the start, beyond what the charts remember", async (t) => {
  const page = await openStill(t, "/?plant=arm&autoplay=0");
  await setSpeed(page, 10);
  await pressButton(page, "Kick");
  await play(page, 17);
  const [states, time] = [await stateOf(page), await timeOf(page)];
  await pressButton(page, "Step 10 ms");

  for (const [twin, name] of ["Adaptive", "Frozen"].entries()) {
    const file = await downloadFrom(page, page.getByRole("button", { name: `${name} trace (CSV)` }));
    const [header, ...rows] = file.text.trim().split("\n");
    assert.equal(file.name, `arm-${name.toLowerCase()}.csv`);
    assert.match(header, /^t,x_q1,.*,ref_q1,.*,u_torque3$/);
    assert.equal(rows.length, Math.round(100 * time) + 1);
    assert.deepEqual(rows.at(-1).split(",").slice(0, 7).map(Number), [time, ...states[twin]]);
  }
});
