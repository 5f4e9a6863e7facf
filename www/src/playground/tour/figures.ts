// The words around the two figures that open the tour. Their numbers come from src/web/idea.
import type { Lesson } from "../types";

export interface FigureLesson extends Lesson {
  /** What the prediction is called without lifting, and with it. */
  names: [string, string];
  /** The equations of the true system, and of the linear model without and with lifting. */
  equations: Record<"truth" | "plain" | "lifted", string[]>;
}

const GOAL = { text: "Put the linear prediction on the true path." };

export const FIGURES: FigureLesson[] = [
  {
    id: "manifold",
    title: "Lifting: one more coordinate",
    question: "Can a linear model follow a curved world?",
    text:
      "The green path is the truth. It bends because x₁² pulls on x₂. The dashed path is what a linear model " +
      "predicts from x₁ and x₂: it has no way to square.\n\nSo give the square a coordinate of its own, x₃\u00a0=\u00a0x₁², " +
      "and let the model carry it along like the others.",
    prediction: {
      question: "With x₃, how close will a linear model get?",
      choices: ["No closer", "Closer", "Exact"],
      correct: 2,
    },
    task: "The dashes should follow the green path. Add x₃, then drag the start.",
    actions: [{ label: "Add x₃ = x₁²", labelWhenOn: "Take x₃ away" }],
    controls: [],
    goal: GOAL,
    answer:
      "The paths have risen onto the surface x₃\u00a0=\u00a0x₁². Up there the point z = (x₁, x₂, x₃) obeys linear equations, " +
      "and A is the table of their coefficients. The blue path is made by A alone, and its shadow is the truth, from " +
      "every start.\n\nThat is lifting, the Koopman idea: more coordinates, simpler dynamics.",
    names: ["Linear in x₁, x₂", "Linear in x₁, x₂, x₃"],
    equations: {
      truth: ["ẋ_1 = − 0.1 x_1", "ẋ_2 = − x_2 + x_1^2"],
      plain: ["ẋ_1 = − 0.1 x_1", "ẋ_2 = − x_2"],
      lifted: ["ẋ_1 = − 0.1 x_1", "ẋ_2 = − x_2 + x_3", "ẋ_3 = − 0.2 x_3"],
    },
  },
  {
    id: "swing",
    title: "Learning what to add",
    question: "What if nobody knows the right coordinates?",
    text:
      "A pendulum's state x is its angle and its speed. A wide swing takes longer than a small one, but a linear " +
      "model of x has one beat for all, so its dot runs out of step.\n\nNo short list of formulas mends that. So a " +
      "small network, ψ, learns eight extra coordinates from a hundred swings, here in your browser.",
    prediction: {
      question: "With a learned ψ, how close will it get?",
      choices: ["No closer", "Closer", "Exact"],
      correct: 1,
    },
    task: "The dots should keep in step. Add ψ, then drag the start.",
    actions: [{ label: "Add ψ", labelWhenOn: "Take ψ away" }, { label: "Show another ψ" }],
    controls: [],
    goal: GOAL,
    answer:
      "The surface is one of the eight learned coordinates. The start is lifted once, to z = [1, x, ψ(x)], and from " +
      "then on each step only multiplies z by the matrix A.\n\nIt is close, and not exact: a learned model is always " +
      "a little wrong. The rest of the tour steers machines with such models, and mends them as they run.",
    names: ["Linear in x", "Linear in x and ψ"],
    equations: {
      truth: ["ẋ_1 = x_2", "ẋ_2 = − sin ( x_1 ) − 0.05 x_2"],
      plain: ["z = [ 1 , x ]", "ẑ_k+1 = A ẑ_k"],
      lifted: ["z = [ 1 , x , ψ ( x ) ]", "ẑ_k+1 = A ẑ_k"],
    },
  },
];

export function figureNamed(id: string | undefined): FigureLesson | undefined {
  return FIGURES.find((figure) => figure.id === id);
}
