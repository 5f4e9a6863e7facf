// The long work on logs, for the panel and the headless API alike. The types mirror those of src/web/data.rs.
import { toJson } from "../headless/json";
import type { LogOptions, LogProgress } from "../headless/types";
import { LogFiles, type LogTraining } from "../wasm";

export interface Columns {
  time?: string;
  episode?: string;
  states: string[];
  inputs: string[];
}

export interface Sparkline {
  path: string;
  view_box: string;
  low: string;
  high: string;
}

export interface Look {
  preview: { names: string[]; rows: string[][]; columns: Columns };
  sparklines: (Sparkline | undefined)[];
  /** Whether all of the file was looked at. */
  isWhole: boolean;
}

export type Choices = Omit<LogOptions, "data">;

export interface LoadedFile {
  name: string;
  bytes: ArrayBuffer;
}

export interface Table {
  title: string;
  header: string[];
  rows: string[][];
}

export interface Report {
  model: string;
  kind: string;
  data: string;
  notes: string[];
  quality: string;
  verdict: string;
  candidates?: Table;
  errors: Table[];
  adaptation: Table[];
  states: string[];
  overlay: unknown;
  scenario?: string;
  refusal?: string;
}

export interface Forecast {
  csv: string;
  summary: string;
  notes: string[];
  sketch: unknown;
}

export interface LogRequest {
  files: LoadedFile[];
  choices: Choices;
}

export interface ModelRequest extends LogRequest {
  /** The text of a model file. */
  model: string;
}

/** First the notes on the log, then the progress whenever it has moved. */
type Searching<Result> = Generator<string[] | LogProgress | undefined, Result>;

function logOf(files: LoadedFile[]): LogFiles {
  const log = new LogFiles();
  for (const { name, bytes } of files) log.add(name, new Uint8Array(bytes));
  return log;
}

/** Gives a search that is done. Taking its result frees it. */
function* search({ files, choices }: LogRequest): Searching<LogTraining> {
  const training = logOf(files).train(toJson(choices));
  let last: LogProgress = { candidate: "", fraction: 0, done: false };
  let isHandedOver = false;
  try {
    yield training.notes();
    while (!last.done) {
      const now = training.advance() as LogProgress;
      const hasMoved = now.done || now.candidate !== last.candidate || now.fraction >= last.fraction + 0.01;
      yield hasMoved ? (last = now) : undefined;
    }
    isHandedOver = true;
    return training;
  } finally {
    if (!isHandedOver) training.free();
  }
}

/** Finds a model, and returns the text of its file. */
export function* fitLog(request: LogRequest): Searching<string> {
  return (yield* search(request)).model();
}

/** Finds a model, and reports on it. */
export function* studyLog(request: LogRequest): Searching<Report> {
  return (yield* search(request)).report() as Report;
}

export function* evaluateLog({ files, choices, model }: ModelRequest): Generator<undefined, Report> {
  yield;
  return logOf(files).evaluate(model, toJson(choices)) as Report;
}

export function* forecastLog({ files, choices, model }: ModelRequest): Generator<undefined, Forecast> {
  yield;
  return logOf(files).predict(model, toJson(choices)) as Forecast;
}
