import { el } from "../dom";
import type { Panel } from "../host";
import type { Charts } from "./charts";
import type { Context } from "./context";
import { math } from "./mathml";
import { traceButton } from "./trace";

interface Card {
  chart: string;
  title: string;
  equations: string[];
  text: string;
}

/** The stages of one control step, each with the charts and the paper's equations that belong to it. */
const STAGES: { title: string; cards: Card[] }[] = [
  {
    title: "Lift the measurement, and compare it with the prediction",
    cards: [
      {
        chart: "lifted",
        title: "Lifted state",
        equations: ["z_k = φ ( x_k ) = [ 1 , x_k , ψ ( x_k ) ]"],
        text: "A network adds features in which the dynamics are close to linear. All entries are standardised.",
      },
      {
        chart: "prediction",
        title: "One-step prediction error",
        equations: ["ẑ_k+1 = A z_k + B u_k", "Δz_k = z_k,obs − ẑ_k"],
        text: "What the model got wrong 10 ms ahead. This is all that an adapter has to learn from.",
      },
    ],
  },
  {
    title: "Correct the model",
    cards: [
      {
        chart: "delta-a",
        title: "ΔA, the correction to A",
        equations: ["Δz_k+1 ≈ ΔA z_k + ΔB u_k", "A ← A + ΔA"],
        text: "Each row is in units of that entry’s usual step. The first column is a constant force, such as wind; it can run off the scale.",
      },
      {
        chart: "delta-b",
        title: "ΔB, the correction to B",
        equations: ["L_adapt = L_dif + β_1 ‖ ΔA ‖_1 + β_2 ‖ ΔB ‖_1", "+ β_3 ‖ ΔA ‖_2 + β_4 ‖ ΔB ‖_2"],
        text: "How much more or less each input does than in training. The paper’s adapter minimises this loss.",
      },
      {
        chart: "eigenvalues",
        title: "Eigenvalues of A",
        equations: ["A v = λ v"],
        text: "Each is a mode of the model. Left of the unit circle it decays, and right of it, it grows.",
      },
    ],
  },
  {
    title: "Plan on the corrected model",
    cards: [
      {
        chart: "inputs",
        title: "Inputs and their limits",
        equations: ["min ∑_k ‖ C z_k − x_ref,k ‖_Q^2 + ‖ u_k ‖_R^2", "u^− ≤ u_k ≤ u^+"],
        text: "The controller plans a whole horizon, shown as dots in the scene, and applies the first input.",
      },
      {
        chart: "timing",
        title: "Time for one step",
        equations: ["z_k+1 = A z_k + B u_k", "z_k+1 = A z_k + B ( z_k ⊗ u_k )"],
        text: "Lifting, adapting and planning in this browser. A linear model takes one quadratic program, a bilinear one several.",
      },
    ],
  },
];

function card(charts: Charts, { chart, title, equations, text }: Card): HTMLElement {
  return el(
    "div",
    { class: "card" },
    el("h3", {}, title),
    charts.add(chart, title),
    el("div", { class: "equations" }, ...equations.map(math)),
    el("p", { class: "help" }, text),
  );
}

/** The tab that looks into the adapter and the controller. */
export function insidePanel(context: Context, charts: Charts): Panel {
  return {
    id: "inside",
    label: "Inside",
    build(container) {
      container.classList.add("inside");
      for (const [index, { title, cards }] of STAGES.entries()) {
        container.append(
          el("h2", {}, el("span", { class: "number" }, String(index + 1)), title),
          el("div", { class: "cards" }, ...cards.map((content) => card(charts, content))),
        );
      }
      container.append(el("div", { class: "row" }, traceButton(context, 0), traceButton(context, 1)));
    },
  };
}
