// The JSON that the API takes and gives. docs/scenario.md describes each field and its range.

export type PlantName = "pendulum" | "arm" | "quadrotor";
export type GalleryName =
  | "van_der_pol"
  | "slow_manifold"
  | "simple_pendulum"
  | "duffing"
  | "cart_pole"
  | "dc_motor"
  | "two_tanks"
  | "maglev";
/** A plant of the gallery, or the text of a plant file under any name. */
export type TypedPlant = { plant: GalleryName } | { plant: string; equations: string };
export type Recipe = "paper" | "tuned" | "scarce" | "plain" | "authors";
/** Other defaults: `authors` is the paper's method with its authors' settings. */
export type Preset = "authors";
export type Form = "linear" | "bilinear";
export type Adapter = "none" | "paper" | "offset" | "filter";
export type ControllerName = "koopman" | "lqi" | "nmpc" | "oracle";
export type GridName = "parameters" | "constant-torque" | "sine-torque" | "arm" | "quadrotor";

/** What can change during a run. Values are absolute, and whatever is left out stays as it was. */
export interface Change {
  /** Factors on the plant's parameters, by name. */
  scale?: Record<string, number>;
  wind?: { speed?: number; angle_deg?: number };
  torque?: { constant?: number; amplitude?: number; hz?: number };
  /** A force on a body; `null` ends it. */
  push?: { body?: number; force: number[] } | null;
  /** The signal-to-noise ratio; `null` is no noise. */
  snr_db?: number | null;
  /** What that noise disturbs. */
  noise?: "sensor" | "rate" | "velocity";
  reference?: string;
  reference_speed?: number;
  target?: number[];
  /** Lower and upper limits by column name. */
  limits?: Record<string, [number | null, number | null]>;
  solver?: "auto" | "clarabel";
  mpc?: {
    horizon?: number;
    block?: number;
    state_weights?: number[];
    terminal_weight?: number;
    input_weights?: number[];
    rate_weights?: number[];
    max_iterations?: number;
  };
  /** Whether Koopman MPC keeps its plans softly within the region that its model was trained in. */
  region?: boolean;
  /** The weights of the `lqi` controller. */
  lqi?: { state_weights?: number[]; input_weights?: number[]; rate_weights?: number[]; integral_seconds?: number };
  adapter?: Adapter;
  /** Settings of the `paper` adapter. */
  adaptation?: Partial<Record<"window" | "epochs" | "learning_rate" | `beta${1 | 2 | 3 | 4}`, number>> & {
    misfit?: "norm" | "mean_square";
    residuals?: "recorded" | "recomputed";
  };
}

/** Everything that fixes a run. */
export interface Scenario extends Change {
  version?: 1 | 2;
  plant: PlantName;
  /** The text of a plant file, which then stands in for the plant of that name. */
  equations?: string;
  preset?: Preset;
  pendulums?: number;
  /** A recipe's name, or a label for the model that is passed beside the scenario. */
  model?: Recipe | (string & {});
  model_hash?: string;
  form?: Form;
  controller?: ControllerName;
  initial_state?: number[];
  seconds?: number;
  score_from?: number;
  seed?: number;
  /** How the second twin on the page differs. */
  twin?: Pick<Scenario, "model" | "model_hash" | "form" | "adapter" | "controller">;
  events?: (Change & { at: number; twin_adapter?: Adapter })[];
}

export type TypedScenario = Omit<Scenario, "plant"> & TypedPlant;

export interface DesignProgress {
  /** What is being done, in words. */
  stage: string;
  /** An estimate, from 0 to 1. */
  fraction: number;
  done: boolean;
}

/** What a `Controller` is to do. All but `track` mean what they do in a scenario. */
export interface ControllerOptions extends Pick<Change, "limits" | "adapter" | "adaptation" | "mpc" | "region"> {
  /** The names of the states that get targets, in the targets' order. */
  track: string[];
}

/** One control step. */
export interface Sample {
  time: number;
  /** The true state at `time`. */
  state: number[];
  reference: number[];
  /** The input commanded from `time`. */
  input: number[];
  /** The tracking error, in the tracked states' unit. */
  error: number;
  /** How far the measurement was from the model's prediction, in standardised units. */
  prediction_error: number;
}

/** The results of a run, as `koopman run --json` prints them. */
export interface Summary {
  status: "ok" | "diverged";
  reason?: string;
  seconds: number;
  steps: number;
  rms_error: number;
  floor?: number;
  rms_speed_error: number;
  rms_state_error: number;
  rms_input_change: number;
  saturated_share: number;
  limit_violation: number;
  violating_steps: number;
  failed_solves: number;
  last_failure?: string;
  unconverged_solves: number;
  mean_iterations: number;
  fast_solves: number;
  clarabel_solves: number;
  step_us: number;
  step_us_p99: number;
}

export interface SweepOptions {
  grid: GridName;
  /** Only the first, middle and last of the rows and columns. */
  coarse?: boolean;
  /** Supplies the settings, and the defaults of `model` and `adapter`. */
  preset?: Preset;
  model?: Recipe;
  form?: Form;
  /** Whether Koopman MPC keeps its plans softly within the region that its model was trained in. */
  region?: boolean;
  /** The weights of the `lqi` controller. */
  lqi?: { state_weights?: number[]; input_weights?: number[]; rate_weights?: number[]; integral_seconds?: number };
  adapter?: Adapter;
  /** Runs in each cell; 5 by default. */
  seeds?: number;
  first_seed?: number;
}

/** What changes along one side of a grid. */
export interface Factor {
  name: string;
  label: string;
  values: string[];
}

/** One of the paper's experiments. Cells are numbered row by row. */
export interface Grid {
  name: GridName;
  title: string;
  /** Where the paper shows it, and how far it says that the error falls. */
  figure: string;
  published: string;
  /** The error that this is said of: that of the tracked positions, or the norm over all states. */
  metric: "position" | "state";
  plant: PlantName;
  columns: Factor;
  rows: Factor;
}

export interface Errors {
  error: number;
  speed_error: number;
  state_error: number;
  relative_error: number | null;
  relative_speed_error: number | null;
}

/** The means over a cell's seeds. */
export interface Cell {
  runs: number;
  diverged: number;
  /** `null` if any run diverged. */
  errors: Errors | null;
  floor: number | null;
  input_change: number;
  saturated_share: number;
}

/** A cell with the adapter and without. */
export interface Comparison {
  adaptive: Cell;
  frozen: Cell;
  /** In per cent, and a lower bound if `at_least`. `null` if an adaptive run diverged. */
  reduction: (Errors & { at_least: boolean }) | null;
}

export interface TrainOptions {
  plant: PlantName;
  /** The length of the chain. */
  pendulums?: number;
  /** The data and the network, and the defaults of the fields below. */
  recipe?: Recipe;
  form?: Form;
  /** Trajectories to simulate. */
  episodes?: number;
  /** Outputs of the network; 0 means no lifting. */
  observables?: number;
  epochs?: number;
  seed?: number;
}

export type TypedTrainOptions = Omit<TrainOptions, "plant" | "pendulums"> & TypedPlant;

export interface TrainProgress {
  /** Epochs finished. */
  epoch: number;
  epochs: number;
  /** From 0 to 1. */
  fraction: number;
  training_loss: number;
  validation_loss: number;
  done: boolean;
}

/** The flags of `koopman train --data`. What is left out is found from the log. */
export interface LogOptions {
  /** The text of a CSV file, or of several. */
  data: string | string[];
  /** Columns, by name. An empty list of inputs says that there are none. */
  states?: string[];
  inputs?: string[];
  /** An empty name says that there is no such column. */
  time?: string;
  episode?: string;
  /** Seconds between rows, whatever the time column says. */
  step?: number;
  /** Refuses a log that needs any repair. */
  strict?: boolean;
  /** Samples of each signal that a prediction reads; 1 is the present alone. */
  lags?: number;
  /** The same for the inputs, where they need more to cover a dead time. */
  input_lags?: number;
  form?: Form;
  /** Outputs of the network; 0 means no lifting. */
  observables?: number;
  seed?: number;
}

export interface LogProgress {
  /** What is being fitted, such as "ARX, 3 lags". */
  candidate: string;
  /** From 0 to 1. */
  fraction: number;
  done: boolean;
}
