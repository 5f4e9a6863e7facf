// Links, plain parameters and files.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { assertAccessible, open, root, serve, untilTime, useBrowser } from "./harness.js";
import { LESSON, fragment, hostPage, press, save, scenarioOf, step } from "./visitor.js";
import { untilNotice, untilPlant, untilReady, upload } from "./visitor.js";

useBrowser();

const clipboard = { permissions: ["clipboard-read", "clipboard-write"] };
const MARKUP = '<img src=x onerror="window.ran=1">';

async function copyLink(page) {
  await press(page, "Copy link");
  await untilNotice(page, "Link copied");
  return page.evaluate(() => navigator.clipboard.readText());
}

/** The twins' live states, and their traces. */
async function outcome(page) {
  const traces = [];
  for (const button of await page.getByRole("button", { name: "trace (CSV)" }).all()) {
    traces.push((await save(page, button)).content);
  }
  return { traces, state: await page.locator("koopman-playground").evaluate((element) => element.state) };
}

test("a link replays everything that the visitor did", async (t) => {
  const page = await open(t, "/?plant=quadrotor&autoplay=0", clipboard);
  await press(page, "New seed");
  await page.locator('[data-control="noise"] input').first().press("ArrowRight");
  await step(page, 30);
  await page.locator('[data-control="wind"] input').first().press("Home");
  await step(page, 30);
  await page.locator('button[data-control="payload"]').click();
  const scene = page.getByRole("application", { name: "Scene" });
  await scene.focus();
  await page.keyboard.down("ArrowLeft");
  await step(page, 20);
  await page.keyboard.up("ArrowLeft");
  await step(page, 20);
  const original = await outcome(page);
  assert.equal(original.traces[0].trim().split("\n").length, 101);
  assert.notDeepEqual(original.state[0], original.state[1]);
  const link = await copyLink(page);
  assert.match(link, /\/\?autoplay=0#koopman=1\.[\w-]+$/);
  const { model_hash, events } = await scenarioOf(page);
  assert.ok(model_hash && events.some((event) => event.push) && events.some((event) => event.at === 0.3));

  const replay = await page.context().newPage();
  await replay.goto(link);
  await step(replay, 100);
  assert.deepEqual(await outcome(replay), original);
});

test("without a clipboard the link is shown, selected", async (t) => {
  const page = await open(t, "/?autoplay=0", { init: () => delete Navigator.prototype.clipboard });
  await press(page, "Copy link");
  const text = page.getByRole("dialog").getByRole("textbox");
  assert.match(await text.evaluate((area) => area.value.slice(area.selectionStart, area.selectionEnd)), /^http.*#koopman=1\./);
  await assertAccessible(page);
});

test("a run too long for a link is offered as a file, which opens", async (t) => {
  const events = Array.from({ length: 1500 }, (_, i) => ({ at: i / 100, push: { force: [Math.sin(i), Math.cos(i)] } }));
  const page = await open(t, "/?autoplay=0");
  await untilReady(page);
  await page.locator("koopman-playground").evaluate((element, run) => (element.scenario = run), { plant: "quadrotor", events });
  await press(page, "Copy link");
  const file = await save(page, page.getByRole("button", { name: "Download the scenario" }));
  await press(page, "Close");
  await press(page, "Robot arm");
  await upload(page, "Open file", file);
  await untilPlant(page, "quadrotor");
  assert.deepEqual((await scenarioOf(page)).events, JSON.parse(file.content).events);
  assert.equal(JSON.parse(file.content).events.length, 1500);
});

test("plain parameters choose the run, the theme and the parts", async (t) => {
  const page = await open(t, "/?plant=arm&autoplay=0&theme=dark&panels=lab&controls=transport");
  await untilPlant(page, "arm");
  assert.deepEqual(await page.getByRole("tab").allTextContents(), ["Lab"]);
  assert.equal(await page.getByRole("slider").count(), 0);
  assert.equal(await page.getByRole("button", { name: "Play", exact: true }).count(), 1);
  assert.equal(await page.locator(".frame").evaluate((frame) => getComputedStyle(frame).colorScheme), "dark");

  await page.goto(new URL("/?lesson=drift", page.url()).href);
  await page.locator(".lesson").getByText("A frozen model drifts").waitFor();
});

test("a bad link gets a message and a working page", async (t) => {
  const elsewhere = await serve({ files: { "/run.json": '{"plant":"arm"}' } });
  t.after(elsewhere.close);
  const good = fragment('{"plant":"arm","seed":12345}');
  const cases = [
    [fragment('{"plant":"arm","mpc":{"horizon":1000000000}}'), /mpc\.horizon/],
    [fragment('{"plant":"arm","mpc":{"horizon":1e9}}'), /mpc\.horizon/],
    [fragment('{"plant":"arm","snr_db":NaN}'), /line 1 column 25/],
    [fragment('{"plant":"arm","version":9}'), /version 9/],
    [fragment(" ".repeat(5e6)), /unpacks to more than/],
    [good.slice(0, -5), /cut off/],
    [good.replace("=1.", "=7."), /version 7/],
    [fragment(JSON.stringify({ plant: MARKUP })), MARKUP],
    [`?lesson=${encodeURIComponent(MARKUP)}`, MARKUP],
    [`?src=${elsewhere.origin}/run.json`, /origin|site/],
  ];
  const page = await open(t, "/?autoplay=0");
  const { origin } = new URL(page.url());
  for (const [address, message] of cases) {
    await page.goto("about:blank");
    await page.goto(`${origin}/${address}`);
    await untilNotice(page, message);
    await untilTime(page, 0.05);
    assert.equal(await page.locator("img").count(), 0);
  }
  await page.evaluate((hash) => (location.hash = hash), good);
  await untilPlant(page, "arm");
});

test("a link says so if it was made with another model", async (t) => {
  const page = await open(t, `/${fragment('{"plant":"arm","model_hash":"0123456789abcdef"}')}`);
  await untilNotice(page, /saved with model 0123456789abcdef/);
  await untilPlant(page, "arm");
});

test("on a page with two playgrounds, a link opens in the one that made it", async (t) => {
  const element = '<koopman-playground autoplay="0" panels="none"></koopman-playground>';
  const files = { "/two.html": hostPage(`${element}${element}<script src="koopman-playground.js"></script>`) };
  const page = await open(t, "/two.html?plant=pendulum", { site: { files }, ...clipboard });
  const second = page.locator("koopman-playground").last();
  await press(second, "Robot arm");
  await press(second, "Copy link");
  await untilNotice(page, "Link copied");
  await page.goto(await page.evaluate(() => navigator.clipboard.readText()));
  await page.reload();
  await untilReady(second);
  const plants = await page.locator("koopman-playground").evaluateAll((all) => all.map((one) => one.scenario.plant));
  assert.deepEqual(plants, ["quadrotor", "arm"]);
});

test("scenario, lesson and model files open in any encoding, and their text stays text", async (t) => {
  const page = await open(t, "/?autoplay=0");
  const utf16 = (text) => Buffer.from(`\ufeff${text}`, "utf16le");
  await upload(page, "Open file", { name: "run.json", content: utf16('{"plant":"pendulum"}') });
  await untilPlant(page, "pendulum");

  const model = { name: "model.json", content: `\ufeff${readFileSync(join(root, "pretrained/arm-paper-linear.json"))}` };
  await upload(page, "Open file", model);
  await untilPlant(page, "arm");
  const { model_hash } = await scenarioOf(page);
  await press(page, "Copy link");
  const both = [];
  for (const name of ["Download the model", "Download the scenario"]) {
    both.push(await save(page, page.getByRole("button", { name })));
  }
  await press(page, "Close");

  await upload(page, "Open file", { name: "lesson.json", content: utf16(JSON.stringify({ ...LESSON, title: MARKUP })) });
  await page.locator(".lesson").getByText(MARKUP).waitFor();
  await upload(page, "Open file", { name: `${MARKUP}.json`, content: "PK\x03\x04" });
  await untilNotice(page, `${MARKUP}.json`);
  await upload(page, "Open file", { name: "cut.json", content: '{"plant": "ar' });
  await untilNotice(page, /line 1/);
  assert.equal(await page.locator("img").count(), 0);

  await upload(page, "Open file", ...both);
  await untilPlant(page, "arm");
  assert.equal((await scenarioOf(page)).model_hash, model_hash);
});

test("a dropped file opens", async (t) => {
  const page = await open(t, "/?autoplay=0");
  await untilReady(page);
  const dataTransfer = await page.evaluateHandle(() => {
    const transfer = new DataTransfer();
    transfer.items.add(new File(['{"plant":"arm"}'], "run.json"));
    return transfer;
  });
  await page.getByRole("application", { name: "Scene" }).dispatchEvent("drop", { dataTransfer });
  await untilPlant(page, "arm");
});
