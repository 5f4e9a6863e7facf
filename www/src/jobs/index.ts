// Long work that must not freeze the page. The kinds of job are listed in kinds.ts.
import { Preparation } from "../wasm";
import type { Input, Kind, Output, Report } from "./kinds";
import { runOnWorker, takeWorker } from "./pool";
import type { Order } from "./prepare";
import { runInSlices } from "./slices";

export interface JobOptions<K extends Kind> {
  /** Cancels the job, which then rejects with the signal's reason. */
  signal: AbortSignal;
  onProgress?: (report: Report<K>) => void;
}

/** Runs a job on a worker, or in time slices where workers are not allowed. */
export async function runJob<K extends Kind>(kind: K, input: Input<K>, options: JobOptions<K>): Promise<Output<K>> {
  const { signal } = options;
  const onReport = options.onProgress as ((report: unknown) => void) | undefined;
  const worker = await takeWorker(signal);
  const output = worker
    ? runOnWorker(worker, { kind, input }, signal, onReport)
    : runInSlices({ kind, input }, signal, onReport);
  return (await output) as Output<K>;
}

/** Trains what a scenario of a typed plant needs, so that it then starts at once on this thread. */
export async function prepare(order: Order, options: JobOptions<"preparePlant">): Promise<void> {
  const prepared = await runJob("preparePlant", order, options);
  if (prepared !== undefined) Preparation.install(prepared);
}

/** Runs a job for each input, several at once, and stops them all when one fails. */
export async function runJobs<K extends Kind>(
  kind: K,
  inputs: Input<K>[],
  signal: AbortSignal,
  onOutput: (output: Output<K>, index: number) => void,
): Promise<void> {
  const queue = inputs.entries();
  const batch = linkedTo(signal);
  const work = async (): Promise<void> => {
    for (const [index, input] of queue) {
      const output = await runJob(kind, input, { signal: batch.signal });
      batch.signal.throwIfAborted();
      onOutput(output, index);
    }
  };
  // One core is left for the scene. Node has no `navigator` before version 21.
  const cores = typeof navigator === "undefined" ? 1 : navigator.hardwareConcurrency;
  try {
    await Promise.all(Array.from({ length: Math.min(Math.max(cores - 1, 2), 8) }, work));
  } finally {
    batch.abort();
  }
}

/** A controller that is also aborted with `parent`. */
export function linkedTo(parent: AbortSignal): AbortController {
  const child = new AbortController();
  if (parent.aborted) child.abort(parent.reason);
  parent.addEventListener("abort", () => child.abort(parent.reason), { signal: child.signal });
  return child;
}
