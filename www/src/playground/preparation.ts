import { button, el, setText } from "../dom";
import type { DesignProgress } from "../headless/types";
import { linkedTo, prepare } from "../jobs";
import type { Order } from "../jobs/prepare";

/** What a session wants trained before it can start, if that is why it threw. */
export function orderIn(error: unknown): Order | undefined {
  return error instanceof Error && error.name === "Unprepared" ? (error.cause as Order) : undefined;
}

/** Trains a typed plant behind a cover over the scene, with a way to cancel. */
export class Preparer {
  readonly root: HTMLElement;
  readonly #stage = el("p", { class: "help" });
  readonly #bar = el("progress", { max: 1, "aria-label": "Training: progress" });
  #running: AbortController | undefined;

  constructor(private readonly signal: AbortSignal) {
    const title = el("p", { role: "status" }, "Training on these equations…");
    const cancel = button("Cancel", () => this.cancel());
    this.root = el("div", { class: "preparing", hidden: true }, title, this.#bar, this.#stage, cancel);
  }

  get busy(): boolean {
    return this.#running !== undefined;
  }

  /** Resolves to false if it was cancelled, as it is by a later order. */
  async run(order: Order): Promise<boolean> {
    this.cancel();
    const running = (this.#running = linkedTo(this.signal));
    const onProgress = ({ stage, fraction }: Pick<DesignProgress, "stage" | "fraction">): void => {
      setText(this.#stage, stage);
      this.#bar.value = fraction;
    };
    onProgress({ stage: "Starting", fraction: 0 });
    this.root.hidden = false;
    try {
      await prepare(order, { signal: running.signal, onProgress });
      return !running.signal.aborted;
    } catch (error) {
      if (running.signal.aborted) return false;
      throw error;
    } finally {
      if (this.#running === running) this.cancel();
    }
  }

  cancel(): void {
    this.#running?.abort();
    this.#running = undefined;
    this.root.hidden = true;
  }
}
