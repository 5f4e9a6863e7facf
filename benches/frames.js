// The main thread's time for each frame of the built page, with both twins and all eight charts on
// screen and the CPU throttled. Run `node benches/frames.js` after `scripts/build`.
import { launch, serve, untilTime } from "../tests/browser/harness.js";

const THROTTLE = 4;
const FRAMES = 400;
/** Tall enough to show every chart at once. */
const VIEWPORT = { width: 1440, height: 2400 };
const CHART_SECONDS = 15;

/** Runs in the page: every frame moves time on by 1/60 s, however long it took, and is timed. */
function timeFrames() {
  const request = window.requestAnimationFrame;
  let now = 0;
  window.scriptTimes = [];
  window.requestAnimationFrame = (callback) =>
    request(() => {
      const start = performance.now();
      callback((now += 1000 / 60));
      window.scriptTimes.push(performance.now() - start);
    });
  window.chartsDrawn = 0;
  const { getContext } = HTMLCanvasElement.prototype;
  HTMLCanvasElement.prototype.getContext = function (...options) {
    window.chartsDrawn++;
    return getContext.apply(this, options);
  };
}

async function measure(browser, origin, plant) {
  const page = await browser.newPage({ viewport: VIEWPORT });
  await page.addInitScript(timeFrames);
  await page.goto(`${origin}/?plant=${plant}`);
  await page.locator(".speed select").selectOption("10");
  await untilTime(page, CHART_SECONDS);
  await page.locator(".speed select").selectOption("1");

  const session = await page.context().newCDPSession(page);
  await session.send("Performance.enable");
  await session.send("Emulation.setCPUThrottlingRate", { rate: THROTTLE });
  const busy = async () => (await session.send("Performance.getMetrics")).metrics.find(({ name }) => name === "TaskDuration").value;
  await page.evaluate(() => (window.scriptTimes.length = window.chartsDrawn = 0));
  const before = await busy();
  await page.waitForFunction((frames) => window.scriptTimes.length >= frames, FRAMES, { polling: 500, timeout: 0 });
  const seconds = (await busy()) - before;
  const [times, charts] = await page.evaluate(() => [window.scriptTimes.sort((a, b) => a - b), window.chartsDrawn]);
  await page.close();
  const quantile = (share) => times[Math.floor(share * times.length)];
  return [quantile(0.5), quantile(0.95), (1000 * seconds) / times.length, charts / times.length];
}

const [browser, site] = [await launch(), await serve()];
console.log("| plant | script, median (ms) | script, 95th percentile (ms) | whole frame, mean (ms) | charts redrawn per frame |");
console.log("|---|---|---|---|---|");
for (const plant of ["quadrotor", "arm", "pendulum"]) {
  const figures = await measure(browser, site.origin, plant);
  console.log(`| ${plant} | ${figures.map((figure) => figure.toFixed(1)).join(" | ")} |`);
}
await browser.close();
site.close();
