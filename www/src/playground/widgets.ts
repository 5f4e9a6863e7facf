import { button, el, field, icon, setText } from "../dom";
import { ICONS } from "./icons";
import type { Control } from "./types";

/** The DOM of one control. */
export interface Widget {
  root: HTMLElement;
  show(control: Control): void;
}

type Setter = (value: number) => void;

export function widget(control: Control, set: Setter): Widget {
  const made = { slider, choice, switch: toggle, button: trigger }[control.kind](control, set);
  made.root.dataset.control = control.id;
  return made;
}

function slider({ label, help }: Control, set: Setter): Widget {
  const input = el("input", { type: "range" });
  const reading = el("span", { class: "reading", "aria-hidden": "true" });
  const root = field(label, input, help);
  root.classList.add("slider");
  input.before(reading);
  input.addEventListener("input", () => set(input.valueAsNumber));
  return {
    root,
    show(control) {
      if (control.kind !== "slider") return;
      const { min, max, step, value, text } = control;
      Object.assign(input, { min, max, step, value, ariaValueText: text });
      input.style.setProperty("--filled", `${(100 * (input.valueAsNumber - min)) / (max - min)}%`);
      setText(reading, text);
    },
  };
}

function choice({ label, help }: Control, set: Setter): Widget {
  const select = el("select");
  select.addEventListener("change", () => set(select.selectedIndex));
  return {
    root: field(label, select, help),
    show(control) {
      if (control.kind !== "choice") return;
      if (select.textContent !== control.options.join("")) {
        select.replaceChildren(...control.options.map((option) => el("option", {}, option)));
      }
      select.selectedIndex = control.value;
      select.disabled = control.options.length < 2;
    },
  };
}

function toggle({ label, help }: Control, set: Setter): Widget {
  const box = el("input", { type: "checkbox", role: "switch" });
  const root = field(label, box, help);
  root.classList.add("switch");
  box.addEventListener("change", () => set(Number(box.checked)));
  return { root, show: (control) => (box.checked = control.kind === "switch" && control.on) };
}

function trigger({ id, label, help }: Control, set: Setter): Widget {
  const root = button(icon((ICONS as Record<string, string>)[id] ?? ""), () => set(1), "event");
  root.append(label);
  root.title = help;
  return {
    root,
    show: (control) =>
      (root.ariaPressed = control.kind === "button" && control.on !== null ? String(control.on) : null),
  };
}
