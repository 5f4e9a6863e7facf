// Runs jobs on the page's own thread, a few milliseconds at a time.
import { type Request, start } from "./kinds";

const SLICE_MS = 10;

/** Jobs take turns, so that several together give way as often as one does. */
let lastTurn = Promise.resolve();

function nextTurn(): Promise<void> {
  return (lastTurn = lastTurn.then(() => new Promise((resolve) => setTimeout(resolve))));
}

export async function runInSlices(
  request: Request,
  signal: AbortSignal,
  onReport?: (report: unknown) => void,
): Promise<unknown> {
  const job = start(request);
  try {
    for (;;) {
      await nextTurn();
      const end = performance.now() + SLICE_MS;
      do {
        signal.throwIfAborted();
        const { done, value } = job.next();
        if (done) return value;
        if (value !== undefined) onReport?.(value);
      } while (performance.now() < end);
    }
  } finally {
    job.return(undefined);
  }
}
