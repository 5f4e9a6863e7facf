import { choice } from "../choice";
import { el } from "../dom";
import type { Draft } from "./draft";

const USES = { button: "A button", start: "On from the start", none: "Left out" };

/** The part of the form that says what becomes of each change made in the run. */
export class ButtonsForm {
  readonly root = el("div", { class: "stack" });
  readonly #rows;

  constructor({ changes }: Draft) {
    const anyMade = changes.some(({ made }) => made);
    this.#rows = changes.map(({ label, event, made }, index) => {
      const use = choice(USES, made || (!anyMade && index === 0) ? "button" : "none");
      const text = el("input", { type: "text", value: label, required: true, maxlength: 200 });
      [use.ariaLabel, text.ariaLabel] = [`Use of “${label}”`, `Label of “${label}”`];
      const follow = (): void => void (text.disabled = use.value !== "button");
      use.addEventListener("change", follow);
      follow();
      this.root.append(el("div", { class: "row line" }, text, use));
      return { event, use, text };
    });
    const help = "Every slider, switch or adapter that you changed in the run is listed, and then the plant’s faults.";
    this.root.append(el("p", { class: "help" }, help));
  }

  actions(): object[] {
    return this.#used("button").map(({ text, event }) => ({ label: text.value, event }));
  }

  eventsAtStart(): object[] {
    return this.#used("start").map(({ event }) => event);
  }

  #used(as: keyof typeof USES): { text: HTMLInputElement; event: object }[] {
    return this.#rows.filter(({ use }) => use.value === as);
  }
}
