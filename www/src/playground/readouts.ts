import { button, el, setText } from "../dom";
import type { Context } from "./context";

/** Each twin's name, line style and present error. */
export function readouts({ player }: Context): HTMLElement {
  const items = ([0, 1] as const).map((index) => {
    const name = el("dt");
    const value = el("dd");
    const item = el("div", { class: `readout twin-${index}` }, name, value);
    player.refreshed.listen(() => {
      const twin = player.status.twins[index];
      setText(name, twin.name);
      setText(value, twin.diverged === null ? twin.error : "diverged");
      item.classList.toggle("diverged", twin.diverged !== null);
    });
    return item;
  });
  const caption = el("p");
  const method = el("p", {}, "our adapter, not the paper’s");
  const outside = el("p", { class: "outside" });
  player.refreshed.listen(() => {
    const { status } = player;
    setText(caption, status.caption);
    method.hidden = status.twins[0].name !== "Adaptive" || status.usesPaperAdapter;
    const strays = status.twins.flatMap((twin) => (twin.outside === null ? [] : [`${twin.name} (${twin.outside})`]));
    const [first, second] = status.twins.map((twin) => twin.outside);
    setText(outside, `Outside its training data: ${first === second ? `both (${first})` : strays.join(" and ")}`);
    outside.hidden = strays.length === 0;
  });
  return el("div", { class: "readouts" }, el("dl", {}, ...items), caption, method, outside);
}

/** Says why a twin has diverged or cannot plan, and offers the way back. */
export function trouble({ player }: Context): HTMLElement {
  const text = el("span");
  const reset = button("Reset", () => player.reset());
  const banner = el("div", { class: "trouble", hidden: true }, text, reset);
  player.refreshed.listen(() => {
    const sentences = player.status.twins.flatMap(({ name, diverged, solvesFailing }) => {
      if (diverged !== null) return [`${name} diverged: ${diverged}.`];
      return solvesFailing ? [`${name} finds no plan, and applies a safe input.`] : [];
    });
    banner.toggleAttribute("hidden", sentences.length === 0);
    setText(text, sentences.join(" "));
  });
  return banner;
}
