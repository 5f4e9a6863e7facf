// Simulated time against the display's frames.
import assert from "node:assert/strict";
import { test } from "node:test";
import { useBrowser } from "./harness.js";
import { hostPage, load, openStill, setSpeed, settle, timeOf, until } from "./playground.js";

useBrowser();

test("a 60 s gap between frames moves the run by at most 0.1 s, at any speed", async (t) => {
  const page = await openStill(t);
  for (const speed of [1, 10]) {
    await setSpeed(page, speed);
    const before = await timeOf(page);
    await page.evaluate(() => window.frame(60_000));
    const moved = (await timeOf(page)) - before;
    assert.ok(moved > 0 && moved <= 0.1, `${moved} s`);
  }
});

test("the state at a step is the same at 30, 60 and 144 Hz", async (t) => {
  const page = await openStill(t, "/", { viewport: { width: 500, height: 300 } });
  const states = [];
  for (const rate of [30, 60, 144]) {
    await load(page, { plant: "quadrotor", snr_db: 35, events: [{ at: 0.5, wind: { speed: 4 } }] });
    const state = await page.evaluate((rate) => {
      const { playground, frame } = window;
      playground.play();
      while (playground.time < 1.45) frame(1000 / rate);
      while (playground.time < 1.5) playground.shadowRoot.querySelector("[aria-label^=Step]").click();
      return [playground.time, playground.state];
    }, rate);
    states.push(state);
  }
  assert.equal(states[0][0], 1.5);
  assert.deepEqual(states, [states[0], states[0], states[0]]);
});

test("no frame is asked for while it is off screen, hidden or paused", async (t) => {
  const page = await openStill(
    t,
    "/host.html",
    hostPage(`<koopman-playground></koopman-playground><p style="height:3000px">`),
  );
  const untilFrames = (wanted) => until(page, (wanted) => window.framesWanted() === wanted, wanted);
  const setHidden = (value) =>
    page.evaluate((value) => {
      Object.defineProperty(document, "hidden", { value, configurable: true });
      document.dispatchEvent(new Event("visibilitychange"));
    }, value);

  await page.evaluate(() => scrollTo(0, 1e5));
  await untilFrames(0);
  await page.evaluate(() => scrollTo(0, 0));
  await untilFrames(1);
  await setHidden(true);
  await untilFrames(0);
  await setHidden(false);
  await page.evaluate(() => [60_000, 20].forEach(window.frame));
  // Two steps are due, but a busy machine may spend the frame's whole budget on the first.
  assert.ok([0.01, 0.02].includes(await timeOf(page)), "it goes on from where it was");

  await page.evaluate(() => window.playground.pause());
  await settle(page);
  await page.evaluate(() => Array.from({ length: 60 }, () => window.frame(16)));
  assert.equal(await page.evaluate(() => window.framesWanted()), 0);
});
