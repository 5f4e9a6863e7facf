// The job that designs and trains what a scenario of a typed plant needs.
import type { DesignProgress } from "../headless/types";
import { Preparation } from "../wasm";

/** A scenario's JSON, and whether it comes with a model. */
export type Order = [scenario: string, hasModel: boolean];

/** The result is for `Preparation.install`. There is none for a built-in plant. */
export function* preparePlant(order: Order): Generator<DesignProgress | undefined, string | undefined> {
  const preparation = new Preparation(...order);
  try {
    for (let shown = -1, done = false; !done;) {
      const progress = JSON.parse(preparation.advance()) as DesignProgress;
      const percent = Math.floor(100 * progress.fraction);
      yield progress.stage && percent !== shown ? progress : undefined;
      [shown, done] = [progress.stage ? percent : shown, progress.done];
    }
    return preparation.finish();
  } finally {
    preparation.free();
  }
}
