// The link format alone. It needs only web streams, so it runs in Node.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { test } from "node:test";
import { deflateSync } from "node:zlib";
import { bundle } from "../../scripts/lib/esbuild.js";
import { root } from "./harness.js";

const source = await bundle({ entryPoints: [join(root, "www/src/share/link.ts")], format: "esm" });
const { packScenario, unpackScenario } = await import(`data:text/javascript,${encodeURIComponent(source)}`);

const CASES = 300;
const REFUSAL = /^it (is cut off or damaged|has version|is longer than|unpacks to more than)/;

/** A seeded source of whole numbers below a bound (Park and Miller's generator). */
function seeded(seed) {
  return (bound) => (seed = (seed * 48271) % 2147483647) % bound;
}

function randomScenario(below) {
  const number = () => (below(2e9) - 1e9) / 10 ** below(20);
  const letter = () => String.fromCodePoint([below(128), 0xa0 + below(0xd000), 0x1f300 + below(256)][below(3)]);
  const events = Array.from({ length: below(2 ** below(9)) }, () => ({
    at: below(1e5) / 100,
    push: { force: [number(), number()] },
  }));
  return JSON.stringify({ plant: Array.from({ length: below(40) }, letter).join(""), seed: below(2e9), events });
}

test("what is packed is safe in an address and reads back equal", async () => {
  const below = seeded(1);
  for (let i = 0; i < CASES; i++) {
    const scenario = randomScenario(below);
    const packed = packScenario(scenario);
    assert.match(packed, /^1\.[\w-]+$/);
    assert.equal(await unpackScenario(packed), scenario);
  }
});

test("a link that is cut short is always refused", async () => {
  const packed = packScenario(readFileSync(join(root, "tests/samples/link-1.json"), "utf8"));
  for (let length = 0; length < packed.length; length++) {
    await assert.rejects(unpackScenario(packed.slice(0, length)), { message: REFUSAL });
  }
});

test("a damaged link is refused with a reason, and never misread", async () => {
  const below = seeded(2);
  let refused = 0;
  for (let i = 0; i < CASES; i++) {
    const scenario = randomScenario(below);
    const letters = [...packScenario(scenario)];
    const inserted = Array.from({ length: below(3) }, () => String.fromCharCode(below(2) ? 97 + below(26) : below(300)));
    letters.splice(below(letters.length), 1 + below(3), ...inserted);
    const outcome = await unpackScenario(letters.join("")).catch((error) => error);
    if (outcome === scenario) continue;
    assert.match(outcome.message, REFUSAL);
    refused++;
  }
  assert.ok(refused > 0.9 * CASES);
});

test("size limits hold before anything large is made", async () => {
  const bomb = deflateSync(Buffer.alloc(100e6, " ")).toString("base64url");
  await assert.rejects(unpackScenario(`1.${bomb}`), /unpacks to more than/);
  await assert.rejects(unpackScenario(`1.${"A".repeat(200_000)}`), /longer than/);
});

test("a newer version is named", async () => {
  await assert.rejects(unpackScenario("2.AAAA"), /version 2, and this page reads version 1/);
});

test("a link saved in version 1 still opens", async () => {
  const [packed, scenario] = ["txt", "json"].map((type) => readFileSync(join(root, `tests/samples/link-1.${type}`), "utf8"));
  assert.deepEqual(JSON.parse(await unpackScenario(packed.trim())), JSON.parse(scenario));
});
