// The tour, and a teacher's own lesson.
import assert from "node:assert/strict";
import { test } from "node:test";
import { useBrowser } from "./harness.js";
import { hostPage, openStill, play, pressButton, setSpeed, settle, until } from "./playground.js";

useBrowser();

const recordGoals = (page) =>
  page.evaluate(() => {
    window.goals = [];
    document.addEventListener("goal-reached", ({ detail }) => window.goals.push(detail.lesson));
  });

test("each lesson's goal is detected once its buttons are pressed, and not before", async (t) => {
  const page = await openStill(t);
  await recordGoals(page);
  await setSpeed(page, 10);
  await page.getByRole("tab", { name: "Tour" }).click();
  const count = await page.locator(".lessons li").count();
  assert.ok(count >= 6);
  await pressButton(page, "Take the tour");

  const answer = page.locator(".answer");
  for (let number = 1; number <= count; number++) {
    if (number > 1) await pressButton(page, "Next lesson");
    assert.equal(await page.locator(".eyebrow").textContent(), `Lesson ${number} of ${count}`);
    assert.match(await page.locator(".headline").textContent(), /\?$/);
    await settle(page);
    await play(page, 3);
    assert.equal(await answer.textContent(), "", `lesson ${number} waits for the student`);
    await page.locator(".lesson .row button").first().click();
    for (let tries = 0; tries < 15 && !(await answer.textContent()); tries++) await play(page, 2);
    assert.match(await answer.textContent(), /^Goal reached./, `lesson ${number}`);
  }
  assert.equal(new Set(await page.evaluate(() => window.goals)).size, count);
  assert.equal(await page.locator(".lessons .done").count(), count);

  await pressButton(page, "Leave the lesson");
  assert.ok(await page.locator(".lesson").isHidden());
});

test("a teacher's lesson loads from a file, shows markup as text, and starts afresh on reset", async (t) => {
  const markup = "<img src=x onerror=alert(1)>";
  const lesson = {
    version: 1,
    id: "heavy",
    ...Object.fromEntries(["title", "question", "text", "task", "answer"].map((field) => [field, markup])),
    controls: ["scale.mass"],
    goal: { text: markup, when: [{ twin: "second", measure: "x_z", below: -0.02 }] },
    scenario: { plant: "quadrotor", reference: "hover" },
  };
  const host = hostPage(`<koopman-playground src="lesson.json"></koopman-playground>`, {
    "/lesson.json": JSON.stringify(lesson),
  });
  const page = await openStill(t, "/host.html", host);
  await recordGoals(page);
  await page.locator(".lesson").getByRole("slider", { name: "Mass" }).fill("2");
  await play(page, 3);
  await until(page, () => window.goals.join() === "heavy");
  assert.equal(await page.getByText(markup).count(), 6);
  assert.equal(await page.locator("img").count(), 0);

  await pressButton(page, "Reset");
  assert.equal(await page.locator(".answer").textContent(), "");
});
