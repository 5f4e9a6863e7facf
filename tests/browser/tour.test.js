// The tour, and a teacher's own lesson.
import assert from "node:assert/strict";
import { test } from "node:test";
import { assertAccessible, useBrowser } from "./harness.js";
import { COLOURS, errorsOf, eventsOf, findColour, hostPage, openStill, outOfSight } from "./playground.js";
import { play, playToGoal, pressButton, setSpeed, settle, until } from "./playground.js";
import { LESSON, untilNotice, upload } from "./visitor.js";

useBrowser();

const recordGoals = (page) =>
  page.evaluate(() => {
    window.goals = [];
    document.addEventListener("goal-reached", ({ detail }) => window.goals.push(detail.lesson));
  });

const SMALL = [
  { width: 500, height: 300 },
  { width: 375, height: 740 },
];

async function assertShownOnSmallScreens(page, selectors, message) {
  for (const size of SMALL) {
    await page.setViewportSize(size);
    await settle(page);
    assert.deepEqual(await outOfSight(page, selectors), [], `${message} at ${size.width} × ${size.height}`);
    const boxes = await page.locator(".readout, .turning input").evaluateAll((all) => all.map((one) => one.getBoundingClientRect()));
    const collide = (a, b) => a !== b && a.left < b.right && b.left < a.right && a.top < b.bottom && b.top < a.bottom;
    assert.ok(!boxes.some((a) => boxes.some((b) => collide(a, b))), `${message}: labels collide`);
  }
}

test("each lesson asks for a guess, keeps its names, fits a small screen and ends at its goal", async (t) => {
  const page = await openStill(t, "/", { viewport: SMALL[1] });
  await recordGoals(page);
  await setSpeed(page, 10);
  await page.getByRole("tab", { name: "Tour" }).click();
  const count = await page.locator(".lessons li").count();
  assert.ok(count >= 10);
  await pressButton(page, "Take the tour");

  const names = () => page.locator(".scene > .readouts dt").allTextContents();
  const shown = [".scene", ".lesson .task", ".buttons button"];
  for (let number = 1; number <= count; number++) {
    if (number > 1) await pressButton(page, "Next lesson");
    const lesson = `lesson ${number}`;
    assert.equal(await page.locator(".eyebrow").textContent(), `Lesson ${number} of ${count}`);
    assert.match(await page.locator(".headline").textContent(), /\?$/);
    await assertShownOnSmallScreens(page, [...shown, ".prediction"], lesson);
    await play(page, 3);
    assert.equal(await page.locator(".answer").textContent(), "", `${lesson} waits for the student`);
    const before = await names();
    await page.locator(".choices button").first().click();
    await page.locator(".buttons button").first().click();
    assert.match(await playToGoal(page), /^Goal reachedYou guessed “.+”(, and you were right|\. The answer is)/, lesson);
    await assertShownOnSmallScreens(page, [...shown, ".reached"], `${lesson}, solved`);
    assert.deepEqual(await names(), before, lesson);
    if (before.includes("Plain")) assert.equal(before[0], "Lifted");
    if ((await page.locator(".scene > .readouts p").first().textContent()).includes("limit")) {
      const [obeying, sinking] = await errorsOf(page);
      assert.ok(obeying < 0.05 && sinking > 0.1, "the twin that obeys the floor has the smaller figure");
    }
  }
  assert.equal(new Set(await page.evaluate(() => window.goals)).size, count);
  assert.equal(await page.locator(".lessons .done").count(), count);

  await pressButton(page, "Finish the tour");
  await page.getByText(`You reached all ${count} goals.`).waitFor();
  await assertAccessible(page);
  await pressButton(page, "Play freely");
  assert.ok(await page.locator(".lesson").isHidden());
});

test("one more coordinate makes the slow manifold exact, and a learned ψ brings the pendulum close", async (t) => {
  const page = await openStill(t, "/?lesson=manifold", { reducedMotion: "reduce" });
  const canvas = page.locator(".idea canvas");
  const picture = () => settle(page).then(() => canvas.evaluate((canvas) => canvas.toDataURL()));
  const miss = async () => Number(await page.locator(".idea dd").textContent());
  const flip = () => page.locator(".buttons button").first().click();
  async function drag(from, right, down) {
    await page.mouse.move(from.x, from.y);
    await page.mouse.down();
    await page.mouse.move(from.x + right, from.y + down);
    await page.mouse.up();
    await settle(page);
  }
  // The start's label is all that is drawn in ink, and its handle is just above.
  const dragStart = async (right, down) => {
    const { x, y } = await findColour(canvas, COLOURS.ink);
    await drag({ x, y: y - 26 }, right, down);
  };
  async function misses(moves) {
    const found = [];
    for (const move of moves) {
      await dragStart(...move);
      const plain = await miss();
      await flip();
      found.push([plain, await miss()]);
      await flip();
      await settle(page);
    }
    return found;
  }

  const exact = await misses([[0, 0], [-40, -30], [-190, -110]]);
  assert.ok(exact.every(([plain, lifted]) => plain > 0.05 && lifted === 0), String(exact));
  assert.equal(new Set(exact.map(([plain]) => plain)).size, 3, "dragging moves the start");

  const [before, unturned, { x, y }] = [await miss(), await picture(), await canvas.boundingBox()];
  await drag({ x: x + 30, y: y + 200 }, 80, 0);
  assert.ok((await picture()) !== unturned && (await miss()) === before, "dragging elsewhere only turns the view");
  for (let press = 0; press < 4; press++) await canvas.press("ArrowRight");
  assert.notEqual(await miss(), before);
  await flip();
  assert.match(await page.locator(".laws").textContent(), /0\.2x3/);
  await assertAccessible(page);

  await pressButton(page, "Next lesson");
  assert.match(await page.locator(".idea .readouts").textContent(), /Learning ψ: \d+ %/);
  await until(page, () => (window.frame(0), !window.playground.shadowRoot.textContent.includes("Learning ψ:")));
  const close = await misses([[0, 0], [-70, -20], [-60, -60], [-200, 0], [-150, 40]]);
  const total = (side) => close.reduce((sum, pair) => sum + pair[side], 0);
  assert.ok(total(1) > 0 && total(1) < 0.4 * total(0), JSON.stringify(close));
});

test("a copied link, a reload and Back all keep the lesson", async (t) => {
  const page = await openStill(t, "/?autoplay=0", { permissions: ["clipboard-read", "clipboard-write"] });
  const untilLesson = (title) => page.locator(".lesson").getByRole("heading", { name: title }).waitFor();
  async function copyLink() {
    await pressButton(page, "Copy link");
    await untilNotice(page, "Link copied");
    return page.evaluate(() => navigator.clipboard.readText());
  }
  await page.getByRole("tab", { name: "Tour" }).click();
  await page.getByRole("button", { name: "A frozen model drifts" }).click();
  await pressButton(page, "Hang on a load");
  await playToGoal(page);
  const builtIn = await copyLink();
  await upload(page, "Open file", { name: "mine.json", content: JSON.stringify(LESSON) });
  await untilLesson(LESSON.title);
  const own = await copyLink();

  await page.reload();
  await untilLesson(LESSON.title);
  await page.getByRole("tab", { name: "Tour" }).click();
  assert.equal(await page.locator(".lessons .done").count(), 1);
  await pressButton(page, "Leave the lesson");
  for (const title of [LESSON.title, "A frozen model drifts"]) {
    await page.goBack();
    await untilLesson(title);
  }
  assert.match(page.url(), /lesson=drift/);
  await page.goBack();
  await page.locator(".lesson").waitFor({ state: "hidden" });

  await page.goto(own);
  await untilLesson(LESSON.title);
  await page.goto(builtIn);
  await untilLesson("A frozen model drifts");
  assert.deepEqual(await eventsOf(page), [{ at: 0, scale: { mass: 1.6 } }]);
  await pressButton(page, "Reset");
  assert.deepEqual(await eventsOf(page), []);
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
