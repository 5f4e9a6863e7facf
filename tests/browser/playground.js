// Ways to drive and watch a playground, for the tests of its own parts.
import { open } from "./harness.js";

/** Runs in the page. Frames then come only from `frame(ms)`, so no test depends on the machine's speed. */
export function takeOverFrames() {
  const waiting = new Map();
  let [now, lastId] = [0, 0];
  window.requestAnimationFrame = (callback) => waiting.set(++lastId, callback) && lastId;
  window.cancelAnimationFrame = (id) => waiting.delete(id);
  window.framesWanted = () => waiting.size;
  window.frame = (milliseconds) => {
    const due = [...waiting.values()];
    waiting.clear();
    now += milliseconds;
    for (const callback of due) callback(now);
  };
  document.addEventListener("ready", ({ target }) => (window.playground ??= target));
}

/** Opens a page whose frames the test gives. Its first playground is `window.playground`. */
export async function openStill(t, path = "/", options = {}) {
  const page = await open(t, path, { ...options, init: takeOverFrames });
  await until(page, () => window.playground && window.framesWanted() > 0);
  await settle(page);
  return page;
}

/** A page of the test's own around some playgrounds. */
export function hostPage(body, files = {}) {
  const head = `<!doctype html><html lang="en"><meta charset="utf-8"><meta name="viewport" content="width=device-width"><title>Host</title>`;
  return { site: { files: { "/host.html": `${head}${body}<script src="koopman-playground.js"></script>`, ...files } } };
}

export function until(page, condition, argument) {
  return page.waitForFunction(condition, argument, { polling: 20 });
}

/** Lets the browser report sizes and visibility, then draws without moving time on. */
export function settle(page) {
  return page.evaluate(async () => {
    for (let pass = 0; pass < 2; pass++) {
      await new Promise((resolve) => {
        const observer = new IntersectionObserver(() => resolve(observer.disconnect()));
        observer.observe(document.documentElement);
      });
      for (let count = 0; count < 8; count++) window.frame(0);
    }
  });
}

/** Plays for some simulated seconds, or until both twins have diverged, and pauses. */
export function play(page, seconds) {
  return page.evaluate((seconds) => {
    const { playground, frame } = window;
    const end = playground.time + seconds - 1e-6;
    playground.play();
    for (let stalled = 0; playground.time < end && stalled < 12;) {
      const before = playground.time;
      frame(100);
      stalled = playground.time > before ? 0 : stalled + 1;
    }
    playground.pause();
    frame(0);
  }, seconds);
}

export function load(page, scenario) {
  return page.evaluate((scenario) => void (window.playground.scenario = scenario), scenario);
}

export const timeOf = (page) => page.evaluate(() => window.playground.time);
export const stateOf = (page) => page.evaluate(() => window.playground.state);
export const scenarioOf = (page) => page.evaluate(() => window.playground.scenario);
export const eventsOf = async (page) => (await scenarioOf(page)).events ?? [];

/** The errors that the readouts show, in metres or radians; NaN for a twin that has diverged. */
export async function errorsOf(page) {
  const texts = await page.locator(".readout dd").allTextContents();
  return texts.map((text) => parseFloat(text) / (text.endsWith("cm") ? 100 : 1));
}

/** The input or list of a control, with its fold opened. */
export async function control(page, id) {
  const field = page.locator(`.controls [data-control="${id}"]`);
  await field.evaluate((element) => element.closest("details")?.setAttribute("open", ""));
  return field.locator("input, select");
}

export const setSpeed = (page, speed) => page.locator(".speed select").selectOption(String(speed), { force: true });

export const pressButton = (page, name) => page.getByRole("button", { name, exact: true }).first().click();

/** The colours of the light theme. */
export const COLOURS = { ink: [0x1b, 0x23, 0x30], first: [0x00, 0x72, 0xb2], second: [0xd5, 0x5e, 0x00] };

/** How many of a canvas's pixels have a colour, and where their centre is on the page. */
export function findColour(canvas, colour) {
  return canvas.evaluate((canvas, colour) => {
    const { data, width, height } = canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height);
    let [count, x, y] = [0, 0, 0];
    for (let pixel = 0; pixel < width * height; pixel++) {
      if (data[4 * pixel + 3] < 200 || colour.some((value, i) => Math.abs(data[4 * pixel + i] - value) > 14)) continue;
      count++;
      x += (pixel % width) + 0.5;
      y += Math.floor(pixel / width) + 0.5;
    }
    const box = canvas.getBoundingClientRect();
    return { count, x: box.left + (x / count / width) * box.width, y: box.top + (y / count / height) * box.height };
  }, colour);
}

/** Clicks something that saves a file, and returns the file's name and text. */
export async function downloadFrom(page, locator) {
  const [download] = await Promise.all([page.waitForEvent("download"), locator.click()]);
  const chunks = await (await download.createReadStream()).toArray();
  return { name: download.suggestedFilename(), text: Buffer.concat(chunks).toString() };
}

/** Plays until the open lesson's goal is reached, or for 40 s. Returns the answer's text. */
export function playToGoal(page) {
  return page.evaluate(() => {
    const { playground, frame } = window;
    const answer = playground.shadowRoot.querySelector(".answer");
    playground.play();
    for (let frames = 0; !answer.textContent && playground.time < 40 && frames < 5000; frames++) frame(100);
    playground.pause();
    return answer.textContent;
  });
}

/** Those of some selectors whose first match cannot be seen whole, or is covered. */
export function outOfSight(page, selectors) {
  return page.evaluate((selectors) => {
    const root = window.playground.shadowRoot;
    return selectors.filter((selector) => {
      const element = root.querySelector(selector);
      const { left, right, top, bottom } = element.getBoundingClientRect();
      const shows = (y) => element.contains(root.elementFromPoint((left + right) / 2, y));
      return !(bottom > top && left >= 0 && right <= innerWidth + 1 && shows(top + 2) && shows(bottom - 2));
    });
  }, selectors);
}
