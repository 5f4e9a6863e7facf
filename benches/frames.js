// The main thread's time for a frame of the built page, and until its first step, with the CPU throttled.
//   node benches/frames.js [OTHER_DIST]
// Run it after `scripts/build`. With the folder of another build, the two take turns, and it prints their ratio.
import { PATIENCE_MS, dist, launch, serve, untilTime } from "../tests/browser/harness.js";

const THROTTLE = 4;
const ROUNDS = 5;
const FRAMES = 60;
const VIEWPORT = { width: 1440, height: 900 };
const CHART_SECONDS = 15;

/** Runs in the page: every frame moves time on by 1/60 s, however long it took, and is counted. */
function countFrames() {
  const request = window.requestAnimationFrame;
  window.frameCount = 0;
  window.requestAnimationFrame = (callback) => request(() => callback((++window.frameCount * 1000) / 60));
}

/** Runs in the page: marks the end of the first frame that shows a step. */
function markFirstStep() {
  const request = window.requestAnimationFrame;
  window.requestAnimationFrame = (callback) =>
    request((now) => {
      callback(now);
      if (window.firstStep || !(document.querySelector("koopman-playground").time > 0)) return;
      console.timeStamp("first step");
      window.firstStep = performance.now();
    });
}

async function newPage(browser, script) {
  const page = await browser.newPage({ viewport: VIEWPORT });
  await page.addInitScript(script);
  const session = await page.context().newCDPSession(page);
  // Tasks are timed on the thread's own clock, which includes the throttling, and leaves out other processes.
  await session.send("Performance.enable", { timeDomain: "threadTicks" });
  return { page, session, throttle: (rate) => session.send("Emulation.setCPUThrottlingRate", { rate }) };
}

const taskTime = ({ metrics }) => 1000 * metrics.find(({ name }) => name === "TaskDuration").value;

/** Milliseconds from the request to the end of the first frame that has a step: on the thread's clock, and the wall's. */
async function firstStep(browser, origin) {
  const { page, session, throttle } = await newPage(browser, markFirstStep);
  // An empty page first, so that the process is running and can be throttled.
  await page.goto(`${origin}/empty.html`);
  await throttle(THROTTLE);
  const before = await session.send("Performance.getMetrics");
  const stamped = new Promise((resolve) => session.once("Performance.metrics", resolve));
  await page.goto(origin, { waitUntil: "commit" });
  const times = [taskTime(await stamped) - taskTime(before), await page.evaluate(() => window.firstStep)];
  await page.close();
  return times;
}

/** Opens a plant with its chart full, and returns a function that times some frames of it. */
async function frameTimer(browser, origin, plant) {
  const { page, session, throttle } = await newPage(browser, countFrames);
  const command = (name) => page.evaluate((name) => document.querySelector("koopman-playground")[name](), name);
  const totals = () => Promise.all([page.evaluate(() => window.frameCount), session.send("Performance.getMetrics").then(taskTime)]);
  const untilFrame = (count) => page.waitForFunction((end) => window.frameCount >= end, count, { polling: 400 });
  page.setDefaultTimeout(PATIENCE_MS);
  await page.goto(`${origin}/?plant=${plant}`);
  await page.locator(".speed select").selectOption("10");
  await untilTime(page, CHART_SECONDS);
  await page.locator(".speed select").selectOption("1");
  // A paused page draws on for a second.
  const rest = async () => untilFrame((await command("pause").then(totals))[0] + 55);
  await rest();
  return async () => {
    await throttle(THROTTLE);
    await command("play");
    const before = await totals();
    await untilFrame(before[0] + FRAMES);
    const after = await totals();
    await throttle(1);
    await rest();
    return [(after[1] - before[1]) / (after[0] - before[0])];
  };
}

/** Runs the builds' trials in turn, and prints a row of medians for each figure that they give. */
async function compare(names, trials) {
  const results = trials.map(() => []);
  for (let round = 0; round < ROUNDS; round++) {
    for (const [build, trial] of trials.entries()) results[build].push(await trial());
  }
  for (const [index, name] of names.entries()) {
    const medians = results.map((rounds) => rounds.map((figures) => figures[index]).sort((a, b) => a - b)[ROUNDS >> 1]);
    const ratio = medians.length > 1 ? [(medians[0] / medians[1]).toFixed(2)] : [];
    console.log(`| ${[name, ...medians.map((median) => median.toFixed(median < 100 ? 1 : 0)), ...ratio].join(" | ")} |`);
  }
}

const sites = await Promise.all([dist, ...process.argv.slice(2, 3)].map((folder) => serve({ folder, files: { "/empty.html": "" } })));
const browser = await launch();
console.log(sites.length > 1 ? "| ms | this build | the other | ratio |\n|---|--:|--:|--:|" : "| | ms |\n|---|--:|");
await compare(["first step", "first step, by the wall clock"], sites.map(({ origin }) => () => firstStep(browser, origin)));
for (const plant of ["quadrotor", "arm", "pendulum"]) {
  const timers = [];
  for (const { origin } of sites) timers.push(await frameTimer(browser, origin, plant));
  await compare([`a frame of the ${plant}`], timers);
  await Promise.all(browser.contexts().map((context) => context.close()));
}
await browser.close();
sites.forEach((site) => site.close());
