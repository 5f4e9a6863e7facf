// Playwright cannot drive a stock Firefox, so a page runs the check itself and posts what it saw.
import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { json } from "node:stream/consumers";
import { test } from "node:test";
import { PATIENCE_MS, findProgram, open, serve, useBrowser } from "./harness.js";

useBrowser();

/** Runs in the page: plays each plant, saves its trace, and trains a model in the Lab. */
async function smoke() {
  const errors = [];
  addEventListener("error", (event) => errors.push(event.message));
  addEventListener("unhandledrejection", (event) => errors.push(String(event.reason)));
  const element = document.body.appendChild(document.createElement("koopman-playground"));
  const until = async (condition) => {
    while (!condition() && errors.length === 0) await new Promise((resolve) => setTimeout(resolve, 20));
  };
  const find = (selector, text) => [...element.shadowRoot.querySelectorAll(selector)].find((node) => node.textContent.includes(text));
  const saved = [];
  HTMLAnchorElement.prototype.click = function () {
    saved.push(fetch(this.href).then((response) => response.text()));
  };
  const save = async (label) => {
    const count = saved.length;
    find("button", label).click();
    await until(() => saved.length > count);
    return saved[count];
  };

  await until(() => element.time > 0.1);
  element.pause();
  const canvas = element.shadowRoot.querySelector("canvas");
  const pixels = canvas.getContext("2d").getImageData(0, 0, canvas.width, canvas.height).data;
  const painted = new Set(new Uint32Array(pixels.buffer)).size > 50;

  const traces = [];
  for (const plant of ["quadrotor", "arm", "pendulum"]) {
    element.scenario = { plant, snr_db: 35, events: [{ at: 1, scale: { mass: 1.3 } }] };
    const step = element.shadowRoot.querySelector('[aria-label="Step 10 ms"]');
    for (let i = 0; i < 200; i++) step.click();
    traces.push(await save("Adaptive trace"));
  }

  find("[role=tab]", "Lab").click();
  find(".field", "Trajectories").querySelector("input").value = 4;
  find(".field", "Epochs").querySelector("input").value = 2;
  find("button", "Train").click();
  await until(() => !find("button", "Download model").disabled);
  return { errors, painted, traces, model: await save("Download model") };
}

const PAGE = `<!doctype html><meta charset="utf-8"><body><script src="koopman-playground.js"></script><script>
  (${smoke})()
    .catch((error) => ({ errors: [String(error)] }))
    .then((result) => fetch("/result", { method: "POST", body: JSON.stringify(result) }));
</script>`;

/** The test's page, and a promise of what it posts. */
function smokeSite() {
  const files = { "/smoke.html": PAGE };
  const result = new Promise((resolve) => {
    files["/result"] = (request, response) => resolve(json(request).finally(() => response.end()));
  });
  return { files, result };
}

/** Firefox calls home at every start. With the test's own server as its proxy, nothing leaves the machine. */
function offlinePreferences(origin) {
  const { hostname, port } = new URL(origin);
  const preferences = {
    "network.proxy.type": 1,
    "network.proxy.http": hostname,
    "network.proxy.http_port": Number(port),
    "network.proxy.ssl": hostname,
    "network.proxy.ssl_port": Number(port),
    "network.proxy.allow_bypass": false,
    "network.proxy.failover_direct": false,
    "network.dns.disabled": true,
    "network.trr.mode": 5,
    "network.captive-portal-service.enabled": false,
    "network.connectivity-service.enabled": false,
    "datareporting.policy.dataSubmissionEnabled": false,
    "browser.aboutwelcome.enabled": false,
    "browser.preonboarding.enabled": false,
    "termsofuse.bypassNotification": true,
  };
  return Object.entries(preferences).map(([name, value]) => `user_pref("${name}", ${JSON.stringify(value)});\n`).join("");
}

async function inFirefox(t) {
  const { files, result } = smokeSite();
  const { origin, close } = await serve({ files });
  const profile = mkdtempSync(join(tmpdir(), "koopman-firefox-"));
  writeFileSync(join(profile, "user.js"), offlinePreferences(origin));
  const flags = ["--headless", "--no-remote", "--profile", profile, `${origin}/smoke.html`];
  const options = { stdio: "ignore", env: { ...process.env, HOME: profile } };
  const firefox = spawn(findProgram("FIREFOX", ["firefox-esr", "firefox"]), flags, options);
  const exited = once(firefox, "exit");
  t.after(async () => {
    firefox.kill();
    await exited;
    close();
    rmSync(profile, { recursive: true, maxRetries: 10 });
  });
  return Promise.race([result, exited.then(([code]) => ({ errors: [`Firefox ended with ${code}`] }))]);
}

test("Firefox paints the scene, and gives Chromium's traces and model", { timeout: 3 * PATIENCE_MS }, async (t) => {
  const { files, result } = smokeSite();
  await open(t, "/smoke.html", { site: { files } });
  const [chromium, firefox] = [await result, await inFirefox(t)];
  for (const { errors, painted, traces } of [chromium, firefox]) {
    assert.deepEqual(errors, []);
    assert.ok(painted);
    assert.deepEqual(traces.map((trace) => trace.trim().split("\n").length), [201, 201, 201]);
  }
  assert.deepEqual(firefox.traces, chromium.traces);
  assert.ok(firefox.model === chromium.model && firefox.model.includes("lifted_size"));
});
