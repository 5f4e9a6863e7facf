// Making a lesson with the form, and taking it to a course as a file or a SCORM package.
import assert from "node:assert/strict";
import { createHash } from "node:crypto";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { test } from "node:test";
import { pathToFileURL } from "node:url";
import { strFromU8, unzipSync } from "fflate";
import { assertAccessible, dist, open, root, untilTime, useBrowser } from "./harness.js";
import { control, downloadFrom, load, openStill, play, playToGoal, pressButton, takeOverFrames, until } from "./playground.js";
import { untilNotice } from "./visitor.js";

useBrowser();

const TITLE = "Wind & </script><b>rain</b> ü";

async function unzip(page, button) {
  const [download] = await Promise.all([page.waitForEvent("download"), button.click()]);
  const files = Object.entries(unzipSync(readFileSync(await download.path())));
  return Object.fromEntries(files.map(([name, bytes]) => [name, strFromU8(bytes)]));
}

/** A gradebook that runs on scorm-again. `launch` starts an attempt from what the last one left. */
async function openGradebook(t, files) {
  const site = {
    files: {
      "/scorm12.js": readFileSync(join(root, "node_modules/scorm-again/dist/scorm12.js")),
      "/course.html": `<!doctype html><meta charset="utf-8"><title>Course</title><script src="scorm12.js"></script><body>`,
      "/package/index.html": files["index.html"],
    },
  };
  const page = await open(t, "/course.html", { site, init: takeOverFrames });
  async function launch(saved = {}) {
    await page.evaluate((saved) => {
      window.API = new window.Scorm12API({ logLevel: 4 });
      window.API.loadFromJSON(saved);
      window.API.on("LMSFinish", () => (window.finished = true));
      window.finished = false;
      document.body.innerHTML = `<iframe src="package/index.html" width="1000" height="700"></iframe>`;
    }, saved);
    const frame = await (await page.waitForSelector("iframe")).contentFrame();
    await until(frame, () => window.playground && window.framesWanted() > 0);
    return frame;
  }
  const record = () => page.evaluate(() => window.API.renderCMIToJSONObject());
  async function leave() {
    await page.evaluate(() => (document.querySelector("iframe").src = "about:blank"));
    await until(page, () => window.finished);
    return record();
  }
  return { page, launch, record, leave };
}

const mark = ({ cmi: { core } }) => [core.lesson_status, core.score.raw];

test("a lesson made with the form previews, runs from one file, and completes in a gradebook", async (t) => {
  const page = await openStill(t);
  await load(page, { plant: "quadrotor", reference: "hover" });
  await (await control(page, "wind")).fill("7");
  await (await control(page, "scale.inertia")).fill("1.2");
  await play(page, 4);
  await page.getByRole("tab", { name: "Tour" }).click();
  await pressButton(page, "Make a lesson from this run");
  const form = page.getByRole("dialog");
  await pressButton(page, "Preview");
  await form.getByText("Fill in the marked field first.").waitFor();
  const words = { Title: TITLE, Question: "Who holds?", Task: "Blow.", "Blue twin’s name": "Learner", Choices: "Both\nLearner" };
  for (const [label, text] of Object.entries(words)) await form.getByLabel(label, { exact: true }).fill(text);
  await form.getByLabel("Ask for a guess").fill("Which stays put?");
  await form.getByLabel("Right choice").selectOption("Learner");
  await form.getByLabel("Label of “Wind: 7 m/s”").fill("Blow");
  await form.getByLabel("Use of “Inertia: 1.2 ×”").selectOption("On from the start");
  await form.getByRole("checkbox", { name: "Mass" }).check();
  await pressButton(page, "Add a condition");
  await form.getByLabel("Condition: value").last().fill("0.2");
  await pressButton(page, "Check the goal");
  await form.getByText(/^It works/).waitFor();
  await assertAccessible(page);

  await pressButton(page, "Preview");
  assert.equal(await page.locator(".lesson h2").textContent(), TITLE);
  assert.match(await page.locator(".goal").textContent(), /error of Frozen above [\d.]+ m and the error of Learner below 0.2 m for 2 s/);
  await pressButton(page, "Edit this lesson");
  const saver = (name) => form.getByRole("button", { name });
  const lesson = JSON.parse((await downloadFrom(page, saver("Lesson file"))).text);
  assert.deepEqual(
    [lesson.actions.map(({ label }) => label), lesson.controls, lesson.prediction.correct, lesson.scenario.events],
    [["Blow"], ["scale.mass"], 1, [{ at: 0, scale: { inertia: 1.2 } }]],
  );
  const [single, files] = [await downloadFrom(page, saver("One HTML file")), await unzip(page, saver("SCORM"))];
  const manifest = await page.evaluate((xml) => {
    const parsed = new DOMParser().parseFromString(xml, "text/xml");
    const [title, resource] = ["item > title", "resource"].map((part) => parsed.querySelector(part));
    return [parsed.querySelector("parsererror, schemaversion").textContent, title.textContent, resource.getAttribute("href")];
  }, files["imsmanifest.xml"]);
  assert.deepEqual(manifest, ["1.2", TITLE, "index.html"]);

  assert.match(single.text, /^<!-- THIRD-PARTY.txt$/m);

  const folder = mkdtempSync(join(tmpdir(), "koopman-"));
  t.after(() => rmSync(folder, { recursive: true }));
  writeFileSync(join(folder, single.name), single.text);
  await page.goto(pathToFileURL(join(folder, single.name)).href);
  assert.deepEqual([await page.locator(".lesson h2").textContent(), await page.title()], [TITLE, TITLE]);

  const gradebook = await openGradebook(t, files);
  const frame = await gradebook.launch();
  assert.deepEqual(mark(await gradebook.record()), ["incomplete", ""]);
  await pressButton(frame, "Blow");
  await playToGoal(frame);
  const saved = await gradebook.leave();
  assert.deepEqual(mark(saved), ["completed", "100"]);
  await untilNotice(await gradebook.launch(saved), "You have completed this already");
  assert.deepEqual(mark(await gradebook.leave()), ["completed", "100"]);
});

test("the tour's package scores each goal and resumes, and its file runs under one script hash", async (t) => {
  const source = await openStill(t, "/koopman-playground.html?autoplay=0&panels=tour");
  await source.getByText("a student can forge").waitFor();
  const files = await unzip(source, source.getByRole("button", { name: "SCORM" }));
  const count = await source.locator(".lessons li").count();

  const gradebook = await openGradebook(t, files);
  let frame = await gradebook.launch();
  await frame.locator(".buttons button").first().click();
  await playToGoal(frame);
  await frame.getByRole("tab", { name: "Tour" }).click();
  await frame.getByRole("button", { name: "A frozen model drifts" }).click();
  const saved = await gradebook.leave();
  assert.deepEqual([...mark(saved), saved.cmi.core.exit], ["incomplete", String(Math.round(100 / count)), "suspend"]);

  const ids = ["manifold", "swing", "lifting", "adaptation", "noise", "rescue", "bilinear", "limits", "rivals"];
  for (const [finished, ticks] of [[saved.cmi.suspend_data, 1], [ids.join(" "), count - 1]]) {
    frame = await gradebook.launch({ cmi: { ...saved.cmi, suspend_data: finished } });
    assert.equal(await frame.locator(".lesson h2").textContent(), "A frozen model drifts");
    await frame.getByRole("tab", { name: "Tour" }).click();
    assert.equal(await frame.locator(".lessons .done").count(), ticks);
    if (ticks === 1) await gradebook.leave();
  }
  await pressButton(frame, "Hang on a load");
  await playToGoal(frame);
  assert.deepEqual(mark(await gradebook.leave()), ["completed", "100"]);

  const hash = createHash("sha256").update(readFileSync(join(dist, "koopman-playground.js"))).digest("base64");
  const policy = `default-src 'none'; style-src 'unsafe-inline'; img-src data:; script-src 'sha256-${hash}' 'wasm-unsafe-eval'`;
  const strict = (body) => (request, response) => response.writeHead(200, { "content-security-policy": policy, "content-type": "text/html" }).end(body);
  const site = { files: { "/plain.html": strict(readFileSync(join(dist, "koopman-playground.html"))), "/alone.html": strict(files["index.html"]) } };
  const page = await open(t, "/plain.html", { site, allowErrors: /worker/ });
  await untilTime(page, 0.05);
  await page.goto(new URL("/alone.html", page.url()).href);
  await untilNotice(page, "No gradebook answered");
});
