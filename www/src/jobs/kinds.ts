// Every kind of job. A job is a generator that yields every millisecond or so: nothing, to give way,
// or a report for `onProgress`. Its input, reports and result must survive structured cloning, and it
// must not touch the DOM. Free wasm objects in `finally`, which also runs when the job is cancelled.
import { evaluateLog, fitLog, forecastLog, studyLog } from "../data/jobs";
import { paperExperiment, sweepCell, trainPlant } from "./lab";
import { preparePlant } from "./prepare";

export const kinds = {
  evaluateLog,
  fitLog,
  forecastLog,
  paperExperiment,
  preparePlant,
  studyLog,
  sweepCell,
  trainPlant,
};

export type Kind = keyof typeof kinds;
export type Input<K extends Kind> = Parameters<(typeof kinds)[K]>[0];
type Started<K extends Kind> = ReturnType<(typeof kinds)[K]>;
export type Report<K extends Kind> = Started<K> extends Generator<infer Yielded> ? NonNullable<Yielded> : never;
export type Output<K extends Kind> = Started<K> extends Generator<unknown, infer Result> ? Result : never;

export interface Request {
  kind: Kind;
  input: unknown;
}

export type Reply = { ready: true } | { report: unknown } | { output: unknown } | { error: string };

export function start({ kind, input }: Request): Generator<unknown, unknown> {
  return kinds[kind](input as never);
}
