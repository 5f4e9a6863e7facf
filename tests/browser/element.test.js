// The <koopman-playground> element on other people's pages.
import assert from "node:assert/strict";
import { test } from "node:test";
import { useBrowser } from "./harness.js";
import { hostPage, load, openStill, play, pressButton, scenarioOf, settle, timeOf, until } from "./playground.js";

useBrowser();

/** The size of the page's WebAssembly memories: the crate's and the xz decoder's. They never shrink. */
async function wasmBytes(session) {
  const { result } = await session.send("Runtime.evaluate", { expression: "WebAssembly.Memory.prototype" });
  const { objects } = await session.send("Runtime.queryObjects", { prototypeObjectId: result.objectId });
  const functionDeclaration = "function () { return this.reduce((sum, { buffer }) => sum + buffer.byteLength, 0) }";
  return (await session.send("Runtime.callFunctionOn", { objectId: objects.objectId, functionDeclaration })).result
    .value;
}

test("several playgrounds on a page run apart, each as its attributes say", async (t) => {
  const body = `<koopman-playground plant="arm" style="height:300px"></koopman-playground>
    <koopman-playground src="run.json" autoplay="0" theme="dark" panels="tour" controls="transport"></koopman-playground>
    <koopman-playground></koopman-playground>
    <script>document.querySelectorAll("koopman-playground")[2].scenario = { plant: "arm", seed: 7 }</script>`;
  const page = await openStill(t, "/host.html", hostPage(body, { "/run.json": `{ "plant": "pendulum" }` }));
  const all = page.locator("koopman-playground");
  await until(page, () => document.querySelectorAll("koopman-playground")[1].scenario?.plant === "pendulum");
  await play(page, 1);
  const seen = await all.evaluateAll((all) =>
    all.map(({ scenario, time }) => [scenario.plant, scenario.seed, time >= 1]),
  );
  assert.deepEqual(seen.slice(0, 2), [
    ["arm", 1, true],
    ["pendulum", 1, false],
  ]);
  assert.deepEqual(seen[2].slice(0, 2), ["arm", 7]);

  const second = all.nth(1);
  assert.equal(await second.locator(".frame").getAttribute("data-theme"), "dark");
  assert.deepEqual(await second.getByRole("tab").allTextContents(), ["Tour"]);
  assert.equal(await second.getByRole("slider").count(), 0);
  await second.evaluate((element) => element.removeAttribute("controls"));
  assert.equal(await second.getByRole("slider").count(), 3);
  await page.evaluate(() => window.playground.reset());
  assert.equal(await timeOf(page), 0);
});

test("the host page's styles do not reach inside", async (t) => {
  const page = await openStill(t, "/host.html", hostPage(`<koopman-playground autoplay="0"></koopman-playground>`));
  const look = () =>
    page.locator(".frame, .frame *").evaluateAll((all) =>
      all.map((element) => {
        const { font, color, background, letterSpacing, textAlign, textTransform, direction } =
          getComputedStyle(element);
        const { x, y, width, height } = element.getBoundingClientRect();
        return [
          font,
          color,
          background,
          letterSpacing,
          textAlign,
          textTransform,
          direction,
          x,
          y,
          width,
          height,
        ].join();
      }),
    );
  const before = await look();
  const content = `html { font-size: 40px }
    * { color: red !important; font-family: serif !important; font-style: italic; letter-spacing: 4px; line-height: 3;
        text-align: right; text-transform: uppercase; direction: rtl; --surface: lime; --room: 10px }
    div, p, canvas, button, .scene { display: none !important }`;
  await page.addStyleTag({ content });
  await settle(page);
  assert.ok(before.length > 100);
  assert.deepEqual(await look(), before);
});

test("a removed playground frees its memory, its nodes and its listeners", async (t) => {
  const page = await openStill(t, "/host.html", hostPage(`<koopman-playground autoplay="0"></koopman-playground>`));
  const session = await page.context().newCDPSession(page);
  async function cycle(count) {
    for (let index = 0; index < count; index++) {
      await page.evaluate(async () => {
        window.playground.remove();
        const element = document.body.appendChild(document.createElement("koopman-playground"));
        await new Promise((resolve) => element.addEventListener("ready", resolve));
        window.playground = element;
      });
      await settle(page);
      await play(page, 0.5);
    }
    await session.send("HeapProfiler.collectGarbage");
    const { nodes, jsEventListeners } = await session.send("Memory.getDOMCounters");
    return { nodes, jsEventListeners, bytes: await wasmBytes(session) };
  }
  const [early, late] = [await cycle(2), await cycle(5)];
  assert.ok(
    late.nodes < 1.5 * early.nodes && late.jsEventListeners < 1.5 * early.jsEventListeners,
    JSON.stringify([early, late]),
  );
  assert.equal(late.bytes, early.bytes, "wasm memory");

  await page.evaluate(() => window.playground.remove());
  assert.equal(await page.evaluate(() => window.framesWanted()), 0);
  await page.evaluate(() => document.body.append(window.playground));
  await until(page, () => window.framesWanted() > 0);
});

test("a refused scenario is explained as text, and the run goes on", async (t) => {
  const page = await openStill(t);
  await play(page, 0.5);
  const refusals = [
    [{ plant: "arm", mpc: { horizon: 1e9 } }, /^mpc\.horizon: must be from 1 to/],
    [{ plant: "arm", snr_db: NaN }, /^snr_db: .*NaN/],
    [{ plant: "<img src=x>" }, /<img src=x>/],
    [{ plant: "arm", twin: { model: "best" } }, /^twin\.model: unknown name `best`/],
    ['{ "plant": "ar', /cannot be read/],
  ];
  for (const [scenario, message] of refusals) {
    await load(page, scenario);
    assert.match(await page.locator(".notice").innerText(), message);
  }
  await pressButton(page, "Dismiss");
  await play(page, 0.5);
  assert.deepEqual([(await scenarioOf(page)).plant, (await timeOf(page)) >= 1], ["quadrotor", true]);

  await load(page, { plant: "quadrotor", initial_state: [1e6, -1e6, 1e6, 0, 0, 0] });
  await settle(page);
  await play(page, 1);
  assert.match(await page.locator(".trouble").innerText(), /^Adaptive diverged.*Frozen diverged/);

  await load(page, { plant: "arm", model_hash: "0000" });
  assert.match(await page.locator(".notice").innerText(), /saved with model 0000/);
});

test("from 500 × 300 and 402 × 402 up, everything fits and can be reached", async (t) => {
  const page = await openStill(t);
  const overflow = () =>
    page.evaluate(() => {
      const boxes = [
        document.documentElement,
        ...window.playground.shadowRoot.querySelectorAll(".drawer, .bar, .transport"),
      ];
      return boxes.filter((box) => box.scrollWidth > box.clientWidth + 1).map((box) => box.className || "page");
    });
  for (const [width, height] of [
    [500, 300],
    [402, 402],
    [844, 390],
    [320, 640],
    [390, 844],
    [800, 600],
  ]) {
    await page.setViewportSize({ width, height });
    await load(page, { plant: "pendulum" });
    await settle(page);
    assert.deepEqual(await overflow(), [], `${width} × ${height}`);
    if (height >= 560) continue;
    const scene = await page.locator(".scene").boundingBox();
    assert.ok(scene.width === width && scene.height > 0.8 * height);
    assert.equal(await page.evaluate(() => document.documentElement.scrollHeight), height);
    await page.getByRole("slider", { name: "Extra torque" }).fill("0.05");
    await pressButton(page, "More controls");
    await pressButton(page, "Payload");
    assert.equal((await scenarioOf(page)).events.length, 2);
    assert.deepEqual(await overflow(), [], `${width} × ${height} with the drawer`);
    await pressButton(page, "More controls");
  }
});
