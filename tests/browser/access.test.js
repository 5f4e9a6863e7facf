// The page for people who use a screen reader, a keyboard or less motion.
import assert from "node:assert/strict";
import { test } from "node:test";
import { assertAccessible, useBrowser } from "./harness.js";
import { load, openStill, play, pressButton, settle, timeOf } from "./playground.js";

useBrowser();

for (const colorScheme of ["light", "dark"]) {
  test(`axe finds no violation in the ${colorScheme} theme`, async (t) => {
    const page = await openStill(t, "/?autoplay=0", { colorScheme });
    assert.equal(await page.locator(".frame").getAttribute("data-theme"), colorScheme);
    await page.locator("details").evaluateAll((folds) => folds.forEach((fold) => (fold.open = true)));
    await load(page, { plant: "nothing" });
    await assertAccessible(page);

    await page.getByRole("tab", { name: "Inside" }).press("ArrowRight");
    await page.locator(".lessons button").last().press("Enter");
    await assertAccessible(page);

    await page.setViewportSize({ width: 500, height: 300 });
    await settle(page);
    await assertAccessible(page);
    await pressButton(page, "More controls");
    await assertAccessible(page);
  });
}

test("with reduced motion the page starts paused", async (t) => {
  const page = await openStill(t, "/", { reducedMotion: "reduce" });
  await page.evaluate(() => [50, 50].forEach(window.frame));
  assert.equal(await timeOf(page), 0);
  await pressButton(page, "Start");
  await page.evaluate(() => [50, 50].forEach(window.frame));
  assert.ok((await timeOf(page)) > 0);
});

test("a screen reader gets a short summary, and not on every frame", async (t) => {
  const page = await openStill(t);
  const summaries = await page.evaluate(() => {
    const region = window.playground.shadowRoot.querySelector(".summary[role=status]");
    return [...new Set(Array.from({ length: 80 }, () => (window.frame(100), region.textContent)))].filter(Boolean);
  });
  assert.equal(summaries.length, 1);
  assert.match(
    summaries[0],
    /^Quadrotor at \d s\. Adaptive is [\d.]+ cm off target\. Frozen is [\d.]+ c?m off target\.$/,
  );
  await play(page, 1);
  assert.notEqual(await page.locator(".summary").textContent(), summaries[0], "pausing reads it out");
});
