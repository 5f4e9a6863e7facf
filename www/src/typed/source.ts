import { el } from "../dom";
import type { Mistake } from "./reading";

/** More lines than this get no number. */
const MOST_NUMBERED = 2000;

/** A text box with line numbers, one of which can be marked. */
export class Source {
  readonly box = el("textarea", {
    "aria-label": "Equations",
    wrap: "off",
    spellcheck: "false",
    autocapitalize: "off",
    autocomplete: "off",
    autocorrect: "off",
  });
  readonly #numbers = el("div", { class: "numbers", "aria-hidden": "true" });
  readonly root = el("div", { class: "source" }, this.#numbers, this.box);

  constructor() {
    this.box.addEventListener("scroll", () => (this.#numbers.scrollTop = this.box.scrollTop));
  }

  /** Numbers the lines afresh. */
  mark(mistake: Mistake | null): void {
    const length = Math.min(this.box.value.split("\n").length, MOST_NUMBERED);
    const number = (_: unknown, index: number): HTMLElement =>
      el("div", { class: index + 1 === mistake?.place.line && "marked" }, String(index + 1));
    this.#numbers.replaceChildren(...Array.from({ length }, number));
    this.#numbers.scrollTop = this.box.scrollTop;
    this.box.ariaInvalid = String(mistake !== null);
  }

  /** Selects the character at a place. */
  goTo({ line, column }: Mistake["place"]): void {
    const lines = this.box.value.split("\n");
    const before = [...lines.slice(0, line - 1), [...(lines[line - 1] ?? "")].slice(0, column - 1).join("")].join("\n");
    this.box.focus();
    this.box.setSelectionRange(before.length, before.length + 1);
  }
}
