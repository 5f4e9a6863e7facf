// How long the page takes from "Train and run" to running twins, for each plant of the gallery and each file named.
//   node benches/design.js [FILE.plant…]      after scripts/build
import { readFileSync, readdirSync } from "node:fs";
import { basename, join } from "node:path";
import { launch, root, serve, untilTime } from "../tests/browser/harness.js";

const files = [
  ...readdirSync(join(root, "gallery")).map((name) => join(root, "gallery", name)),
  ...process.argv.slice(2),
];
const [browser, site] = [await launch(), await serve()];

/** Runs in the page: presses the button, and times the wait and the longest gap between frames in it. */
async function train() {
  const playground = document.querySelector("koopman-playground");
  const started = performance.now();
  playground.shadowRoot.querySelector("dialog .primary").click();
  let [last, longest] = [started, 0];
  while (playground.shadowRoot.querySelector("dialog") || playground.time === 0) {
    await new Promise(requestAnimationFrame);
    [last, longest] = [performance.now(), Math.max(longest, performance.now() - last)];
  }
  return [(last - started) / 1000, longest];
}

console.log("| plant | seconds | longest frame, ms |\n|---|--:|--:|");
for (const file of files) {
  const page = await browser.newPage({ viewport: { width: 1440, height: 900 } });
  await page.goto(site.origin);
  await untilTime(page, 1);
  await page.getByRole("button", { name: "Your own" }).click();
  await page.getByRole("textbox", { name: "Equations" }).fill(readFileSync(file, "utf8"));
  const [seconds, longest] = await page.evaluate(train);
  console.log(`| ${basename(file, ".plant")} | ${seconds.toFixed(1)} | ${longest.toFixed(0)} |`);
  await page.close();
}
await browser.close();
site.close();
