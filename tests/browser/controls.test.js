// The opening view, the transport and the controls beside the scene.
import assert from "node:assert/strict";
import { test } from "node:test";
import { open, untilTime, useBrowser } from "./harness.js";
import { COLOURS, control, errorsOf, eventsOf, findColour, load, openStill } from "./playground.js";
import { play, pressButton, scenarioOf, setSpeed, stateOf, timeOf } from "./playground.js";

useBrowser();

test("the page opens running, and more wind parts the twins", async (t) => {
  const page = await open(t);
  await untilTime(page, 0.1);
  await page.getByRole("slider", { name: "Wind", exact: true }).fill("6");
  await setSpeed(page, 10);
  await untilTime(page, 10);
  await pressButton(page, "Pause");

  const [adaptive, frozen] = await errorsOf(page);
  assert.ok(frozen > 0.1 && adaptive < frozen / 2, `${adaptive} m against ${frozen} m`);
  for (const canvas of [".scene canvas", "[data-chart=error] canvas"]) {
    for (const twin of [COLOURS.first, COLOURS.second]) {
      assert.ok((await findColour(page.locator(canvas), twin)).count > 50, `${canvas} shows both twins`);
    }
  }
});

test("each plant's opening parts the twins, and each control has its help", async (t) => {
  const page = await openStill(t);
  for (const plant of ["Robot arm", "Pendulums", "Quadrotor"]) {
    await pressButton(page, plant);
    await play(page, 4);
    const [adaptive, frozen] = await errorsOf(page);
    assert.ok(adaptive < 0.8 * frozen, `${plant}: ${adaptive} against ${frozen}`);
    assert.ok((await findColour(page.locator(".scene canvas"), COLOURS.first)).count > 500);
    const helps = await page.locator(".controls .field > .help:not([hidden])").allTextContents();
    assert.ok(helps.length > 20 && helps.every((help) => help.endsWith(".")));
  }
});

test("the adaptive chain sits on its marks, and the frozen one is plainly off them", async (t) => {
  const page = await openStill(t, "/?plant=pendulum");
  await play(page, 4);
  const shaded = await page.locator(".scene canvas").evaluate((canvas) => {
    const { data } = canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height);
    const counts = [0, 0];
    // A sector of angle error is a faint wash of its twin's colour.
    for (let at = 0; at < data.length; at += 4) {
      if (data[at + 3] > 40 && data[at + 3] < 140 && Math.abs(data[at] - data[at + 2]) > 120) counts[Number(data[at] > data[at + 2])]++;
    }
    return counts;
  });
  assert.ok(shaded[1] > 2.5 * shaded[0], String(shaded));
});

test("step, speed, new seed and reset", async (t) => {
  const page = await openStill(t, "/?autoplay=0");
  const opening = await scenarioOf(page);
  await pressButton(page, "Step 10 ms");
  assert.equal(await timeOf(page), 0.01);

  await setSpeed(page, 0.05);
  await pressButton(page, "Play");
  await page.evaluate(() => Array.from({ length: 21 }, () => window.frame(50)));
  assert.equal(await timeOf(page), 0.06);

  await (await control(page, "noise")).fill("31");
  await pressButton(page, "New seed");
  const reseeded = await scenarioOf(page);
  assert.deepEqual([await timeOf(page), reseeded.snr_db, reseeded.events], [0, 30, undefined]);
  assert.notEqual(reseeded.seed, opening.seed);

  await pressButton(page, "Reset");
  assert.deepEqual(await scenarioOf(page), opening);
});

test("one-click events act and pass, and the recording replays them exactly", async (t) => {
  const page = await openStill(t);
  await load(page, { plant: "quadrotor", snr_db: 45 });
  for (const name of ["Gust", "Gust", "Payload", "Kick", "Payload", "Rotor fault"]) {
    await play(page, 0.5);
    await pressButton(page, name);
  }
  await (await control(page, "reference")).selectOption("Hover");
  await (await control(page, "horizon")).fill("80");
  await (await control(page, "twin_adapter")).selectOption({ index: 2 });
  await play(page, 1);

  const [scenario, state, time] = [await scenarioOf(page), await stateOf(page), await timeOf(page)];
  const values = (read) => scenario.events.map(read).filter((value) => value !== undefined);
  assert.deepEqual(
    values((event) => event.wind?.speed),
    [4, 4, 0],
  );
  assert.deepEqual(
    values((event) => event.scale),
    [{ mass: 1.5 }, { mass: 1 }, { rotor1: 0.7 }],
  );
  assert.equal(values((event) => event.push).at(-1), null);
  assert.deepEqual(await page.locator(".readout dt").allTextContents(), ["Filter", "Offset"]);

  await load(page, scenario);
  await play(page, time - 0.2);
  while ((await timeOf(page)) < time) await page.keyboard.press(".");
  assert.deepEqual(await stateOf(page), state);
});

test("choosing a model or a form restarts with the visitor's settings", async (t) => {
  const page = await openStill(t, "/?plant=arm");
  await play(page, 0.5);
  await (await control(page, "scale.mass")).fill("1.25");
  await (await control(page, "form")).selectOption("Bilinear");
  await (await control(page, "twin_model")).selectOption("Plain: no lifting");
  const { form, twin, scale } = await scenarioOf(page);
  assert.deepEqual(
    [form, twin.model, twin.form, scale.mass, await timeOf(page)],
    ["bilinear", "plain", "linear", 1.25, 0],
  );
  await play(page, 1);
  assert.ok((await errorsOf(page)).every((error) => error < 1));
});

test("each rival can steer the second twin, and beats a frozen model in wind if it can reject it", async (t) => {
  const page = await openStill(t);
  await play(page, 6);
  const [, frozen] = await errorsOf(page);
  for (const [index, rival] of ["lqi", "nmpc", "oracle"].entries()) {
    await (await control(page, "twin_controller")).selectOption({ index: index + 1 });
    assert.equal((await scenarioOf(page)).twin.controller, rival);
    await play(page, 6);
    const [, error] = await errorsOf(page);
    assert.ok(error < (rival === "nmpc" ? 1 : frozen), `${rival}: ${error} against ${frozen}`);
  }
});

test("the floor, the wall and the speed limit hold", async (t) => {
  const page = await openStill(t);
  async function watch(seconds) {
    const states = [];
    while ((await timeOf(page)) < seconds)
      await play(page, 0.1).then(async () => states.push((await stateOf(page))[0]));
    return states;
  }
  await load(page, { plant: "quadrotor" });
  await (await control(page, "floor")).check();
  await (await control(page, "wall")).check();
  const flight = await watch(4.5);
  const [right, low] = [Math.max(...flight.map(([y]) => y)), Math.min(...flight.map(([, z]) => z))];
  assert.ok(Math.abs(right - 1.5) < 0.05 && Math.abs(low + 0.5) < 0.05, `y reached ${right}, z ${low}`);

  const fastest = async () => Math.max(...(await watch(1.5)).flatMap((state) => state.slice(5)));
  await load(page, { plant: "pendulum" });
  const free = await fastest();
  await pressButton(page, "Reset");
  await (await control(page, "speed_limit")).check();
  const limited = await fastest();
  assert.ok(limited < 56 && free > 65, `${limited} rad/s against ${free}`);
  assert.equal(Object.keys((await eventsOf(page))[0].limits).length, 5);
});

test("a twin that diverges says why while the other goes on, and reset recovers", async (t) => {
  const page = await openStill(t);
  // So light a weight on the angles lets a frozen controller fall behind a braked chain for ever.
  await load(page, {
    plant: "pendulum",
    torque: { constant: -0.15 },
    mpc: { state_weights: [0, 0, 0, 0, 0, 0.001, 0.001, 0.001, 0.001, 0.001] },
  });
  await play(page, 12);
  assert.match(await page.locator(".trouble").innerText(), /^Frozen diverged: the error passed 100 rad at/);
  assert.deepEqual((await errorsOf(page)).map(Number.isNaN), [false, true]);
  assert.ok((await timeOf(page)) >= 12);

  await page.locator(".trouble").getByRole("button").click();
  await play(page, 0.2);
  assert.ok((await page.locator(".trouble").isHidden()) && (await errorsOf(page)).every(Number.isFinite));
});
