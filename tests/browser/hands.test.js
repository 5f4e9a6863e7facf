// Pushing bodies and moving the target: by mouse, by touch and by keyboard.
import assert from "node:assert/strict";
import { test } from "node:test";
import { useBrowser } from "./harness.js";
import {
  COLOURS,
  eventsOf,
  findColour,
  hostPage,
  load,
  openStill,
  play,
  settle,
  stateOf,
  timeOf,
  until,
} from "./playground.js";

useBrowser();

const HOVER = { plant: "quadrotor", reference_speed: 0 };

/** Where the crosshair is drawn. At the start it sits on a body, and is all that is drawn in ink. */
async function bodyOn(frame) {
  await settle(frame);
  return findColour(frame.locator(".scene canvas").first(), COLOURS.ink);
}

const pushOf = async (frame) => (await eventsOf(frame)).findLast((event) => "push" in event)?.push;
const draw = (frame) => frame.evaluate(() => window.frame(60));

/** Presses at a point and moves by some pixels, without letting go. */
async function pull(page, { x, y }, [right, down], frame = page) {
  await page.mouse.move(x, y);
  await page.mouse.down();
  await page.mouse.move(x + right, y + down);
  await draw(frame);
}

test("a drag shows an arrow and pushes both twins alike", async (t) => {
  const page = await openStill(t, "/?autoplay=0");
  for (const scenario of [HOVER, { plant: "arm", reference_speed: 0 }, { plant: "pendulum", reference_speed: 0 }]) {
    await load(page, { ...scenario, adapter: "none" });
    const body = await bodyOn(page);
    // Each chain has a crosshair, and they lie either side of their common centre.
    if (scenario.plant === "pendulum") body.x -= 0.255 * ((await page.locator(".scene").boundingBox()).width - 16);
    await pull(page, body, [90, 0]);
    assert.ok((await findColour(page.locator(".scene canvas"), COLOURS.ink)).count > body.count + 200, "the arrow");
    await play(page, 0.5);
    const [first, second] = await stateOf(page);
    // A pulled chain whips to and fro, so only the size of its motion is certain.
    const moved =
      scenario.plant === "pendulum" ? Math.hypot(...first) > 1 : Math.max(first[0], first[1]) > 0.005;
    assert.ok(moved, `${scenario.plant} moved to ${first}`);
    assert.deepEqual(first, second);
    await page.mouse.up();
    assert.equal(await pushOf(page), null);
  }
});

test("under a held drag the hovering twins come to rest", async (t) => {
  const page = await openStill(t, "/?autoplay=0");
  await load(page, HOVER);
  await pull(page, await bodyOn(page), [150, 0]);
  await play(page, 12);
  for (let sample = 0; sample < 6; sample++) {
    await play(page, 0.5);
    for (const state of await stateOf(page)) assert.ok(Math.hypot(state[3], state[4]) < 0.2, `still swinging: ${state}`);
  }
});

test("dragging the handle or pressing Shift and an arrow moves the target", async (t) => {
  const page = await openStill(t, "/?autoplay=0");
  await load(page, HOVER);
  const { x, y } = await bodyOn(page);
  const metre = (await page.locator(".scene").boundingBox()).height * (0.96 / 3.2);
  await pull(page, { x, y: y - 0.2 * metre - 44 }, [metre, 0]);
  await page.mouse.up();
  await page.keyboard.press("Shift+ArrowUp");
  await play(page, 5);
  const [[right, up]] = await stateOf(page);
  assert.ok(Math.abs(right - 1) < 0.06 && Math.abs(up - 0.25) < 0.06, `it flew to ${right}, ${up}`);
});

test("releasing the pointer outside the frame ends the push", async (t) => {
  const iframe = `<iframe src="/?autoplay=0" title="Playground" width="600" height="400" style="border:0;position:fixed;inset:0"></iframe>`;
  const host = `<koopman-playground autoplay="0"></koopman-playground>${iframe}`;
  const page = await openStill(t, "/host.html", hostPage(host));
  const frame = page.frames()[1];
  await until(frame, () => window.playground);
  await pull(page, await bodyOn(frame), [600, 400], frame);
  assert.ok((await pushOf(frame)).force[0] > 5);
  await page.mouse.up();
  await until(frame, () => window.playground.scenario.events.at(-1).push === null);
});

test("a touch on a body drags it, and a touch on the background scrolls the host page", async (t) => {
  const host = hostPage(
    `<koopman-playground autoplay="0" style="height:400px"></koopman-playground><p style="height:3000px">`,
  );
  const page = await openStill(t, "/host.html", { ...host, hasTouch: true, viewport: { width: 420, height: 800 } });
  const session = await page.context().newCDPSession(page);
  const touch = (type, ...touchPoints) => session.send("Input.dispatchTouchEvent", { type, touchPoints });
  async function swipeUp(x, y) {
    await touch("touchStart", { x, y });
    for (let moved = 20; moved <= 100; moved += 20) await touch("touchMove", { x, y: y - moved });
    await settle(page);
    await draw(page);
  }

  // A drag is damped, so a body that already moves its way would be pulled less.
  await load(page, HOVER);
  const { x, y } = await bodyOn(page);
  await swipeUp(x, y);
  assert.ok((await pushOf(page)).force[1] > 5);
  await touch("touchEnd");
  assert.deepEqual([await pushOf(page), await page.evaluate(() => scrollY)], [null, 0]);

  await swipeUp(x - 150, y + 40);
  await until(page, () => scrollY > 40);
  assert.equal(await pushOf(page), null);
});

test("canvases are sharp and hits land at pixel ratio 2, after a resize and after a zoom", async (t) => {
  const page = await openStill(t, "/?autoplay=0", { deviceScaleFactor: 2 });
  const session = await page.context().newCDPSession(page);
  const zoom = { width: 860, height: 620, deviceScaleFactor: 2.5, mobile: false };
  const changes = [
    [2, () => {}],
    [2, () => page.setViewportSize({ width: 900, height: 700 })],
    [2.5, () => session.send("Emulation.setDeviceMetricsOverride", zoom)],
  ];
  for (const [ratio, change] of changes) {
    await change();
    await load(page, HOVER);
    const body = await bodyOn(page);
    for (const canvas of await page.locator(".stage canvas").all()) {
      const [pixels, width] = await canvas.evaluate((canvas) => [canvas.width, canvas.getBoundingClientRect().width]);
      assert.ok(Math.abs(pixels - ratio * width) < 1, `${pixels} pixels over ${width} at ratio ${ratio}`);
    }
    await pull(page, { x: body.x - 70, y: body.y }, [-20, 0]);
    await page.mouse.up();
    assert.equal(await pushOf(page), undefined, "a miss");
    await pull(page, body, [60, 0]);
    const [right, up] = (await pushOf(page)).force;
    assert.ok(right > 4 && Math.abs(up) < 0.35, `a level pull gave ${right}, ${up}`);
    await page.mouse.up();
  }
});

test("the keyboard reaches the scene, pushes any body, and works the shortcuts", async (t) => {
  const page = await openStill(t, "/?plant=arm&autoplay=0");
  const scene = page.getByRole("application");
  for (let tabs = 0; !(await scene.evaluate((canvas) => canvas.matches(":focus"))); tabs++) {
    assert.ok(tabs < 15, "Tab reaches the scene");
    await page.keyboard.press("Tab");
  }
  await page.keyboard.down("ArrowUp");
  const push = await pushOf(page);
  assert.ok(push.body === 2 && push.force[2] > 10);
  await page.keyboard.up("ArrowUp");
  assert.equal(await pushOf(page), null);

  await page.keyboard.press("b");
  assert.equal(await page.locator(".summary").textContent(), "Arrow keys push: Wrist.");
  await page.keyboard.down("ArrowLeft");
  assert.equal((await pushOf(page)).body, 1);
  await page.keyboard.press("Tab");
  assert.equal(await pushOf(page), null, "leaving the scene lets go");

  await scene.focus();
  for (const key of ["1", "p", "g", ".", "."]) await page.keyboard.press(key);
  const [payload, gust] = await eventsOf(page);
  assert.deepEqual([payload.scale, "wind" in gust, await timeOf(page)], [{ mass: 1.5 }, true, 0.02]);
  await page.keyboard.press("Space");
  await draw(page);
  assert.ok((await timeOf(page)) > 0.02);

  await page.keyboard.press("?");
  await page.getByRole("switch", { name: "Use single-key shortcuts" }).uncheck();
  await page.keyboard.press("Escape");
  await page.keyboard.press("r");
  assert.ok((await timeOf(page)) > 0.02, "shortcuts can be turned off");
});
