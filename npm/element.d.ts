import type { Scenario, TypedScenario } from "./types.js";

/** The `<koopman-playground>` element, which importing this module defines. On a server, the import does nothing. */
export interface KoopmanPlayground extends HTMLElement {
  /** Simulated seconds. */
  readonly time: number;
  /** The true state of each twin; empty until the element is ready. */
  readonly state: number[][];
  /** The current run, with everything the visitor did. */
  get scenario(): Scenario;
  set scenario(scenario: Scenario | TypedScenario | string);
  play(): void;
  pause(): void;
  reset(): void;
}

/** Fired when a lesson's goal is reached. `detail.lesson` is the lesson's id. */
export type GoalReachedEvent = CustomEvent<{ lesson: string }>;

declare global {
  interface HTMLElementTagNameMap {
    "koopman-playground": KoopmanPlayground;
  }

  // It bubbles, so any ancestor can listen.
  interface GlobalEventHandlersEventMap {
    "goal-reached": GoalReachedEvent;
  }
}
