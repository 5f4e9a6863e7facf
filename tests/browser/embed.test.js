// The page in other people's frames, and on unhelpful hosts.
import assert from "node:assert/strict";
import { copyFileSync, mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { test } from "node:test";
import { pathToFileURL } from "node:url";
import { assertAccessible, dist, open, untilTime, useBrowser } from "./harness.js";
import { LESSON, hostPage, press, scenarioOf, untilPlant } from "./visitor.js";

useBrowser();

async function openFramed(t, body, options = {}) {
  const files = { "/course.html": hostPage(body), ...options.files };
  const page = await open(t, "/course.html", { site: { files } });
  return { page, frame: await (await page.waitForSelector("iframe")).contentFrame() };
}

/** Waits for the host page to get a message of a type or subject, and returns it. */
async function received(page, kind) {
  const find = (name) => window.received.find((message) => (message.type ?? message.subject) === name);
  return (await page.waitForFunction(find, kind)).jsonValue();
}

function send(page, message) {
  return page.evaluate((data) => window.frames[0].postMessage(data, "*"), message);
}

test("it runs under a nested path, on a host that gives only HTML its type", async (t) => {
  const prefix = "/pluginfile.php/12/mod_resource/content/3/";
  const page = await open(t, prefix, { site: { prefix, types: { ".html": "text/html" } } });
  await untilTime(page, 0.2);
});

test("both pages run from disk, the single file all alone", async (t) => {
  const folder = mkdtempSync(join(tmpdir(), "koopman-"));
  t.after(() => rmSync(folder, { recursive: true }));
  copyFileSync(join(dist, "koopman-playground.html"), join(folder, "lesson.html"));
  const page = await open(t, `${pathToFileURL(join(folder, "lesson.html"))}?plant=arm`);
  await untilTime(page, 0.2);
  await untilPlant(page, "arm");
  await page.goto(pathToFileURL(join(dist, "index.html")).href);
  await untilTime(page, 0.2);
});

for (const file of ["index.html", "koopman-playground.html"]) {
  test(`${file} runs in sandbox="allow-scripts"`, async (t) => {
    const iframe = `<iframe src="${file}" sandbox="allow-scripts" width="900" height="700"></iframe>`;
    const { frame } = await openFramed(t, iframe);
    await untilTime(frame, 0.2);
    assert.equal(await frame.evaluate(() => origin), "null");
    await press(frame, "Robot arm");
    await untilPlant(frame, "arm");
  });
}

test("it runs with storage and history throwing", async (t) => {
  const init = () => {
    const refuse = () => {
      throw new DOMException("refused", "SecurityError");
    };
    for (const name of ["localStorage", "sessionStorage", "indexedDB"]) Object.defineProperty(window, name, { get: refuse });
    history.replaceState = history.pushState = refuse;
  };
  const page = await open(t, "/?lesson=drift", { init });
  await untilTime(page, 0.2);
  await press(page, "Light or dark");
  await press(page, "Robot arm");
  await untilPlant(page, "arm");
});

for (const [missing, options] of [
  ["scripts", { javaScriptEnabled: false }],
  ["WebAssembly", { init: () => delete window.WebAssembly }],
]) {
  test(`without ${missing} it shows a picture and says why`, async (t) => {
    const page = await open(t, "/koopman-playground.html", options);
    await page.getByText("needs JavaScript and WebAssembly").waitFor();
    assert.ok((await page.getByRole("img", { name: "Two quadrotors" }).boundingBox()).height > 100);
  });
}

test("the dialog's snippet shows the lesson in a course page", async (t) => {
  const page = await open(t, "/?lesson=drift&autoplay=0", { site: { files: { "/course.html": hostPage("<body>") } } });
  await press(page, "Embed");
  const title = 'Week 3: "drift" <b>';
  await page.getByLabel("Title").fill(title);
  await page.getByRole("dialog").getByLabel("Start").selectOption("Paused");
  await assertAccessible(page);
  const code = page.getByLabel("Snippet");
  await page.waitForFunction((area) => area.value.includes("autoplay=0"), await code.elementHandle());
  const snippet = await code.inputValue();

  await page.goto(new URL("/course.html", page.url()).href);
  await page.evaluate((html) => (document.body.innerHTML = html), snippet);
  assert.equal(await page.locator("iframe").getAttribute("title"), title);
  const frame = page.frameLocator("iframe");
  await frame.locator(".lesson").getByText("A frozen model drifts").waitFor();
  await frame.getByRole("button", { name: "Play", exact: true }).waitFor();
});

test("a teacher's lesson loads from a file beside the page", async (t) => {
  const page = await open(t, "/?src=week3.json", { site: { files: { "/week3.json": JSON.stringify(LESSON) } } });
  await page.locator(".lesson").getByText(LESSON.title).waitFor();
});

test("it obeys its parent window, and no other", async (t) => {
  const early = 'onload="contentWindow.postMessage({ type: \'koopman:load\', scenario: { plant: \'arm\' } }, \'*\')"';
  const body = `<iframe src="/?autoplay=0" sandbox="allow-scripts" width="900" height="700" ${early}></iframe>
    <iframe srcdoc="<p>Another activity</p>"></iframe>`;
  const { page, frame } = await openFramed(t, body);
  await received(page, "koopman:ready");
  await received(page, "koopman:loaded");
  await untilPlant(frame, "arm");

  const foreign = { type: "koopman:load", scenario: { plant: "pendulum" } };
  await page.frames()[2].evaluate((data) => parent.frames[0].postMessage(data, "*"), foreign);
  await frame.evaluate((data) => postMessage(data, "*"), foreign);
  for (const noise of [null, "text", { type: 3 }]) await send(page, noise);
  await send(page, { type: "koopman:play" });
  await untilTime(frame, 0.2);
  assert.equal((await scenarioOf(frame)).plant, "arm");

  await send(page, { type: "koopman:pause" });
  await frame.getByRole("button", { name: "Play", exact: true }).waitFor();
  await send(page, { type: "koopman:reset" });
  await frame.waitForFunction(() => document.querySelector("koopman-playground").time === 0);
  await send(page, { type: "koopman:load", scenario: { plant: "arm", snr_db: NaN } });
  assert.match((await received(page, "koopman:error")).message, /snr_db/);

  await send(page, { type: "koopman:load", lesson: LESSON });
  await send(page, { type: "koopman:play" });
  assert.equal((await received(page, "koopman:goal-reached")).lesson, LESSON.id);
});

test("under lti.frameResize the frame settles in one step, below 1,200 px, and dialogs stay in view", async (t) => {
  const body = `<iframe src="/?autoplay=0" width="900" height="820" style="border: 0"></iframe><script>
    addEventListener("message", ({ data }) => {
      if (data.subject === "lti.frameResize") document.querySelector("iframe").height = data.height;
    });</script>`;
  const { page, frame } = await openFramed(t, body);
  const asked = async () => {
    // Long enough for a request that an earlier one has caused.
    await frame.evaluate(async () => {
      for (let count = 0; count < 10; count++) await new Promise(requestAnimationFrame);
    });
    return page.evaluate(() => window.received.flatMap(({ height }) => height ?? []));
  };
  await received(page, "lti.frameResize");
  assert.deepEqual(await asked(), [820], "a long page scrolls inside the frame");

  await frame.evaluate(() => document.querySelector("koopman-playground").setAttribute("panels", "tune"));
  await frame.waitForFunction(() => innerHeight !== 820 && document.documentElement.scrollHeight <= innerHeight);
  const heights = await asked();
  assert.ok(heights.length === 2 && heights[1] < 1200, String(heights));
  await press(frame, "Keyboard shortcuts");
  assert.ok((await frame.getByRole("dialog").boundingBox()).y < 60, "it opens beside its button");
});

test("a tiny frame links to the full page", async (t) => {
  const { page, frame } = await openFramed(t, `<iframe src="/?lesson=drift&autoplay=0" width="343" height="206"></iframe>`);
  const [full] = await Promise.all([page.context().waitForEvent("page"), frame.getByRole("link", { name: "Open full page" }).click()]);
  await full.locator(".lesson").getByText("A frozen model drifts").waitFor();
});
