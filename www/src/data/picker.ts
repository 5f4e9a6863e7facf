import { choice } from "../choice";
import { el, field } from "../dom";
import type { Choices, Columns, Preview } from "./jobs";
import { scrollingTable } from "./parts";

const ROLES = { ignore: "Ignore", time: "Time", episode: "Episode", state: "State", input: "Input" };
const FORMS = { "": "Automatic", linear: "Linear", bilinear: "Bilinear" };

export interface Picker {
  content: HTMLElement[];
  /** Points at a number that is out of range, if there is one. */
  isValid(): boolean;
  /** Throws if something that training needs has not been chosen. */
  choices(): Choices;
}

/** The top of the log with a role for each column, and the model's settings. */
export function columnPicker({ names, rows, columns }: Preview): Picker {
  const shown = names.map((name, index) => ({ name, index })).filter(({ name }) => name !== "");
  const menus = shown.map(({ name }) => {
    const menu = choice(ROLES, roleOf(name, columns));
    menu.name = name;
    menu.setAttribute("aria-label", `Role of ${name}`);
    menu.addEventListener("change", () => {
      if (menu.value !== "time" && menu.value !== "episode") return;
      for (const other of menus) if (other !== menu && other.value === menu.value) other.value = "ignore";
    });
    return menu;
  });
  const head = menus.map((menu) => el("th", { scope: "col" }, el("div", {}, menu.name), menu));
  const cells = rows.map((row) => shown.map(({ index }) => cell(row[index] ?? "")));

  const form = choice(FORMS);
  const observables = el("input", { type: "number", min: 0, max: 190, placeholder: "Automatic" });
  const step = el("input", { type: "number", min: 0, step: "any", placeholder: "From the time column" });
  const fields = el(
    "div",
    { class: "fields" },
    field("Form", form, "Automatic takes the bilinear form only if it clearly predicts better."),
    field("Observables", observables, "Learned functions of the state, usually 10. With 0 it is a least-squares fit."),
    field("Step (s)", step, "Needed only without a time column."),
  );

  const named = (role: string): string[] => menus.filter((menu) => menu.value === role).map((menu) => menu.name);
  function choices(): Choices {
    const [time = "", episode = ""] = [named("time")[0], named("episode")[0]];
    const [states, inputs] = [named("state"), named("input")];
    if (states.length === 0 || inputs.length === 0) throw new Error("Mark at least one state and one input.");
    if (time === "" && step.value === "") throw new Error("Mark the time column, or give the step.");
    const seconds = step.value === "" ? {} : { step: step.valueAsNumber };
    return {
      columns: { time, episode, states, inputs, ...seconds },
      ...(observables.value === "" ? {} : { observables: observables.valueAsNumber }),
      ...(form.value === "" ? {} : { form: form.value }),
    };
  }
  const isValid = (): boolean => observables.reportValidity() && step.reportValidity();
  return { content: [scrollingTable("The first rows of the log", head, cells), fields], isValid, choices };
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
