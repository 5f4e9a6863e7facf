import type { Scenario } from "./types.js";

/** The `<koopman-playground>` element, which importing this module defines. */
export interface KoopmanPlayground extends HTMLElement {
  /** Simulated seconds. */
  readonly time: number;
  /** The true state of each twin; empty until the element is ready. */
  readonly state: number[][];
  /** The current run, with everything the visitor did. */
  get scenario(): Scenario;
  set scenario(scenario: Scenario | string);
  play(): void;
  pause(): void;
  reset(): void;
}

declare global {
  interface HTMLElementTagNameMap {
    "koopman-playground": KoopmanPlayground;
  }
}
