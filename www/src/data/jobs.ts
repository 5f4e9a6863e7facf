// The long work behind the panel. The types mirror those of src/web/data.rs.
import { LogFiles } from "../wasm";

export interface Columns {
  /** An empty name says that there is no such column. */
  time?: string;
  episode?: string;
  states: string[];
  inputs: string[];
  step?: number;
}

export interface Preview {
  names: string[];
  rows: string[][];
  columns: Columns;
}

export interface Choices {
  columns: Columns;
  form?: string;
  observables?: number;
}

export interface LoadedFile {
  name: string;
  bytes: ArrayBuffer;
}

export interface Progress {
  epoch: number;
  epochs: number;
  fraction: number;
  validation_loss: number;
  done: boolean;
}

export interface Table {
  title: string;
  header: string[];
  rows: string[][];
}

export interface Report {
  model: string;
  form: string;
  lifted_size: number;
  data: string;
  verdict: string;
  tables: Table[];
  states: string[];
  overlay: unknown;
  scenario?: string;
  refusal?: string;
}

export interface LogRequest {
  files: LoadedFile[];
  choices: Choices;
  /** A model file to evaluate. Without one, a model is trained first. */
  model?: string;
}

/** Few enough for one frame, where the job has to share the page's thread. */
const BATCHES_PER_SLICE = 2;

export function* studyLog({ files, choices, model }: LogRequest): Generator<Progress, Report> {
  const log = new LogFiles();
  for (const { name, bytes } of files) log.add(name, new Uint8Array(bytes));
  if (model !== undefined) return log.evaluate(model, choices.columns) as Report;

  const training = log.train(choices);
  let done = false;
  try {
    while (!done) {
      const progress = training.advance(BATCHES_PER_SLICE) as Progress;
      done = progress.done;
      if (!done) yield progress;
    }
  } finally {
    // `finish` frees it otherwise.
    if (!done) training.free();
  }
  return training.finish() as Report;
}
