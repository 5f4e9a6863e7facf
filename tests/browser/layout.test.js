// The page on laptops, phones and paper, and under the browser's own settings.
import assert from "node:assert/strict";
import { test } from "node:test";
import { assertAccessible, useBrowser } from "./harness.js";
import { COLOURS, eventsOf, findColour, openStill, outOfSight, play, playToGoal } from "./playground.js";
import { pressButton, settle, until } from "./playground.js";

useBrowser();

const PHONE = { viewport: { width: 375, height: 740 }, isMobile: true, hasTouch: true };
const styleOf = (locator, name) => locator.first().evaluate((element, name) => getComputedStyle(element)[name], name);

test("on a laptop a tab shows its panel, with the scene still in view", async (t) => {
  const page = await openStill(t, "/", { viewport: { width: 1366, height: 650 } });
  for (const [name, content] of [["Tour", ".lessons li"], ["Inside", '[data-chart="prediction"]']]) {
    await page.evaluate(() => scrollTo(0, 0));
    await page.getByRole("tab", { name }).dispatchEvent("click");
    await settle(page);
    assert.deepEqual(await outOfSight(page, [content, ".scene", ".events"]), [], name);
  }
  await play(page, 0.5);
  assert.ok((await findColour(page.locator(".dock .scene canvas"), COLOURS.first)).count > 50);
  await page.evaluate(() => scrollTo(0, 0));
  await page.locator(".slot .scene").waitFor();
});

test("with no panels, scrolling past the scene moves nothing below it", async (t) => {
  const page = await openStill(t, "/?panels=none", { viewport: { width: 1280, height: 600 } });
  const height = () => page.evaluate(() => document.documentElement.scrollHeight);
  await page.evaluate(() => (document.body.style.paddingBottom = "1000px"));
  const before = await height();
  await page.evaluate(() => scrollTo(0, 550));
  await settle(page);
  assert.deepEqual([await page.evaluate(() => scrollY), await height()], [550, before]);
  assert.equal(await page.locator(".slot .scene").count(), 1);
});

test("on a phone a swipe scrolls past a slider, fields do not zoom, and the scene stays", async (t) => {
  const page = await openStill(t, "/?lesson=drift", PHONE);
  const session = await page.context().newCDPSession(page);
  const slider = page.locator(".lesson").getByRole("slider", { name: "Mass" });
  async function swipe(right, down) {
    await slider.scrollIntoViewIfNeeded();
    const box = await slider.boundingBox();
    const at = (share) => [{ x: box.x + 0.6 * box.width + share * right, y: box.y + box.height / 2 + share * down }];
    await session.send("Input.dispatchTouchEvent", { type: "touchStart", touchPoints: at(0) });
    for (const share of [0.25, 0.5, 0.75, 1, 1]) await session.send("Input.dispatchTouchEvent", { type: "touchMove", touchPoints: at(share) });
    await session.send("Input.dispatchTouchEvent", { type: "touchEnd", touchPoints: [] });
  }
  await swipe(4, -120);
  await until(page, () => scrollY > 40);
  assert.deepEqual([await eventsOf(page), await slider.inputValue()], [[], "1"]);
  await swipe(60, 3);
  await until(page, () => window.playground.scenario.events?.at(-1).scale.mass > 2.2);

  const sizes = await page.locator("select").evaluateAll((all) => all.map((one) => parseFloat(getComputedStyle(one).fontSize)));
  assert.ok(sizes.length > 5 && sizes.every((size) => size >= 16));

  await page.getByRole("tab", { name: "Inside" }).click();
  await settle(page);
  assert.deepEqual(await outOfSight(page, [".scene", ".step.measure"]), []);
  await page.evaluate(() => scrollTo(0, 1e5));
  await playToGoal(page);
  await page.locator(".scene .badge").waitFor();
  assert.deepEqual(await outOfSight(page, [".scene"]), []);
});

test("it obeys the browser's font size, and forced colours", async (t) => {
  const page = await openStill(t, "/?lesson=drift", { forcedColors: "active", colorScheme: "dark" });
  const sizes = () => Promise.all([".task", ".help", ".eyebrow", ".button"].map(async (part) => parseFloat(await styleOf(page.locator(part), "fontSize"))));
  const usual = await sizes();
  const session = await page.context().newCDPSession(page);
  await session.send("Page.setFontSizes", { fontSizes: { standard: 24 } });
  await until(page, () => window.playground.shadowRoot.querySelector(".frame").style.getPropertyValue("--rem"));
  assert.deepEqual((await sizes()).map((size, index) => (size / usual[index]).toFixed(2)), usual.map(() => "1.50"));
  assert.ok(await page.evaluate(() => document.documentElement.scrollWidth <= innerWidth));

  const twins = await Promise.all([0, 1].map((twin) => styleOf(page.locator(`.readout.twin-${twin}`), "color")));
  assert.notEqual(twins[0], twins[1]);
  assert.match(await styleOf(page.getByRole("slider"), "backgroundImage"), /gradient/);
  const tabs = await Promise.all(["Inside", "Tour"].map((name) => styleOf(page.getByRole("tab", { name }), "outlineStyle")));
  assert.deepEqual(tabs, ["solid", "none"]);
  await assertAccessible(page);
});

test("it prints in light colours, with every chart drawn and no buttons", async (t) => {
  const page = await openStill(t, "/", { colorScheme: "dark" });
  await page.evaluate(() => {
    for (let count = 0; count < 20; count++) window.frame(100);
    addEventListener("beforeprint", () => {
      const charts = [...window.playground.shadowRoot.querySelectorAll(".chart canvas")];
      window.corners = charts.map((canvas) => canvas.getContext("2d").getImageData(0, 0, 1, 1).data.join());
    });
  });
  await page.pdf();
  assert.deepEqual(await page.evaluate(() => window.corners), Array(5).fill("255,255,255,255"));
  assert.equal(await page.locator(".frame").getAttribute("data-theme"), "dark");
  await page.emulateMedia({ media: "print" });
  assert.deepEqual([await page.locator(".transport").isVisible(), await page.locator(".scene").isVisible()], [false, true]);
});

test("shortcuts work on a Cyrillic keyboard, and a lost canvas is drawn again", async (t) => {
  const page = await openStill(t, "/?autoplay=0");
  const press = (key, code) => page.locator("body").dispatchEvent("keydown", { key, code });
  await press("з", "KeyP");
  await press("ю", "Period");
  assert.deepEqual([await eventsOf(page), await page.evaluate(() => window.playground.time)], [[{ at: 0, scale: { mass: 1.5 } }], 0.01]);
  await press("r", "KeyP");
  assert.deepEqual(await eventsOf(page), [], "on a Latin keyboard the letter counts, and not its place");

  await pressButton(page, "Robot arm");
  await settle(page);
  await until(page, () => (window.frame(100), window.framesWanted() === 0));
  const canvases = page.locator(".stage canvas");
  const pictures = () => canvases.evaluateAll((all) => all.map((canvas) => canvas.toDataURL()));
  const before = await pictures();
  await canvases.evaluateAll((all) => {
    for (const canvas of all) {
      canvas.getContext("2d")?.reset();
      canvas.getContext("bitmaprenderer")?.transferFromImageBitmap(null);
      canvas.dispatchEvent(new Event("contextrestored"));
    }
  });
  assert.ok((await pictures()).every((picture, index) => picture !== before[index]));
  await settle(page);
  assert.ok((await pictures()).every((picture, index) => picture === before[index]));
});
