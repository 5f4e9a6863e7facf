// Workers, started when needed and ended when idle.
import source from "inline:worker";
import { loadWasm } from "../wasm";
import type { Reply, Request } from "./kinds";

/** How long an idle worker waits for the next job. */
const IDLE_MS = 1000;

const idle = new Map<Worker, ReturnType<typeof setTimeout>>();
let allowed = true;
let scriptUrl: string | undefined;

/** Sends one message and waits for the last reply to it. On any failure the worker is ended. */
function exchange(
  worker: Worker,
  message: WebAssembly.Module | Request,
  signal: AbortSignal,
  onReport?: (report: unknown) => void,
): Promise<unknown> {
  const settled = new AbortController();
  return new Promise((resolve, reject) => {
    const fail = (reason: Error): void => {
      worker.terminate();
      reject(reason);
    };
    const receive = ({ data }: MessageEvent<Reply>): void => {
      if ("report" in data) onReport?.(data.report);
      else if ("error" in data) fail(new Error(data.error));
      else resolve("output" in data ? data.output : undefined);
    };
    const options = { signal: settled.signal };
    worker.addEventListener("message", receive, options);
    worker.addEventListener("error", () => fail(new Error("the worker stopped unexpectedly")), options);
    signal.addEventListener("abort", () => fail(signal.reason as Error), options);
    if (signal.aborted) fail(signal.reason as Error);
    else worker.postMessage(message);
  }).finally(() => settled.abort());
}

/** A worker that is ready for a job, or nothing where workers are not allowed. */
export async function takeWorker(signal: AbortSignal): Promise<Worker | undefined> {
  for (const [worker, timer] of idle) {
    clearTimeout(timer);
    idle.delete(worker);
    return worker;
  }
  const module = await loadWasm();
  if (!allowed) return undefined;
  let worker;
  try {
    scriptUrl ??= URL.createObjectURL(new Blob([source], { type: "text/javascript" }));
    worker = new Worker(scriptUrl);
    await exchange(worker, module, signal);
    return worker;
  } catch {
    worker?.terminate();
    signal.throwIfAborted();
    allowed = false;
    return undefined;
  }
}

/** Runs a job on a worker from `takeWorker`, and gives the worker back. */
export async function runOnWorker(
  worker: Worker,
  request: Request,
  signal: AbortSignal,
  onReport?: (report: unknown) => void,
): Promise<unknown> {
  const output = await exchange(worker, request, signal, onReport);
  const retire = (): void => {
    idle.delete(worker);
    worker.terminate();
  };
  idle.set(worker, setTimeout(retire, IDLE_MS));
  return output;
}
