// Controls that are moved and moved back, and controls that have nothing to act on.
import assert from "node:assert/strict";
import { test } from "node:test";
import { useBrowser } from "./harness.js";
import { control, load, openStill, pressButton, scenarioOf } from "./playground.js";

useBrowser();

/** Settings that lie between the sliders' notches, beyond their ends, or in lists of unequal values. */
const ODD = { snr_db: 33.3, form: "bilinear", adaptation: { learning_rate: 1.234e-5, beta1: 0, window: 77 } };
const SCENARIOS = [
  ...["quadrotor", "arm", "pendulum"].map((plant) => ({ plant })),
  {
    ...ODD,
    plant: "quadrotor",
    scale: { mass: 2.02, rotor1: 0.83 },
    wind: { speed: 3.33, angle_deg: 17 },
    reference_speed: 0.777,
    limits: { x_z: [-0.3, 2] },
    mpc: { horizon: 90, block: 7, input_weights: [0.0123, 0.5], rate_weights: [0, 0], terminal_weight: 3.33 },
  },
  { ...ODD, plant: "arm", torque: { constant: 1.11, amplitude: 2.22, hz: 1.234 }, twin: { model: "plain", form: "linear" } },
];

/** Runs in the page: moves each control out and back in several ways, and lists the moves that left a trace. */
function moveAll(scenario) {
  const { playground } = window;
  const root = playground.shadowRoot;
  const find = (id) => root.querySelector(`.controls [data-control="${id}"]`);
  // "New seed" starts again from the settings as they stand, with no events left.
  const settings = () => {
    root.querySelector('[aria-label="New seed"]').click();
    return JSON.stringify({ ...playground.scenario, seed: 0 });
  };
  const set = (id, value) => {
    const input = find(id).querySelector("input, select") ?? find(id);
    if (input.type === "range") Object.assign(input, { value }).dispatchEvent(new Event("input"));
    else if (input.options) Object.assign(input, { selectedIndex: value }).dispatchEvent(new Event("change"));
    else input.click();
  };
  function trips(input) {
    if (input.options) return [...input.options].map(({ index }) => [index, input.selectedIndex]).filter(([to, from]) => to !== from);
    if (input.type !== "range") return [[1, 0]];
    const [value, step, min, max] = [input.value, input.step, input.min, input.max].map(Number);
    return [[value + step <= max ? value + step : value - step, value], [...[min, max].filter((end) => end !== value), value]];
  }

  playground.scenario = scenario;
  const before = settings();
  const ids = [...root.querySelectorAll(".controls [data-control]")].map(({ dataset }) => dataset.control);
  const faults = ids.flatMap((id) =>
    trips(find(id).querySelector("input, select") ?? find(id)).flatMap((trip) => {
      playground.reset();
      trip.forEach((value) => set(id, value));
      return settings() === before && !root.querySelector(".notice") ? [] : [`${id}: ${trip}`];
    }),
  );
  return { count: ids.length, faults };
}

test("any control moved and moved back restores the run's settings", async (t) => {
  const page = await openStill(t, "/?autoplay=0");
  for (const scenario of SCENARIOS) {
    const { count, faults } = await page.evaluate(moveAll, scenario);
    assert.ok(count >= 28);
    assert.deepEqual(faults, [], JSON.stringify(scenario));
  }

  const last = async () => (await scenarioOf(page)).events.at(-1);
  await load(page, { plant: "quadrotor", scale: { mass: 2 }, wind: { speed: 3.33 }, mpc: { state_weights: [20, 1000, 1, 2, 3, 4] } });
  await (await control(page, "tracking_weight")).fill("2");
  assert.deepEqual((await last()).mpc.state_weights, [100, 5000, 1, 2, 3, 4], "the weights keep their ratio");
  for (const mass of [3, 2]) {
    await pressButton(page, "Payload");
    assert.deepEqual((await last()).scale, { mass });
  }
  const wind = await control(page, "wind");
  const notch = await wind.inputValue();
  await wind.fill("6");
  await (await control(page, "wind_angle")).fill("90");
  await wind.fill(notch);
  assert.deepEqual((await last()).wind, { speed: 3.33, angle_deg: 90 }, "a neighbour's change stays");
});

test("a control that does nothing at present says so", async (t) => {
  const page = await openStill(t, "/?autoplay=0");
  const idle = () =>
    page.locator(".controls [data-control]").evaluateAll((all) =>
      all.filter((one) => (one.title + one.textContent).includes("No effect now")).map((one) => one.dataset.control),
    );
  await load(page, { plant: "quadrotor", adapter: "paper", reference: "hover", scale: { mass: 3 } });
  assert.deepEqual(await idle(), ["payload", "wind_angle", "reference_speed"]);
  await load(page, { plant: "arm", adapter: "paper" });
  assert.deepEqual(await idle(), ["torque_hz"]);
  await (await control(page, "torque_amplitude")).press("ArrowRight");
  await (await control(page, "adapter")).selectOption({ index: 0 });
  assert.deepEqual((await idle()).slice(0, 3), ["window", "epochs", "learning_rate"]);
  assert.ok(await page.locator(".fold .note").evaluate((note) => !note.hidden));
});
