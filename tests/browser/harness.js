// What every browser test needs: dist/ on a loopback server, and pages that notice their own errors.
import assert from "node:assert/strict";
import { existsSync, mkdirSync, readFileSync } from "node:fs";
import { createServer } from "node:http";
import { delimiter, extname, join } from "node:path";
import { after } from "node:test";
import { fileURLToPath } from "node:url";
import axe from "axe-core";
import { chromium } from "playwright-core";

export const root = fileURLToPath(new URL("../..", import.meta.url));
export const dist = join(root, "dist");

/** Tests wait on conditions; this only bounds the wait on a busy machine. */
export const PATIENCE_MS = 120_000;

const TYPES = { ".html": "text/html; charset=utf-8", ".js": "text/javascript", ".json": "application/json" };

/** The program named by an environment variable, or else the first of `names` on PATH. */
export function findProgram(variable, names) {
  const candidates = names.flatMap((name) => process.env.PATH.split(delimiter).map((dir) => join(dir, name)));
  const found = process.env[variable] ?? candidates.find((path) => existsSync(path));
  assert.ok(found, `${names[0]} is not on PATH: run scripts/setup or set ${variable}`);
  return found;
}

export function launch() {
  return chromium.launch({
    executablePath: findProgram("CHROMIUM", ["chromium", "chromium-browser", "google-chrome"]),
    chromiumSandbox: process.getuid?.() !== 0,
    args: ["--disable-background-networking", "--disable-component-update", "--disable-quic", "--disable-gpu"],
  });
}

/**
 * Serves `folder` under `prefix`, and `files` (path to text, or to a request handler) beside it.
 * `types` maps extensions to content types; the rest is application/octet-stream.
 */
export async function serve({ folder = dist, prefix = "/", files = {}, types = TYPES } = {}) {
  const server = createServer((request, response) => {
    const path = new URL(request.url, "http://localhost").pathname.replace(/\/$/, "/index.html");
    if (typeof files[path] === "function") return files[path](request, response);
    const file = join(folder, path.slice(prefix.length));
    const body = files[path] ?? (path.startsWith(prefix) && existsSync(file) ? readFileSync(file) : undefined);
    const status = body !== undefined ? 200 : path === "/favicon.ico" ? 204 : 404;
    response.writeHead(status, { "content-type": types[extname(path)] ?? "application/octet-stream" });
    response.end(body);
  });
  await new Promise((resolve) => server.listen(0, "127.0.0.1", resolve));
  const close = () => server.close().closeAllConnections();
  return { origin: `http://127.0.0.1:${server.address().port}`, close };
}

let browser;

/** Call once in each test file that uses `open`. The file's tests then share one browser. */
export function useBrowser() {
  after(async () => (await browser)?.close());
}

/**
 * Opens `path` (or a whole URL) for the test `t`, which then fails if the page logs an error or asks
 * another origin for anything. `init` runs before the page's scripts, `site` goes to `serve`,
 * `allowErrors` matches errors that are expected, and other options go to Playwright's `newContext`.
 */
export async function open(t, path = "/", { init, site, allowErrors, ...options } = {}) {
  const { origin, close } = await serve(site);
  browser ??= launch();
  const context = await (await browser).newContext({ viewport: { width: 1280, height: 800 }, ...options });
  context.setDefaultTimeout(PATIENCE_MS);
  const errors = [];
  context.on("console", (message) => message.type() === "error" && errors.push(message.text()));
  context.on("weberror", (failure) => errors.push(String(failure.error().stack || failure.error())));
  context.on("request", (request) => {
    const url = request.url();
    if (/^https?:/.test(url) && new URL(url).origin !== origin) errors.push(`request to ${url}`);
  });
  t.after(async () => {
    await context.close();
    close();
    assert.deepEqual(
      errors.filter((error) => !allowErrors?.test(error)),
      [],
    );
  });
  if (init) await context.addInitScript(init);
  const page = await context.newPage();
  await page.goto(new URL(path, origin).href);
  return page;
}

/** Waits until the first playground of a page or frame has simulated `seconds`. */
export function untilTime(frame, seconds) {
  return frame.waitForFunction((time) => document.querySelector("koopman-playground")?.time >= time, seconds);
}

/** Fails if axe-core finds an accessibility violation. */
export async function assertAccessible(frame) {
  await frame.evaluate(axe.source);
  const { violations } = await frame.evaluate(() => window.axe.run({ resultTypes: ["violations"] }));
  const found = violations.flatMap(({ id, nodes }) => nodes.map((node) => `${id}: ${node.html} ${node.failureSummary}`));
  assert.deepEqual(found, []);
}

/** Saves a picture of a page or locator as target/screenshots/NAME.png, and returns its path. */
export async function screenshot(subject, name, options = {}) {
  const folder = join(root, "target", "screenshots");
  mkdirSync(folder, { recursive: true });
  const path = join(folder, `${name}.png`);
  await subject.screenshot({ path, ...options });
  return path;
}
