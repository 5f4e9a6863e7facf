// WebKit, Safari's engine, through its own WebDriver on a virtual screen.
import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { test } from "node:test";
import { setTimeout as pause } from "node:timers/promises";
import { PATIENCE_MS, findProgram, serve } from "./harness.js";

async function eventually(attempt) {
  for (const end = Date.now() + PATIENCE_MS; Date.now() < end; await pause(100)) {
    const result = await attempt();
    if (result) return result;
  }
  assert.fail(`never came true: ${attempt}`);
}

/** Starts a browser for the test `t`, and returns a function that sends it a WebDriver command. */
async function startWebKit(t) {
  const home = mkdtempSync(join(tmpdir(), "koopman-webkit-"));
  const screen = spawn(findProgram("XVFB", ["Xvfb"]), ["-displayfd", "1", "-screen", "0", "1280x900x24", "-nolisten", "tcp"]);
  const [display] = await once(screen.stdout, "data");
  // The driver cannot pick a port itself, so it takes one that was free a moment ago.
  const { origin, close } = await serve();
  close();
  const env = { ...process.env, HOME: home, DISPLAY: `:${parseInt(display)}`, WEBKIT_DISABLE_COMPOSITING_MODE: "1" };
  const flags = [`--port=${new URL(origin).port}`, "--host=127.0.0.1"];
  const driver = spawn(findProgram("WEBKIT_DRIVER", ["WebKitWebDriver"]), flags, { env, stdio: "ignore" });
  let session = "";
  async function send(path, body, method = "POST") {
    const response = await fetch(`${origin}/session${session}${path}`, { method, body: JSON.stringify(body) });
    const { value } = await response.json();
    assert.ok(response.ok, JSON.stringify(value));
    return value;
  }
  t.after(async () => {
    await send("", undefined, "DELETE").catch(() => {});
    for (const program of [driver, screen]) if (program.kill()) await once(program, "exit");
    rmSync(home, { recursive: true, maxRetries: 10 });
  });
  await eventually(() => fetch(`${origin}/status`).catch(() => false));
  session = `/${(await send("", { capabilities: {} })).sessionId}`;
  return send;
}

test("WebKit runs a lesson, draws the figure and copies a link", { timeout: 3 * PATIENCE_MS }, async (t) => {
  const [send, site] = [await startWebKit(t), await serve()];
  t.after(site.close);
  const run = (body) => {
    const start = `const element = document.querySelector("koopman-playground");
      const find = (selector) => element.shadowRoot?.querySelector(selector);`;
    return send("/execute/sync", { script: `${start} return ${body}`, args: [] });
  };
  async function click(selector) {
    const [id] = Object.values(await eventually(() => run(`find('${selector}')`)));
    await send(`/element/${id}/click`, {});
  }
  const colours = (selector) => {
    const pixels = `find("${selector}").getContext("2d").getImageData(0, 0, 600, 400).data`;
    return run(`new Set(new Uint32Array(${pixels}.buffer)).size`);
  };

  await send("/url", { url: `${site.origin}/?lesson=manifold` });
  await click(".buttons button");
  await eventually(() => run(`find(".answer").textContent`));
  assert.ok((await colours(".idea canvas")) > 50);

  await send("/url", { url: `${site.origin}/?lesson=drift` });
  await eventually(() => run("element.time > 0.2"));
  assert.ok((await colours(".scene canvas")) > 50);
  await click("[data-part=share]");
  assert.match(await eventually(() => run(`find(".notice, dialog")?.textContent`)), /^Link copied/);
});
