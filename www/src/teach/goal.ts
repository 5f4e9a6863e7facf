import { choice } from "../choice";
import { button, el, field } from "../dom";
import { iconButton } from "../playground/buttons";
import { ICONS } from "../playground/icons";
import type { Draft } from "./draft";

const MOST_CONDITIONS = 4;
/** A goal starts out a little short of what the run shows, and not below this, in m or rad. */
const [MARGIN, LEAST_ERROR] = [0.7, 0.05];

interface Condition {
  twin: HTMLSelectElement;
  measure: HTMLSelectElement;
  side: HTMLSelectElement;
  value: HTMLInputElement;
}

/** The part of the form that says when the lesson is done. */
export class GoalForm {
  readonly root: HTMLElement;
  readonly #conditions = new Set<Condition>();
  readonly #list = el("div", { class: "stack" });
  readonly #more = button("Add a condition", () => this.#add("first", "below", LEAST_ERROR).twin.focus(), "quiet");
  readonly #hold = el("input", { type: "number", min: 0, max: 600, step: "any", value: 2, required: true });
  readonly #text = el("input", { type: "text", maxlength: 4000 });

  /** `names` gives the twins' names as they are typed now. */
  constructor(
    private readonly draft: Draft,
    private readonly names: () => string[],
  ) {
    const hold = field("Held for (s)", this.#hold, "Without a break.");
    const text = field("The goal in words", this.#text, "Left empty, it is written for you.");
    const rest = el("div", { class: "fields" }, hold, text);
    this.root = el("div", { class: "stack" }, this.#list, el("div", { class: "row" }, this.#more), rest);
    const [first, second] = draft.errors;
    const bound = Number(Math.max(MARGIN * Math.max(first, second), LEAST_ERROR).toPrecision(2));
    this.#add(first > second ? "first" : "second", "above", bound);
  }

  goal(): { text: string; when: object[]; hold: number } {
    const when = [...this.#conditions].map(({ twin, measure, side, value }) => ({
      twin: twin.value,
      measure: measure.value,
      [side.value]: value.valueAsNumber,
    }));
    return { text: this.#text.value.trim() || this.#inWords(), when, hold: this.#hold.valueAsNumber };
  }

  /** Shows the sentence that an empty field stands for. */
  refresh(): void {
    this.#text.placeholder = this.#inWords();
  }

  #measures(): Draft["states"] {
    const { unit, states } = this.draft;
    return [["error", "error", unit], ["error_ratio", "error", "times the other’s"], ...states];
  }

  #inWords(): string {
    const parts = [...this.#conditions].map(({ twin, measure, side, value }) => {
      const [, label, unit] = this.#measures()[measure.selectedIndex] ?? [];
      return `the ${label} of ${this.names()[twin.selectedIndex]} ${side.value} ${value.value} ${unit}`;
    });
    return `Keep ${parts.join(" and ")}${this.#hold.valueAsNumber > 0 ? ` for ${this.#hold.value} s` : ""}.`;
  }

  #add(twin: string, side: string, bound: number): Condition {
    const measures = this.#measures().map(([name, label, unit]) => [name, `${label} (${unit})`] as const);
    const condition = {
      twin: choice({ first: "Blue twin’s", second: "Orange twin’s" }, twin),
      measure: choice(Object.fromEntries(measures)),
      side: choice({ above: "above", below: "below" }, side),
      value: el("input", { type: "number", step: "any", value: bound, required: true }),
    };
    for (const [name, input] of Object.entries(condition)) input.ariaLabel = `Condition: ${name}`;
    const remove = iconButton(ICONS.close, "Remove the condition", () => {
      this.#conditions.delete(condition);
      row.remove();
      this.#changed();
      this.#more.focus();
    });
    const row = this.#list.appendChild(el("div", { class: "row line condition" }, ...Object.values(condition), remove));
    this.#conditions.add(condition);
    this.#changed();
    return condition;
  }

  #changed(): void {
    this.#more.hidden = this.#conditions.size >= MOST_CONDITIONS;
    this.refresh();
  }
}
