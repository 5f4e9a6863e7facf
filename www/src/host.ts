/** What the playground offers to the features that plug into it. */
export interface Host {
  readonly element: PlaygroundElement;
  /** Aborted when the element leaves the page: pass it to listeners, and stop workers on it. */
  readonly signal: AbortSignal;

  /**
   * Shows a scenario (JSON text), optionally on a model file's text. If it is refused, the reason
   * is shown, the current run goes on, and the result is false. A typed plant may be trained first.
   */
  loadScenario(scenario: string, options?: LoadOptions): boolean;
  /** Starts a built-in lesson by its id, or a lesson given as JSON text. Refuses like a scenario. */
  loadLesson(idOrJson: string, options?: LessonOptions): boolean;
  /** While a load waits for training, whether it succeeds in the end. */
  training(): Promise<boolean> | undefined;
  /** Opens the editor of plant files, on this text if one is given. */
  editEquations(text?: string): void;
  /** The current run, with everything the visitor did. */
  recording(): Recording;
  /** Shows plain text in a notice that the visitor can dismiss. */
  showMessage(text: string, kind?: "info" | "error"): void;
  /** The theme in use, after "auto" is resolved. */
  theme(): Theme;
  onThemeChange(listener: (theme: Theme) => void): void;

  /** Adds a button to the header; in a small frame it moves into the menu. */
  addAction(action: Action): void;
  addPanel(panel: Panel): void;
  /** Opens a tab by its id, and scrolls to it. */
  showPanel(id: string): void;
  /** Opens a modal dialog, which is removed when it closes. */
  openDialog(title: string, ...content: Node[]): HTMLDialogElement;
  /** Adds CSS to the element's shadow tree. */
  addStyles(css: string): void;
}

export type Theme = "light" | "dark";

/** Called once each time the element joins a page, after the WebAssembly has loaded. */
export type Plugin = (host: Host) => void;

export interface LoadOptions {
  /** The text of a model file, used in place of the scenario's own model. */
  model?: string;
  /** Scroll the scene into view and play. */
  reveal?: boolean;
  /** The page's address names it already, so it gets no entry of its own in the history. */
  addressed?: boolean;
}

export interface LessonOptions extends Pick<LoadOptions, "addressed"> {
  /** A recorded scenario to replay inside the lesson. */
  replay?: string;
}

export interface Recording {
  /** JSON text with every resolved value, the models' hashes and the visitor's events. */
  scenario: string;
  /** The same plant at its start, with nothing done to it. */
  opening: string;
  /** The number of control steps taken so far. */
  step: number;
  /** The text of the model file, when the run does not use a pretrained model. */
  model?: string;
  /** The open lesson: its id if it is built in, and otherwise its JSON. */
  lesson?: string;
}

export interface Action {
  /** The name by which the `controls` attribute selects it. */
  id: string;
  label: string;
  /** SVG path data, stroked on a 24 × 24 grid. */
  icon: string;
  run(): void;
}

/** A tab under the scene. */
export interface Panel {
  /** The name by which the `panels` attribute selects it. */
  id: string;
  label: string;
  /** Fills the panel, the first time that it is opened. */
  build(container: HTMLElement): void;
}

export interface PlaygroundElement extends HTMLElement {
  /** Simulated seconds. */
  readonly time: number;
  /** The true state of each twin; empty until the element is ready. */
  readonly state: number[][];
  /** The current run as a scenario object. Set an object or JSON text. */
  scenario: unknown;
  play(): void;
  pause(): void;
  reset(): void;
}
