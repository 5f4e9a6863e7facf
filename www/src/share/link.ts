// A link holds a scenario as `VERSION.DATA`. In version 1, DATA is the scenario's JSON in UTF-8,
// compressed with zlib (whose checksum catches a damaged link) and written in URL-safe base 64.
import { zlibSync } from "fflate";

const VERSION = "1";

/** RFC 9110 asks software to take addresses of this length; longer ones get cut in mail and forums. */
export const SAFE_LENGTH = 8000;
/** Limits on what is read: a few kilobytes can unpack to megabytes. */
const MAX_LENGTH = 200_000;
const MAX_UNPACKED_BYTES = 2 << 20;
/** zlib expands at most a thousandfold, so a piece this size cannot overshoot the limit by much. */
const PIECE_BYTES = 512;

const DAMAGED = "it is cut off or damaged. Ask for it again, and copy all of it";

/** It does not wait, because WebKit lets a page copy a link only within the click that asked for it. */
export function packScenario(json: string): string {
  const bytes = zlibSync(new TextEncoder().encode(json));
  const base64 = btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(""));
  return `${VERSION}.${base64.replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "")}`;
}

/** Returns the scenario's JSON, or throws an error whose message says what is wrong with the link. */
export async function unpackScenario(packed: string): Promise<string> {
  if (packed.length > MAX_LENGTH) throw new Error(`it is longer than ${MAX_LENGTH} characters`);
  const [, version, data] = /^(\d{1,9})\.(.*)$/s.exec(packed) ?? [];
  if (version === undefined || data === undefined) throw new Error(DAMAGED);
  if (version !== VERSION) throw new Error(`it has version ${version}, and this page reads version ${VERSION}`);
  let text;
  try {
    const binary = atob(data.replaceAll("-", "+").replaceAll("_", "/"));
    text = await inflate(Uint8Array.from(binary, (letter) => letter.charCodeAt(0)));
  } catch {
    throw new Error(DAMAGED);
  }
  if (text === undefined) throw new Error(`it unpacks to more than ${MAX_UNPACKED_BYTES} bytes`);
  return text;
}

/** Gives up, with nothing, as soon as the text passes the limit. */
async function inflate(bytes: Uint8Array<ArrayBuffer>): Promise<string | undefined> {
  let fed = 0;
  const pieces = new ReadableStream<BufferSource>({
    pull(controller) {
      if (fed < bytes.length) controller.enqueue(bytes.subarray(fed, (fed += PIECE_BYTES)));
      else controller.close();
    },
  });
  const reader = pieces.pipeThrough(new DecompressionStream("deflate")).getReader();
  const decoder = new TextDecoder("utf-8", { fatal: true, ignoreBOM: true });
  let [text, size] = ["", 0];
  for (;;) {
    const { done, value } = await reader.read();
    if (done) return text + decoder.decode();
    if ((size += value.length) > MAX_UNPACKED_BYTES) return reader.cancel().then(() => undefined);
    text += decoder.decode(value, { stream: true });
  }
}
