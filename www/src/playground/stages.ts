// The stages of one control step, each with the charts and the equations that belong to it.
import type { LoopStatus, Stage } from "./types";

export interface Explanation {
  equations: string[];
  text: string;
}

export interface Card {
  chart: string;
  title: string;
  explain(running: LoopStatus): Explanation;
}

type ByAdapter = Record<LoopStatus["adapter"], Explanation>;

const input = ({ form }: LoopStatus): string => (form === "linear" ? "u_k" : "( z_k ⊗ u_k )");
const FROZEN = "This stays empty, because neither twin adapts a model.";

const CORRECTING_A: ByAdapter = {
  none: { equations: ["ΔA = 0"], text: FROZEN },
  paper: {
    equations: ["L_dif = ‖ ΔZ − ΔA Z − ΔB U ‖_2", "A ← A + ΔA"],
    text: "The paper’s adapter fits ΔA and ΔB to its last few misses, ΔZ. Each row is in units of that entry’s usual step.",
  },
  offset: {
    equations: ["d ← d + α ( Δz_nominal − d )", "ΔA = [ d , 0 , … , 0 ]"],
    text: "The offset adapter smooths the nominal model’s miss, twice over, and takes it for a constant force d.",
  },
  filter: {
    equations: ["θ_i ← θ_i + K_i Δz_i", "[ ΔA , ΔB ]_i ← θ_i"],
    text: "The filter gives each row i a Kalman filter, whose state θ holds the row’s corrections. The first column is a constant force, such as wind; it can run off the scale.",
  },
};

const CORRECTING_B: ByAdapter = {
  none: { equations: ["ΔB = 0"], text: FROZEN },
  paper: {
    equations: ["L_adapt = L_dif + β_1 ‖ ΔA ‖_1 + β_2 ‖ ΔB ‖_1", "+ β_3 ‖ ΔA ‖_2 + β_4 ‖ ΔB ‖_2"],
    text: "How much more or less each input does than in training. The paper’s adapter minimises this loss.",
  },
  offset: { equations: ["ΔB = 0"], text: "This stays empty, because the offset adapter never changes B." },
  filter: {
    equations: ["K_i = P_i h / ( h^T P_i h + σ_i^2 )"],
    text: "How much more or less each input does than in training. The gain K weighs the filter’s doubt P against the sensor noise σ; h picks out the measured entry.",
  },
};

export const STAGES: Record<Stage, { title: string; symbol: string; cards: Card[] }> = {
  measure: {
    title: "Measure",
    symbol: "x",
    cards: [
      {
        chart: "states",
        title: "The state",
        explain: () => ({
          equations: ["x_k,obs = x_k + noise"],
          text: "The first of the true positions or angles. Noisy readings of the state are all that a controller is told.",
        }),
      },
    ],
  },
  lift: {
    title: "Lift",
    symbol: "z = [ 1 , x , ψ ]",
    cards: [
      {
        chart: "lifted",
        title: "Lifted state",
        explain: () => ({
          equations: ["z_k = [ 1 , x_k , ψ ( x_k ) ]"],
          text: "A network ψ adds coordinates in which the dynamics are close to linear. All entries are standardised.",
        }),
      },
    ],
  },
  correct: {
    title: "Correct",
    symbol: "A , B",
    cards: [
      {
        chart: "prediction",
        title: "One-step prediction error",
        explain: (running) => ({
          equations: [`ẑ_k+1 = A z_k + B ${input(running)}`, "Δz_k = z_k,obs − ẑ_k"],
          text: "A says how z moves by itself, and B what the input u adds. What they get wrong is all that an adapter has to learn from.",
        }),
      },
      { chart: "delta-a", title: "ΔA, the correction to A", explain: ({ adapter }) => CORRECTING_A[adapter] },
      { chart: "delta-b", title: "ΔB, the correction to B", explain: ({ adapter }) => CORRECTING_B[adapter] },
      {
        chart: "eigenvalues",
        title: "Eigenvalues of A",
        explain: () => ({
          equations: ["A v = λ v"],
          text: "Each is a mode of the model. Left of the unit circle it decays, and right of it, it grows.",
        }),
      },
    ],
  },
  plan: {
    title: "Plan",
    symbol: "u",
    cards: [
      {
        chart: "inputs",
        title: "Inputs and their limits",
        explain: () => ({
          equations: ["min ∑_k ‖ x_k − x_ref,k ‖_Q^2 + ‖ u_k ‖_R^2", "u^− ≤ u_k ≤ u^+"],
          text: "The controller plans a whole horizon, shown as dots in the scene, and applies the first input.",
        }),
      },
      {
        chart: "timing",
        title: "Time for one step",
        explain: (running) => ({
          equations: [`ẑ_k+1 = A ẑ_k + B ${input(running).replace("z", "ẑ")}`],
          text: "Lifting, adapting and planning in this browser. A linear model takes one quadratic program, a bilinear one several.",
        }),
      },
    ],
  },
};
