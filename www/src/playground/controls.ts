import { el } from "../dom";
import type { Context } from "./context";
import type { Control } from "./types";
import { type Widget, widget } from "./widgets";

/** A box that shows some of the session's controls, and follows them as they change. */
export function controlBox({ player }: Context, className: string, pick: (all: Control[]) => Control[]): HTMLElement {
  const box = el("div", { class: className });
  let widgets: Widget[] = [];
  let shown: string[] = [];
  let roster = "";
  let listed: Control[] | undefined;

  player.refreshed.listen(() => {
    if (player.controls === listed) return;
    const controls = pick((listed = player.controls));
    const names = controls.map(({ id, label, help }) => id + label + help).join();
    if (names !== roster) {
      roster = names;
      widgets = controls.map((control) => widget(control, (value) => player.set(control.id, value)));
      shown = [];
      box.replaceChildren(...widgets.map(({ root }) => root));
    }
    controls.forEach((control, index) => {
      // Touching a widget that has not changed would close its open list.
      const state = JSON.stringify(control);
      if (state !== shown[index]) widgets[index]?.show(control);
      shown[index] = state;
    });
  });
  // A refused change leaves a widget showing what the session does not have.
  player.failed.listen(() => (shown = []));
  return box;
}
