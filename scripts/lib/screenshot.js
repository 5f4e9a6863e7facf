// Takes the README's picture of the built page.
import { join } from "node:path";
import { launch, root, serve } from "../../tests/browser/harness.js";
import { play, settle, takeOverFrames, until } from "../../tests/browser/playground.js";

const SECONDS = 12.6;

const [browser, site] = [await launch(), await serve()];
const page = await browser.newPage({ viewport: { width: 1360, height: 850 }, deviceScaleFactor: 2 });
await page.addInitScript(takeOverFrames);
await page.goto(site.origin);
await until(page, () => window.playground);
await settle(page);
await play(page, SECONDS);
await page.evaluate(() => window.playground.play());
await settle(page);
await page.screenshot({ path: join(root, "docs", "screenshot.png") });
await browser.close();
site.close();
