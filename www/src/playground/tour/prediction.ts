import { button, el, uniqueId } from "../../dom";
import type { Prediction } from "../types";

/** Asks the student to guess first, and remembers the guess. */
export class Guess {
  readonly root = el("div", { class: "prediction", role: "group" });
  #prediction: Prediction | undefined;
  #chosen: number | undefined;

  ask(prediction: Prediction | undefined): void {
    [this.#prediction, this.#chosen] = [prediction, undefined];
    if (!prediction) return this.root.replaceChildren();
    const question = el("p", { id: uniqueId() }, el("strong", {}, "Guess first: "), prediction.question);
    const choose = (chosen: number): void => {
      this.#chosen = chosen;
      choices.forEach((choice, index) => (choice.ariaPressed = String(index === chosen)));
    };
    const choices = prediction.choices.map((label, index) => button(label, () => choose(index)));
    choices.forEach((choice) => (choice.ariaPressed = "false"));
    this.root.setAttribute("aria-labelledby", question.id);
    this.root.replaceChildren(question, el("div", { class: "choices" }, ...choices));
  }

  /** How the guess turned out, if there was one. */
  verdict(): HTMLElement[] {
    if (!this.#prediction || this.#chosen === undefined) return [];
    const { choices, correct } = this.#prediction;
    const outcome = this.#chosen === correct ? ", and you were right" : `. The answer is “${choices[correct]}”`;
    return [el("p", { class: "verdict" }, `You guessed “${choices[this.#chosen]}”${outcome}.`)];
  }
}
