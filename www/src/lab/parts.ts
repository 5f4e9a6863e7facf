// What the Lab's two cards have in common.
import { el } from "../dom";

export const RECIPES = { tuned: "Tuned", paper: "Paper’s", scarce: "Scarce data" };
export const FORMS = { linear: "Linear", bilinear: "Bilinear" };

export function numberInput(min: number, max: number, value: number): HTMLInputElement {
  return el("input", { type: "number", min, max, value, step: 1, required: true });
}

export function settingsOf(...fields: HTMLElement[]): HTMLFieldSetElement {
  return el("fieldset", { class: "lab-settings" }, ...fields);
}

/** Settings on one side and results on the other. */
export function labCard(title: string, lead: string, settings: Node[], results: Node[]): HTMLElement {
  return el(
    "section",
    { class: "card lab-card" },
    el("div", { class: "lab-heading" }, el("h2", {}, title), el("p", { class: "help" }, lead)),
    el("div", { class: "lab-column" }, ...settings),
    el("div", { class: "lab-column lab-results" }, ...results),
  );
}
