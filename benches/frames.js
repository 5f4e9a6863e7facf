// The main thread's time for each frame of the built page, with both twins and all eight charts on
// screen and the CPU throttled. Run `node benches/frames.js` after `scripts/build`.
import { launch, serve, untilTime } from "../tests/browser/harness.js";

const THROTTLE = 4;
const FRAMES = 300;
/** Tall enough to show every chart at once. */
const VIEWPORT = { width: 1440, height: 2400 };
const CHART_SECONDS = 15;

/** Runs in the page: every frame moves time on by 1/60 s, however long it took, and is counted. */
function countFrames() {
  const request = window.requestAnimationFrame;
  const { getContext } = HTMLCanvasElement.prototype;
  window.counts = { frames: 0, charts: 0 };
  window.requestAnimationFrame = (callback) => request(() => callback((++window.counts.frames * 1000) / 60));
  HTMLCanvasElement.prototype.getContext = function (...options) {
    window.counts.charts++;
    return getContext.apply(this, options);
  };
}

async function measure(browser, origin, plant) {
  const page = await browser.newPage({ viewport: VIEWPORT });
  await page.addInitScript(countFrames);
  await page.goto(`${origin}/?plant=${plant}`);
  await page.locator(".speed select").selectOption("10");
  await untilTime(page, CHART_SECONDS);
  await page.locator(".speed select").selectOption("1");

  const session = await page.context().newCDPSession(page);
  // The thread's own clock includes the throttling, which spins, and leaves out other processes.
  await session.send("Performance.enable", { timeDomain: "threadTicks" });
  await session.send("Emulation.setCPUThrottlingRate", { rate: THROTTLE });
  async function totals() {
    const [counts, { metrics }] = await Promise.all([
      page.evaluate(() => window.counts),
      session.send("Performance.getMetrics"),
    ]);
    return { ...counts, ...Object.fromEntries(metrics.map(({ name, value }) => [name, 1000 * value])) };
  }
  const before = await totals();
  await page.waitForFunction((end) => window.counts.frames >= end, before.frames + FRAMES, {
    polling: 500,
    timeout: 0,
  });
  const after = await totals();
  await page.close();
  return ["ScriptDuration", "TaskDuration", "charts"].map(
    (key) => (after[key] - before[key]) / (after.frames - before.frames),
  );
}

const [browser, site] = [await launch(), await serve()];
console.log("| plant | script (ms) | with layout and software drawing (ms) | charts redrawn |\n|---|---|---|---|");
for (const plant of ["quadrotor", "arm", "pendulum"]) {
  const figures = await measure(browser, site.origin, plant);
  console.log(`| ${plant} | ${figures.map((figure) => figure.toFixed(1)).join(" | ")} |`);
}
await browser.close();
site.close();
