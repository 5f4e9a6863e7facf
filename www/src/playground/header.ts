import { button, el, icon } from "../dom";
import type { Action } from "../host";
import { plants } from "../plants";
import { Session } from "../wasm";
import type { Context } from "./context";
import { ICONS } from "./icons";

/** The title, the choice of plant, and a place for actions. */
export function header({ player }: Context, actions: HTMLElement): HTMLElement {
  const choices = plants().map((plant) => {
    const choice = button(icon(plant.icon), () => player.load(() => Session.ofPlant(plant.name)), "quiet");
    choice.append(plant.button);
    const mark = (): void => void (choice.ariaPressed = String(!player.figure && player.status.plant === plant.name));
    player.loaded.listen(mark);
    mark();
    return choice;
  });
  return el(
    "div",
    { class: "top", "data-part": "header" },
    el("p", { class: "brand" }, icon(ICONS.logo), "Adaptive Koopman"),
    el("div", { class: "plants", role: "group", "aria-label": "Plant", "data-part": "plants" }, ...choices),
    actions,
  );
}

/** An action's label shows only where there is room. */
export function actionButton(action: Action): HTMLElement {
  const element = button(icon(action.icon), () => action.run(), "quiet action");
  element.append(el("span", {}, action.label));
  element.ariaLabel = element.title = action.label;
  element.dataset.part = action.id;
  return element;
}

export function credit(): HTMLElement {
  const link = el(
    "a",
    { href: "https://arxiv.org/abs/2405.09101", target: "_blank", rel: "noopener" },
    "Adaptive Koopman Embedding for Robust Control of Complex Nonlinear Dynamical Systems",
  );
  return el(
    "p",
    { class: "help credit", "data-part": "header" },
    "An independent implementation of ",
    link,
    " by Singh, Sah and Keshavan. Everything runs in your browser.",
  );
}
