// The npm package's main entry: the simulator with no page, for browsers and Node.
import { prepare, runJob, runJobs } from "../jobs";
import { HeadlessRun, SweepTable, listGallery, loadWasm } from "../wasm";
import { toJson } from "./json";
import type * as Json from "./types.js";

export { Controller } from "./controller.js";
export type * from "./types.js";

type AnyScenario = Json.Scenario | Json.TypedScenario | string;

const MAX_STEPS = 2 ** 32 - 1;

export interface RunOptions {
  /** The text of a model file, used in place of the scenario's own model. */
  model?: string;
  /** Whether to return every step as CSV. */
  trace?: boolean;
}

export interface RunResult extends Json.Summary {
  trace?: string;
  /** Set if the scenario was saved with a different model. */
  warning?: string;
}

export interface Watch<Report> {
  /** Cancels the work, which then rejects with the signal's reason. */
  signal?: AbortSignal;
  onProgress?: (report: Report) => void;
}

export interface SweepResult {
  grid: Json.Grid;
  /** Row by row. */
  cells: Json.Comparison[];
  /** The table that `koopman sweep` writes. */
  csv: string;
}

/** Runs a scenario to its end. A diverged run is a result; a bad scenario rejects, naming the field. */
export async function run(scenario: AnyScenario, options: RunOptions = {}): Promise<RunResult> {
  await loadWasm();
  const running = new HeadlessRun(toJson(scenario), options.model && toJson(options.model), options.trace ?? false);
  try {
    running.advance(MAX_STEPS);
    const summary = JSON.parse(running.summary()) as Json.Summary;
    const [trace, warning] = [running.takeTrace(), running.warning()];
    return { ...summary, ...(trace && { trace }), ...(warning && { warning }) };
  } finally {
    running.free();
  }
}

/** A run that you step yourself. */
export class Simulation {
  readonly #run: HeadlessRun;

  private constructor(running: unknown) {
    if (!(running instanceof HeadlessRun)) throw new TypeError("use `await Simulation.start(scenario)`");
    this.#run = running;
  }

  static async start(scenario: AnyScenario, options: Pick<RunOptions, "model"> = {}): Promise<Simulation> {
    await loadWasm();
    return new Simulation(new HeadlessRun(toJson(scenario), options.model && toJson(options.model), false));
  }

  /** Simulated seconds. */
  get time(): number {
    return this.#run.time();
  }

  /** The scenario that it started from, with every default written out and the model's hash. */
  get scenario(): Json.Scenario {
    return JSON.parse(this.#run.scenario()) as Json.Scenario;
  }

  /** Set if the scenario was saved with a different model. */
  get warning(): string | undefined {
    return this.#run.warning();
  }

  /** Takes one control step, whatever the scenario's length. Gives `undefined` once the run has diverged. */
  step(): Json.Sample | undefined {
    const sample = this.#run.step();
    return sample === undefined ? undefined : (JSON.parse(sample) as Json.Sample);
  }

  /** Makes a change now. One that is refused throws, and changes nothing. */
  apply(change: Json.Change): void {
    this.#run.apply(toJson({ ...change, at: this.time }));
  }

  summary(): Json.Summary {
    return JSON.parse(this.#run.summary()) as Json.Summary;
  }

  /** Releases its memory now, without waiting for the garbage collector. */
  free(): void {
    this.#run.free();
  }
}

/** The text of each plant file in the gallery. */
export async function gallery(): Promise<Record<Json.GalleryName, string>> {
  await loadWasm();
  const entries = JSON.parse(listGallery()) as [name: Json.GalleryName, title: string, text: string][];
  return Object.fromEntries(entries.map(([name, , text]) => [name, text])) as Record<Json.GalleryName, string>;
}

export interface DesignResult {
  /** With every choice written out. */
  scenario: Json.TypedScenario;
  /** The choices in words, unless the scenario left none to make. */
  choices?: string;
  /** Set if even the best settings track poorly. */
  warning?: string;
}

/** Trains a typed plant and chooses its settings. `run` does so by itself, but with no progress and no way to stop. */
export async function design(
  scenario: Json.TypedScenario | string,
  watch: Watch<Json.DesignProgress> = {},
): Promise<DesignResult> {
  await prepare([toJson(scenario), false], { ...watch, signal: watch.signal ?? new AbortController().signal });
  const running = new HeadlessRun(toJson(scenario), undefined, false);
  try {
    const [choices, warning] = [running.design(), running.warning()];
    return {
      scenario: JSON.parse(running.scenario()) as Json.TypedScenario,
      ...(choices && { choices }),
      ...(warning && { warning }),
    };
  } finally {
    running.free();
  }
}

/** Runs one of the paper's grids, with the adapter and without. */
export async function sweep(
  options: Json.SweepOptions,
  watch: Watch<{ index: number; cell: Json.Comparison }> = {},
): Promise<SweepResult> {
  await loadWasm();
  const table = new SweepTable(toJson(options));
  try {
    const grid = JSON.parse(table.grid()) as Json.Grid;
    const length = grid.rows.values.length * grid.columns.values.length;
    const inputs = Array.from({ length }, (_, cell) => ({ options, cell }));
    const cells: Json.Comparison[] = [];
    await runJobs("sweepCell", inputs, watch.signal ?? new AbortController().signal, (runs, index) => {
      const cell = (cells[index] = JSON.parse(table.set(index, runs)) as Json.Comparison);
      watch.onProgress?.({ index, cell });
    });
    return { grid, cells, csv: table.csv() };
  } finally {
    table.free();
  }
}

export interface LogWatch extends Watch<Json.LogProgress> {
  /** Hears of each repair to the log, and of each warning about it. By default they go to `console.warn`. */
  onNote?: (note: string) => void;
}

/** Trains a model on a simulated plant, reporting each epoch. The result is the text of a model file. */
export function train(
  options: Json.TrainOptions | Json.TypedTrainOptions,
  watch?: Watch<Json.TrainProgress>,
): Promise<string>;
/** Finds a model for a log, as `koopman train --data` does. The result is the text of a model file. */
export function train(options: Json.LogOptions, watch?: LogWatch): Promise<string>;
export async function train(
  options: Json.TrainOptions | Json.TypedTrainOptions | Json.LogOptions,
  watch: Watch<Json.TrainProgress> | LogWatch = {},
): Promise<string> {
  const signal = watch.signal ?? new AbortController().signal;
  if (!("data" in Object(options))) {
    return runJob("trainPlant", options as Json.TrainOptions, { ...(watch as Watch<Json.TrainProgress>), signal });
  }
  const { data, ...choices } = options as Json.LogOptions;
  const { onProgress, onNote = console.warn } = watch as LogWatch;
  const texts: unknown[] = [data].flat();
  const files = texts.map((text, index) => {
    if (typeof text !== "string") throw new TypeError("data: expected the text of a CSV file, or a list of them");
    return { name: texts.length > 1 ? `data[${index}]` : "data", bytes: new TextEncoder().encode(text).buffer };
  });
  const report = (heard: Json.LogProgress | string[]): void => {
    if (!Array.isArray(heard)) onProgress?.(heard);
    else for (const note of heard) onNote(note);
  };
  return runJob("fitLog", { files, choices }, { signal, onProgress: report });
}
