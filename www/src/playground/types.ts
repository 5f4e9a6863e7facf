// The JSON that a Session and a LiftingFigure give; src/web/session and src/web/idea define it.

export interface Readout {
  name: string;
  setup: string;
  error: string;
  outside: string | null;
  diverged: string | null;
  solvesFailing: boolean;
}

export interface Status {
  plant: string;
  typed: boolean;
  twins: [Readout, Readout];
  caption: string;
  noisy: boolean;
  usesPaperAdapter: boolean;
  progress: number;
  seed: number;
  summary: string;
}

export type Group = "events" | "main" | "disturbances" | "task" | "twins" | "adapter" | "mpc";

interface Named {
  id: string;
  group: Group;
  label: string;
  help: string;
  /** Why moving it would do nothing at present. */
  idle: string | null;
}

export type Control = Named &
  (
    | { kind: "slider"; min: number; max: number; step: number; value: number; text: string }
    | { kind: "choice"; options: string[]; value: number }
    | { kind: "switch"; on: boolean }
    | { kind: "button"; on: boolean | null }
  );

export interface Prediction {
  question: string;
  choices: string[];
  correct: number;
}

export type Stage = "measure" | "lift" | "correct" | "plan";

export interface LoopStatus extends Record<Stage, [string, string]> {
  twin: 0 | 1;
  koopman: boolean;
  adapter: "none" | "paper" | "offset" | "filter";
  form: "linear" | "bilinear";
}

export interface FigureStatus {
  lifted: boolean;
  miss: string;
  learned: number;
  progress: number;
}

export interface Lesson {
  id: string;
  title: string;
  question: string;
  text: string;
  prediction?: Prediction;
  task: string;
  /** A figure's switch has a second label, for when it is on. */
  actions: { label: string; labelWhenOn?: string }[];
  controls: string[];
  goal: { text: string };
  answer: string;
}
