import { button, el, icon } from "../dom";
import type { Action } from "../host";
import { plants } from "../plants";
import { Session } from "../wasm";
import type { Context } from "./context";
import { ICONS } from "./icons";

/** The title, the choice of plant, and a place for actions. */
export function header({ host, player }: Context, actions: HTMLElement): HTMLElement {
  function choice(path: string, label: string, choose: () => void, isShowing: () => boolean): HTMLElement {
    const element = button(icon(path), choose, "quiet");
    element.append(label);
    const mark = (): void => void (element.ariaPressed = String(!player.figure && isShowing()));
    player.loaded.listen(mark);
    mark();
    return element;
  }

  const choices = plants().map(({ name, icon, button }) =>
    choice(
      icon,
      button,
      () => player.load(() => Session.ofPlant(name)),
      () => player.status.plant === name,
    ),
  );
  choices.push(
    choice(
      ICONS.equations,
      "Your own",
      () => host.editEquations(),
      () => player.status.typed,
    ),
  );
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
