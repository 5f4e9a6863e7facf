// A user's program, written against the npm package of release 0.1.0. tests/package/ runs it, and checks it
// against the package's types. If it stops working, mend the package, not the program.
import { Simulation, run, sweep, train } from "adaptive-koopman";

/** @import { Adapter, Cell, Change, Comparison, Errors, Factor, Form, Grid, GridName, PlantName } from "adaptive-koopman" */
/** @import { Recipe, RunOptions, RunResult, Sample, Scenario, Summary, SweepOptions } from "adaptive-koopman" */
/** @import { SweepResult, TrainOptions, TrainProgress, Watch } from "adaptive-koopman" */
/** @import { KoopmanPlayground } from "adaptive-koopman/element" */

/** @type {{ plant: PlantName, model: Recipe, form: Form, adapter: Adapter }} */
const CHOICE = { plant: "arm", model: "tuned", form: "linear", adapter: "offset" };

/** Runs a saved scenario. @param {string} scenario @param {string} [model] @returns {Promise<RunResult>} */
export function replay(scenario, model) {
  /** @type {RunOptions} */
  const options = { model, trace: true };
  return run(scenario, options);
}

export async function stepByHand() {
  /** @type {Scenario} */
  const scenario = { version: 1, ...CHOICE, seconds: 1, seed: 2, snr_db: 40, events: [{ at: 0.05, snr_db: null }] };
  /** @type {Change} */
  const change = { scale: { mass: 1.5 }, mpc: { horizon: 20 }, adaptation: { beta1: 1 }, solver: "auto", push: null };
  const simulation = await Simulation.start(scenario, {});
  for (let step = 0; step < 10; step++) simulation.step();
  simulation.apply(change);
  /** @type {Sample | undefined} */
  const sample = simulation.step();
  /** @type {Summary} */
  const summary = simulation.summary();
  const { time, warning, scenario: resolved } = simulation;
  simulation.free();
  return { sample, summary, time, warning, hash: resolved.model_hash };
}

export async function trainAndRun() {
  /** @type {TrainOptions} */
  const options = { plant: "pendulum", pendulums: 2, recipe: "tuned", form: "linear", episodes: 4, observables: 2 };
  /** @type {number[]} */
  const epochs = [];
  /** @type {Watch<TrainProgress>} */
  const watch = { signal: new AbortController().signal, onProgress: ({ epoch }) => epochs.push(epoch) };
  const model = await train({ ...options, epochs: 2, seed: 3 }, watch);
  const { steps } = await run({ plant: "pendulum", pendulums: 2, seconds: 0.1 }, { model });
  return { epochs: epochs.at(-1), steps };
}

/** @param {GridName} name */
export async function sweepCoarsely(name) {
  const { model, form, adapter } = CHOICE;
  /** @type {SweepOptions} */
  const options = { grid: name, coarse: true, model, form, adapter, seeds: 1, first_seed: 2 };
  /** @type {Comparison[]} */
  const reported = [];
  /** @type {SweepResult} */
  const { grid, cells, csv } = await sweep(options, { onProgress: ({ index, cell }) => (reported[index] = cell) });
  /** @type {[Grid, Factor, Cell, Errors | null]} */
  const [{ plant }, rows, frozen, errors] = [grid, grid.rows, cells[0].frozen, cells[0].adaptive.errors];
  return { plant, size: rows.values.length * grid.columns.values.length, cells, reported, frozen, errors, csv };
}

/** Only its types are checked, since Node has no page. */
export function drive() {
  /** @type {KoopmanPlayground} */
  const playground = document.createElement("koopman-playground");
  playground.scenario = JSON.stringify(CHOICE);
  playground.scenario = { ...playground.scenario, seed: playground.state[0].length + playground.time };
  playground.addEventListener("ready", () => playground.play());
  playground.addEventListener("click", (event) => (event.shiftKey ? playground.reset() : playground.pause()));
}
