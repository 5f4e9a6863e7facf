// Every slider at each end of its range, for a simulated minute.
import assert from "node:assert/strict";
import { test } from "node:test";
import { useBrowser } from "./harness.js";
import { errorsOf, openStill, play, setSpeed, stateOf, timeOf } from "./playground.js";

useBrowser();

/** Runs in the page: starts afresh with one slider at one end. */
function setExtreme(input, end) {
  const { playground } = window;
  const set = (element, value, type) => Object.assign(element, value).dispatchEvent(new Event(type));
  const find = (id) => playground.shadowRoot.querySelector(`.controls [data-control=${id}] :is(input, select)`);
  playground.reset();
  // Some sliders act only through another setting.
  if (input.closest(".fold")?.querySelector(".note")) set(find("adapter"), { selectedIndex: 1 }, "change");
  if (input === find("torque_hz")) set(find("torque_amplitude"), { value: find("torque_amplitude").max / 4 }, "input");
  set(input, { value: input[end] }, "input");
  return input.labels[0].textContent;
}

for (const plant of ["quadrotor", "arm", "pendulum"]) {
  test(`the ${plant} stays finite or is marked diverged`, async (t) => {
    const page = await openStill(t, `/?plant=${plant}&autoplay=0`, { viewport: { width: 320, height: 200 } });
    await setSpeed(page, 10);
    const sliders = await page.locator(".controls [type=range]").all();
    assert.ok(sliders.length >= 19);
    for (const slider of sliders) {
      for (const end of ["min", "max"]) {
        const setting = `${await slider.evaluate(setExtreme, end)} at its ${end}`;
        await play(page, 60);
        const [errors, states] = [await errorsOf(page), await stateOf(page)];
        const marked = await page.locator(".readout").evaluateAll((all) => all.map((one) => one.matches(".diverged")));
        for (const twin of [0, 1])
          assert.ok(marked[twin] || [errors[twin], ...states[twin]].every(Number.isFinite), setting);
        assert.ok(marked.every(Boolean) || (await timeOf(page)) >= 60, setting);
        assert.deepEqual(await page.locator(".notice").allTextContents(), [], setting);
      }
    }
  });
}
