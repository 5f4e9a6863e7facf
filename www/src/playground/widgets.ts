import { button, el, field, icon, setText, uniqueId } from "../dom";
import { ICONS } from "./icons";
import { onSlide } from "./swipe";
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
  if (control.kind === "button") return made;
  const idle = made.root.appendChild(el("p", { class: "help idle", id: uniqueId() }));
  const input = made.root.querySelector("input, select");
  input?.setAttribute("aria-describedby", `${input.getAttribute("aria-describedby")} ${idle.id}`);
  return {
    root: made.root,
    show(control) {
      made.show(control);
      idle.hidden = control.idle === null;
      setText(idle, idleNote(control) ?? "");
    },
  };
}

function idleNote({ idle }: Control): string | null {
  return idle && `No effect now: ${idle}.`;
}

function slider({ label, help }: Control, set: Setter): Widget {
  const input = el("input", { type: "range" });
  const reading = el("span", { class: "reading", "aria-hidden": "true" });
  const root = field(label, input, help);
  root.classList.add("slider");
  input.before(reading);
  onSlide(input, set);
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
  const root: HTMLElement = button(icon((ICONS as Record<string, string>)[id] ?? ""), () => root.ariaDisabled ?? set(1), "event");
  root.append(label);
  return {
    root,
    show(control) {
      root.ariaPressed = control.kind === "button" && control.on !== null ? String(control.on) : null;
      root.ariaDisabled = control.idle === null ? null : "true";
      root.title = idleNote(control) ?? help;
    },
  };
}
