import { choice } from "../choice";
import { el, field, uniqueId } from "../dom";
import type { Choices, Columns, Look, Sparkline } from "./jobs";
import { scrollingTable } from "./parts";

const ROLES = { ignore: "Ignore", time: "Time", episode: "Episode", state: "State", input: "Input" };
const FORMS = { "": "Automatic", linear: "Linear", bilinear: "Bilinear" };
const SVG = "http://www.w3.org/2000/svg";

export interface Picker {
  content: HTMLElement[];
  /** Points at a number that is out of range, if there is one. */
  isValid(): boolean;
  /** Throws if something that training needs has not been chosen. */
  choices(): Choices;
}

/** Each column of the log, plotted beside a menu of its role, and the model's settings. */
export function columnPicker({ preview: { names, rows, columns }, sparklines, isWhole }: Look): Picker {
  const shown = names.map((name, index) => ({ name, index })).filter(({ name }) => name !== "");
  const menus: HTMLSelectElement[] = [];
  const lines = shown.map(({ name, index }) => {
    const menu = Object.assign(choice(ROLES, roleOf(name, columns)), { name, id: uniqueId() });
    menu.setAttribute("aria-label", `Role of ${name}`);
    menu.addEventListener("change", () => {
      const isSingle = menu.value === "time" || menu.value === "episode";
      for (const other of menus) if (isSingle && other !== menu && other.value === menu.value) other.value = "ignore";
      colour();
    });
    menus.push(menu);
    return el("div", { class: "data-column" }, el("label", { for: menu.id }, name), ...plot(name, sparklines[index]), menu);
  });
  function colour(): void {
    for (const menu of menus) menu.parentElement?.setAttribute("data-role", menu.value);
  }
  colour();
  const advice =
    "States are what you measure, and inputs are what you set." +
    (isWhole ? "" : " The plots show the start of the file.");
  const head = shown.map(({ name }) => el("th", { scope: "col" }, name));
  const cells = rows.map((row) => shown.map(({ index }) => cell(row[index] ?? "")));
  const table = el("details", {}, el("summary", {}, "The first rows"), scrollingTable("The first rows", head, cells));

  const lags = el("input", { type: "number", min: 1, max: 40, placeholder: "Automatic" });
  const form = choice(FORMS);
  const observables = el("input", { type: "number", min: 0, max: 190, placeholder: "Automatic" });
  const step = el("input", { type: "number", min: 0, step: "any", placeholder: "From the time column" });
  const fields = el(
    "div",
    { class: "fields" },
    field("Lags", lags, "Samples of each signal that a prediction reads. With 1 it reads the present alone."),
    field("Form", form, "Automatic takes the bilinear form only if it clearly predicts better."),
    field("Observables", observables, "Learned functions of the state. With 0 the model is not lifted."),
    field("Step (s)", step, "Overrides the time column."),
  );

  const named = (role: string): string[] => menus.filter((menu) => menu.value === role).map((menu) => menu.name);
  function choices(): Choices {
    const [time = "", episode = ""] = [named("time")[0], named("episode")[0]];
    const chosen: Choices = { time, episode, states: named("state"), inputs: named("input") };
    if (named("state").length === 0) throw new Error("Mark at least one state.");
    if (time === "" && step.value === "") throw new Error("Mark the time column, or give the step.");
    if (lags.value !== "") chosen.lags = lags.valueAsNumber;
    if (form.value === "linear" || form.value === "bilinear") chosen.form = form.value;
    if (observables.value !== "") chosen.observables = observables.valueAsNumber;
    if (step.value !== "") chosen.step = step.valueAsNumber;
    return chosen;
  }
  const isValid = (): boolean => [lags, observables, step].every((input) => input.reportValidity());
  const list = el("div", { class: "card data-columns" }, ...lines);
  return { content: [el("p", { class: "help" }, advice), list, table, fields], isValid, choices };
}

/** A column's shape, and its greatest and least values. */
function plot(name: string, sparkline: Sparkline | undefined): Element[] {
  const svg = document.createElementNS(SVG, "svg");
  const { path = "", view_box = "0 0 1 1", low = "", high = "text" } = sparkline ?? {};
  const label = sparkline ? `${name}, from ${low} to ${high}` : `${name} holds no numbers`;
  const attributes = { viewBox: view_box, preserveAspectRatio: "none", role: "img", "aria-label": label };
  for (const [key, value] of Object.entries(attributes)) svg.setAttribute(key, value);
  svg.appendChild(document.createElementNS(SVG, "path")).setAttribute("d", path);
  return [svg, el("span", { class: "data-range", "aria-hidden": "true" }, el("span", {}, high), el("span", {}, low))];
}

/** Long numbers are rounded, so that more columns are in view. */
function cell(text: string): HTMLElement {
  const isLong = text.length > 9 && Number.isFinite(Number(text));
  return isLong ? el("td", { title: text }, Number(text).toPrecision(4)) : el("td", {}, text);
}

function roleOf(name: string, { time, episode, states, inputs }: Columns): keyof typeof ROLES {
  if (name === time) return "time";
  if (name === episode) return "episode";
  if (states.includes(name)) return "state";
  return inputs.includes(name) ? "input" : "ignore";
}
