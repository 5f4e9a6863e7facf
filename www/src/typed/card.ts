import { button, el, setText } from "../dom";
import type { Context } from "../playground/context";
import { read, typeset } from "./reading";

/** A typed plant's equations and what was chosen for it, at the top of the controls. */
export function systemCard({ host, player }: Context): HTMLElement {
  const title = el("h2");
  const edit = button("Edit", () => host.editEquations());
  edit.dataset.part = "plants";
  const equations = el("div", { class: "typeset", tabindex: "0", role: "group", "aria-label": "Equations" });
  const list = el("dl", { class: "choices" });
  const override = el("p", { class: "help" }, "Override these under Twins and Predictive controller, below.");
  const chosen = el("details", { class: "fold" }, el("summary", {}, "What was chosen"), list, override);
  const root = el(
    "section",
    { class: "system", hidden: true },
    el("div", { class: "system-top" }, title, edit),
    equations,
    chosen,
  );

  player.loaded.listen(() => {
    const text = player.session.equations;
    root.hidden = text === undefined;
    if (text === undefined) return;
    const reading = read(text);
    setText(title, reading.title);
    equations.replaceChildren(...typeset(reading).slice(0, 1));
    const choices = JSON.parse(player.session.choices()) as [label: string, text: string][];
    list.replaceChildren(...choices.flatMap(([label, choice]) => [el("dt", {}, label), el("dd", {}, choice)]));
    chosen.hidden = choices.length === 0;
  });
  return root;
}
