// Things that a visitor does, for the tests of sharing, embedding and the Lab.
import { readFileSync } from "node:fs";
import { deflateSync } from "node:zlib";

export function press(frame, name) {
  return frame.getByRole("button", { name, exact: true }).click();
}

export function untilReady(frame) {
  return frame.getByRole("application", { name: "Scene" }).waitFor();
}

export function scenarioOf(frame) {
  return frame.evaluate(() => document.querySelector("koopman-playground").scenario);
}

export function untilPlant(frame, plant) {
  return frame.waitForFunction((name) => document.querySelector("koopman-playground").scenario?.plant === name, plant);
}

/** Waits for a notice that holds `text`. */
export function untilNotice(frame, text) {
  return frame.locator(".notice").filter({ hasText: text }).waitFor();
}

/** Presses "Step" `count` times. */
export function step(frame, count) {
  return frame.getByRole("button", { name: "Step 10 ms" }).evaluate((button, times) => {
    for (let i = 0; i < times; i++) button.click();
  }, count);
}

/** Clicks something that saves a file, and returns the file in the form that `upload` takes. */
export async function save(page, locator) {
  const [download] = await Promise.all([page.waitForEvent("download"), locator.click()]);
  return { name: download.suggestedFilename(), content: readFileSync(await download.path(), "utf8") };
}

export async function upload(page, button, ...files) {
  const [chooser] = await Promise.all([page.waitForEvent("filechooser"), press(page, button)]);
  await chooser.setFiles(files.map(({ name, content }) => ({ name, mimeType: "application/json", buffer: Buffer.from(content) })));
}

/** The fragment of a version 1 link, made without the product's code. */
export function fragment(json) {
  return `#koopman=1.${deflateSync(json).toString("base64url")}`;
}

/** A host page that holds `body`, and keeps the messages that it gets in `window.received`. */
export function hostPage(body) {
  return `<!doctype html><html lang="en"><meta charset="utf-8"><title>Course</title>
    <script>window.received = []; addEventListener("message", (event) => received.push(event.data));</script>${body}`;
}

export const LESSON = {
  version: 1,
  id: "my-lesson",
  title: "A teacher's lesson",
  question: "What does a load do?",
  task: "Watch.",
  goal: { text: "Let the frozen twin sag.", when: [{ twin: "second", measure: "error", above: 0.01 }], hold: 0.1 },
  scenario: { plant: "quadrotor", reference: "hover", scale: { mass: 1.6 } },
};
