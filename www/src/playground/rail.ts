import { el, setText } from "../dom";
import { systemCard } from "../typed/card";
import type { Context } from "./context";
import { controlBox } from "./controls";
import type { Group } from "./types";

const EVENTS_HELP = "Whatever you do happens to both twins.";

function group(context: Context, name: Group, className = "stack"): HTMLElement {
  return controlBox(context, className, (all) => all.filter((control) => control.group === name));
}

function fold(title: string, ...content: Node[]): HTMLElement {
  return el("details", { class: "fold" }, el("summary", {}, title), ...content);
}

/** The one-click disturbances, over a line that explains the one being pointed at. */
function events(context: Context): HTMLElement {
  const buttons = group(context, "events", "events");
  const help = el("p", { class: "help" }, EVENTS_HELP);
  for (const type of ["pointerover", "focusin"]) {
    buttons.addEventListener(type, ({ target }) =>
      setText(help, (target as Element).closest("button")?.title ?? EVENTS_HELP),
    );
  }
  for (const type of ["pointerleave", "focusout"]) buttons.addEventListener(type, () => setText(help, EVENTS_HELP));
  return el("div", { "data-part": "events" }, buttons, help);
}

function paperAdapter(context: Context): HTMLElement {
  const idle = el(
    "p",
    { class: "help note" },
    "These act once a twin uses the paper’s adapter. Choose it under Twins.",
  );
  context.player.refreshed.listen(() => idle.toggleAttribute("hidden", context.player.status.usesPaperAdapter));
  return fold("The paper’s adapter", idle, group(context, "adapter"));
}

/** The controls beside the scene: a few in plain sight, and the rest folded away. */
export function controlPanel(context: Context): HTMLElement {
  return el(
    "div",
    { class: "card controls" },
    systemCard(context),
    el("h2", {}, "Disturb them"),
    events(context),
    el(
      "div",
      { "data-part": "sliders" },
      group(context, "main", "stack main"),
      fold("More disturbances", group(context, "disturbances")),
      fold("Reference and limits", group(context, "task")),
    ),
    el(
      "div",
      { "data-panel": "tune" },
      fold("Twins: adapter and model", group(context, "twins")),
      paperAdapter(context),
      fold("Predictive controller", group(context, "mpc")),
    ),
  );
}

/** The first slider alone, for a frame too small for the rest. */
export function quickSlider(context: Context): HTMLElement {
  const box = controlBox(context, "quick", (all) => all.filter((control) => control.group === "main").slice(0, 1));
  box.dataset.part = "sliders";
  return box;
}
