import { button, el } from "../../dom";
import { plants } from "../../plants";
import { Session } from "../../wasm";
import type { Context } from "../context";
import { math } from "../mathml";
import type { Tour } from "./tour";

const RECAP: [equation: string, meaning: string][] = [
  ["z = [ 1 , x , ψ ( x ) ]", "Lift. With more coordinates, curved dynamics become nearly linear."],
  ["ẑ = A z + B u", "Plan. A linear model makes each plan one quick convex problem."],
  ["A ← A + ΔA", "Correct. When the machine changes, the misses mend A and B, and ψ stays as it is."],
];

/** Sums the tour up, and says what is left of it and where to go next. */
export function showEnding({ host, player }: Context, tour: Tour): void {
  const left = tour.lessons.filter(({ id }) => !tour.finished.has(id));
  const then = (label: string, run: () => void, className = ""): HTMLElement =>
    button(
      label,
      () => {
        dialog.close();
        run();
      },
      className,
    );
  const count = tour.lessons.length;
  const score =
    left.length === 0
      ? `You reached all ${count} goals.`
      : `You reached ${count - left.length} of the ${count} goals. These are left:`;
  const freePlay = then("Play freely", () => player.load(() => Session.ofPlant(plants()[0].name)), "primary");
  const dialog = host.openDialog(
    "The end of the tour",
    el("dl", { class: "recap" }, ...RECAP.flatMap(([equation, text]) => [el("dt", {}, math(equation)), el("dd", {}, text)])),
    el("p", {}, "It has its limits: an adapter can learn noise, and a model is good only near what it has seen."),
    el("p", { class: "task" }, score),
    el("div", { class: "row" }, ...left.map((lesson) => then(lesson.title, () => tour.open(tour.lessons.indexOf(lesson))))),
    el("div", { class: "row" }, freePlay),
  );
}
