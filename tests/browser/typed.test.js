// Typing a plant, training it, disturbing it and sharing it.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { assertAccessible, root, useBrowser } from "./harness.js";
import {
  COLOURS,
  control,
  downloadFrom,
  errorsOf,
  eventsOf,
  findColour,
  hostPage,
  load,
  openStill,
  play,
  playToGoal,
  pressButton,
  scenarioOf,
  settle,
  stateOf,
  timeOf,
  until,
} from "./playground.js";

useBrowser();

const BELT = readFileSync(join(root, "tests/samples/plant-v1.plant"), "utf8");
/** Its design takes several seconds, which leaves time to cancel. */
const SLOW = `${readFileSync(join(root, "gallery/cart_pole.plant"), "utf8")}step 0.001\nseconds 20`;

const source = (page) => page.getByRole("textbox", { name: "Equations" });

async function untilRunning(page, equations) {
  await until(page, (text) => window.playground.scenario.equations?.includes(text), equations);
  await settle(page);
}

async function openBelt(t, options) {
  const page = await openStill(t, "/", options);
  await load(page, { plant: "belt", equations: BELT });
  await untilRunning(page, BELT);
  return page;
}

test("equations are typeset and checked as they are typed, and one button runs both twins", async (t) => {
  const page = await openStill(t);
  await pressButton(page, "Your own");
  await source(page).fill(BELT.replace("4 * speed", "4speed"));
  await page.getByRole("button", { name: "Line 9, column 20" }).click();
  assert.equal(
    await source(page).evaluate(({ value, selectionStart }) => value.slice(selectionStart - 1, selectionStart + 5)),
    "4speed",
  );
  assert.equal(await page.locator("dialog mfrac").count(), 1);
  await assertAccessible(page);

  await source(page).fill(BELT);
  await page.getByText("2 states, 1 input and 2 parameters").waitFor();
  await pressButton(page, "Cart-pole");
  await pressButton(page, "Yours");
  assert.equal((await downloadFrom(page, page.getByRole("button", { name: "Save file" }))).text, BELT);
  await pressButton(page, "Train and run");
  await untilRunning(page, BELT);
  assert.equal(await page.locator("dialog").count(), 0);
  assert.match(await page.locator(".system").textContent(), /A mass on a belt.*horizon\d+ steps/);

  await (await control(page, "scale.mass")).fill("0.4");
  assert.equal((await eventsOf(page))[0].scale.mass, 2.5);
  await play(page, 12);
  const [adaptive, frozen] = await errorsOf(page);
  assert.ok(adaptive < frozen / 2, `${adaptive} against ${frozen}`);
  await assertAccessible(page);
});

test("a dragged run is replayed exactly from its link, on a page that has trained nothing", async (t) => {
  const page = await openBelt(t, { permissions: ["clipboard-read", "clipboard-write"] });
  await play(page, 0.4);
  const [undisturbed] = await stateOf(page);
  await page.evaluate(() => window.playground.reset());
  await settle(page);
  const dot = await findColour(page.locator(".scene canvas"), COLOURS.first);
  await page.mouse.move(dot.x, dot.y);
  await page.mouse.down();
  await page.mouse.move(dot.x - 150, dot.y + 20);
  await play(page, 0.4);
  await page.mouse.up();
  assert.ok((await stateOf(page))[0][1] < undisturbed[1] - 0.05);
  await play(page, 1);

  await pressButton(page, "Copy link");
  const { hash } = new URL(await page.evaluate(() => navigator.clipboard.readText()));
  const other = await openStill(t, `/?autoplay=0${hash}`);
  await untilRunning(other, BELT);
  for (let step = Math.round((await timeOf(page)) / 0.02); step > 0; step--) await other.keyboard.press(".");
  assert.deepEqual(await stateOf(other), await stateOf(page));
});

test("training can be cancelled, in the editor and over the scene, and nothing is lost", async (t) => {
  const page = await openStill(t);
  await pressButton(page, "Your own");
  await source(page).fill(SLOW);
  await pressButton(page, "Train and run");
  await page.getByText("Choosing horizon and weights").waitFor();
  await page.locator("dialog").getByRole("button", { name: "Cancel" }).click();
  await page.getByText("Cancelled.").waitFor();
  await page.reload();
  await pressButton(page, "Your own");
  assert.equal(await source(page).inputValue(), SLOW);
  await pressButton(page, "Close");

  await load(page, { plant: "slow", equations: SLOW });
  await pressButton(page, "Cancel");
  await play(page, 0.2);
  assert.equal((await scenarioOf(page)).plant, "quadrotor");
  assert.ok((await timeOf(page)) > 0.1);
});

test("a reference out of reach is explained in the editor, and a file's text stays text", async (t) => {
  const page = await openStill(t);
  const text = "# <img src=x>\nx' = u - x\nx in [0, 10] <b>m</b>\nu in [-1, 1]\ntrack x = 5\nseconds 4";
  const [chooser] = await Promise.all([page.waitForEvent("filechooser"), pressButton(page, "Open file")]);
  await chooser.setFiles({
    name: "weak.plant",
    mimeType: "text/plain",
    buffer: Buffer.from(`\ufeff${text}`, "utf16le"),
  });
  await pressButton(page, "Train and run");
  await page.getByText(/line 5, column 7: the inputs cannot reach this reference/).waitFor();
  await source(page).fill(text.replace("[-1, 1]", "[-9, 9]"));
  await pressButton(page, "Train and run");
  await untilRunning(page, "[-9, 9]");
  await play(page, 0.5);
  assert.equal(await page.locator(".system h2").textContent(), "<img src=x>");
  assert.equal(await page.locator("koopman-playground img, koopman-playground b").count(), 0);
});

test("another model is trained when it is chosen, and a rival runs beside it", async (t) => {
  const page = await openBelt(t);
  await (await control(page, "form")).selectOption("Bilinear");
  await until(page, () => window.playground.scenario.form === "bilinear");
  await (await control(page, "twin_controller")).selectOption({ index: 2 });
  await play(page, 5);
  assert.deepEqual(await page.locator(".readout dt").allTextContents(), ["Koopman", "NMPC"]);
  assert.ok((await errorsOf(page)).every((error) => error < 0.01));
});

test("an embedded gallery plant trains where workers are forbidden", async (t) => {
  const policy = `<meta http-equiv="content-security-policy" content="worker-src 'none'">`;
  const host = hostPage(`<koopman-playground plant="maglev"></koopman-playground>`);
  host.site.files["/host.html"] = host.site.files["/host.html"].replace("<title>", `${policy}<title>`);
  const page = await openStill(t, "/host.html", { ...host, allowErrors: /worker/i });
  await untilRunning(page, "Magnetic levitation");
  await play(page, 0.8);
  assert.match(await page.locator(".clock").textContent(), /^0\.8\d\d s/);
  const [[gap]] = await stateOf(page);
  assert.ok(Math.abs(gap - 0.014 - 0.004 * Math.sin(6 * (await timeOf(page)))) < 1e-4);
});

test("a lesson on typed equations reaches its goal, and leaving it keeps the plant", async (t) => {
  const lesson = {
    version: 2,
    id: "belt",
    title: "Belt",
    question: "Who copes with a load?",
    task: "Add one.",
    actions: [{ label: "Load", event: { scale: { mass: 3 } } }],
    goal: {
      text: "Part them.",
      when: [
        { twin: "second", measure: "error_ratio", above: 3 },
        { twin: "second", measure: "error", above: 0.002 },
      ],
    },
    answer: "The adaptive one.",
    scenario: { plant: "belt", equations: BELT },
  };
  const page = await openStill(t);
  await page.evaluate((text) => window.playground.setAttribute("lesson", text), JSON.stringify(lesson));
  await pressButton(page, "Load");
  await settle(page);
  assert.match(await playToGoal(page), /The adaptive one/);
  await pressButton(page, "Leave the lesson");
  assert.equal((await scenarioOf(page)).equations, BELT);
});
