// The jobs behind sweeps and training, for the Lab and the headless API alike.
import { toJson } from "../headless/json";
import type { SweepOptions, TrainOptions, TrainProgress } from "../headless/types";
import { PaperExperiment, PlantTraining, SweepTable } from "../wasm";

const STEPS_PER_SLICE = 10;

/** Runs one cell on every seed, with and without the adapter. The result is for `SweepTable.set`. */
export function* sweepCell({ options, cell }: { options: SweepOptions; cell: number }): Generator<undefined, string> {
  const table = new SweepTable(toJson(options));
  let runs;
  try {
    runs = table.start(cell);
    while (!runs.advance(STEPS_PER_SLICE)) yield;
    return runs.result();
  } finally {
    runs?.free();
    table.free();
  }
}

/** Runs one of the paper's experiments and its frozen twin, and words the result. */
export function* paperExperiment(index: number): Generator<undefined, string> {
  const experiment = new PaperExperiment(index);
  const runs = experiment.start();
  try {
    while (!runs.advance(STEPS_PER_SLICE)) yield;
    return experiment.outcome(runs.result());
  } finally {
    runs.free();
    experiment.free();
  }
}

/** Trains a model, reporting each epoch, and returns the text of its file. */
export function* trainPlant(options: TrainOptions): Generator<TrainProgress | undefined, string> {
  const training = new PlantTraining(toJson(options));
  try {
    for (let reported = 0, done = false; !done; ) {
      const progress = JSON.parse(training.advance()) as TrainProgress;
      yield progress.epoch > reported ? progress : undefined;
      ({ epoch: reported, done } = progress);
    }
    return training.finish();
  } finally {
    training.free();
  }
}
