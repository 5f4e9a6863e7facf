// The JSON that a Session gives; src/web/session defines it.

export interface Readout {
  name: string;
  setup: string;
  error: string;
  diverged: string | null;
  solvesFailing: boolean;
}

export interface Status {
  plant: string;
  twins: [Readout, Readout];
  floor: string | null;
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
}

export type Control = Named &
  (
    | { kind: "slider"; min: number; max: number; step: number; value: number; text: string }
    | { kind: "choice"; options: string[]; value: number }
    | { kind: "switch"; on: boolean }
    | { kind: "button"; on: boolean | null }
  );

export interface Lesson {
  id: string;
  title: string;
  question: string;
  text: string;
  task: string;
  actions: { label: string }[];
  controls: string[];
  goal: { text: string };
  answer: string;
}
