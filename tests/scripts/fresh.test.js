// The README's first command, and the set-up behind it. These run the real scripts, and so rebuild dist/.
import assert from "node:assert/strict";
import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { copyFileSync, existsSync, mkdtempSync, readFileSync, rmSync } from "node:fs";
import { createServer } from "node:net";
import { homedir, tmpdir } from "node:os";
import { join } from "node:path";
import { test } from "node:test";
import { setTimeout } from "node:timers/promises";
import { dist, root } from "../browser/harness.js";

/** Long enough to install the tools and compile the page on a busy machine. */
const timeout = 3_600_000;

function scratch(t) {
  const folder = mkdtempSync(join(tmpdir(), "koopman-fresh-"));
  t.after(() => rmSync(folder, { recursive: true, maxRetries: 5 }));
  return folder;
}

async function freePort() {
  const server = createServer().listen(0, "127.0.0.1");
  await once(server, "listening");
  const { port } = server.address();
  await once(server.close(), "close");
  return port;
}

/** Runs scripts/serve until it answers or exits. */
async function serve(t, variables = {}) {
  const port = await freePort();
  const options = { cwd: root, env: { ...process.env, ...variables }, detached: true };
  let status;
  t.after(() => status === undefined && process.kill(-child.pid));
  const child = spawn("scripts/serve", ["--port", port], options);
  child.on("close", (code) => (status = code));
  let log = "";
  for (const stream of [child.stdout, child.stderr]) stream.on("data", (text) => (log += text));
  const get = (path) => fetch(`http://127.0.0.1:${port}/${path}`).then((response) => response.text());
  while (status === undefined && (await get("").catch(() => undefined)) === undefined) {
    await setTimeout(200, undefined, { signal: t.signal });
  }
  return { status, log, get };
}

test("set-up alone fills an empty cargo cache with all that a build needs", { timeout }, (t) => {
  const [usual, empty] = [process.env.CARGO_HOME ?? join(homedir(), ".cargo"), scratch(t)];
  // The settings may say how to reach the registry.
  for (const name of ["config", "config.toml"].filter((name) => existsSync(join(usual, name)))) {
    copyFileSync(join(usual, name), join(empty, name));
  }
  const run = (program, ...args) =>
    spawnSync(program, args, { cwd: root, env: { ...process.env, CARGO_HOME: empty }, encoding: "utf8", maxBuffer: Infinity });
  // Trunk starts with this, which opens every crate that any build could use. Compiling them again would prove no more.
  const readCrates = () => run("cargo", "metadata", "--frozen", "--all-features", "--format-version", "1");

  assert.notEqual(readCrates().status, 0);
  for (const { status, stderr } of [run("scripts/setup", "--build"), readCrates()]) assert.equal(status, 0, stderr);
});

test("a first build that fails ends scripts/serve with its error", { timeout }, async (t) => {
  const { status, log } = await serve(t, { CARGO_PROFILE_PAGE_OPT_LEVEL: "broken" });
  assert.ok(status > 0, log);
  assert.match(log, /broken/);
  assert.doesNotMatch(log, /listening/);
});

test("scripts/serve serves the page", { timeout }, async (t) => {
  const { status, log, get } = await serve(t);
  assert.equal(status, undefined, log);
  assert.match(await get(""), /<koopman-playground fill>/);
  const script = "koopman-playground.js";
  assert.ok((await get(script)) === readFileSync(join(dist, script), "utf8"), "it serves another script than it built");
  assert.doesNotMatch(readFileSync(join(dist, "index.html"), "utf8"), /WebSocket/, "dist/ is no longer fit to publish");
});
