// The figure of lifting, which covers the scene while its lesson is open.
import { el, setText, uniqueId } from "../../dom";
import type { Context } from "../context";
import { DIRECTIONS } from "../keys";
import { math } from "../mathml";
import { Surface } from "../surface";
import { figureNamed } from "./figures";

/** How many pixels a pointer may miss the start by. */
const REACH = 28;
const KEYS_HELP = "The arrow keys move the start. With Shift they turn the view.";

function bindHands({ player }: Context, surface: Surface): void {
  const { canvas } = surface;
  let holder: number | undefined;
  let holdsStart = false;

  canvas.addEventListener("pointerdown", (event) => {
    if (holder !== undefined || event.button !== 0) return;
    holdsStart = player.figure?.view.grab(...surface.locate(event), REACH) ?? false;
    canvas.setPointerCapture((holder = event.pointerId));
  });
  canvas.addEventListener("pointermove", (event) => {
    const view = player.figure?.view;
    if (event.pointerId === holder) player.act(() => view?.drag(...surface.locate(event)));
    else canvas.style.cursor = view?.isOverStart(...surface.locate(event), REACH) ? "move" : "grab";
  });
  canvas.addEventListener("lostpointercapture", () => (holder = undefined));
  // A finger anywhere else turns the view sideways, and scrolls the page up and down.
  canvas.addEventListener("touchstart", (event) => holdsStart && event.preventDefault(), { passive: false });
  canvas.addEventListener("keydown", (event) => {
    const direction = DIRECTIONS[event.key];
    if (!direction || event.altKey || event.ctrlKey || event.metaKey) return;
    event.preventDefault();
    player.act(() => player.figure?.view.nudge(...direction, event.shiftKey));
  });
}

function picture(context: Context): HTMLElement {
  const { host, player } = context;
  const keysHelp = el("p", { class: "hint keys", id: uniqueId() }, KEYS_HELP);
  const surface = new Surface(context, {
    tabindex: "0",
    role: "application",
    "aria-label": "Figure: a true path and its linear prediction",
    "aria-describedby": keysHelp.id,
  });
  bindHands(context, surface);
  const pen = surface.canvas.getContext("2d");
  player.framed.listen(() => {
    if (!pen || !player.figure || !surface.prepare(player.printing)) return;
    player.figure.view.draw(pen, surface.width, surface.height, host.theme() === "dark");
  });

  const [name, miss, caption] = [el("dt"), el("dd"), el("p")];
  const readout = el("div", {}, name, miss);
  player.refreshed.listen(() => {
    if (!player.figure) return;
    const { lifted, learned } = player.figure.status;
    readout.className = `readout twin-${lifted ? 0 : 1}`;
    setText(name, figureNamed(player.lesson?.id)?.names[lifted ? 1 : 0] ?? "");
    setText(miss, player.figure.status.miss);
    setText(caption, learned < 1 ? `Learning ψ: ${Math.floor(100 * learned)} %` : "off the true path (RMS)");
  });
  const readouts = el("div", { class: "readouts" }, el("dl", { "aria-live": "polite" }, readout), caption);
  const hint = el("p", { class: "hint pointer" }, "Drag the start", el("span", {}, ", or drag elsewhere to turn"));
  return el("div", { class: "idea" }, surface.canvas, readouts, hint, keysHelp);
}

/** Puts the figure over `scene` whenever one is open. Returns the strip that shows its equations. */
export function showFigures(context: Context, scene: HTMLElement): HTMLElement {
  const { player } = context;
  const strip = el("div", { class: "laws" });
  let view: HTMLElement | undefined;
  let shown: string[] | undefined;

  player.loaded.listen(() => (player.figure ? scene.prepend((view ??= picture(context))) : view?.remove()));
  player.refreshed.listen(() => {
    const equations = player.figure ? figureNamed(player.lesson?.id)?.equations : undefined;
    const lifted = player.figure?.status.lifted;
    const model = equations?.[lifted ? "lifted" : "plain"];
    if (!equations || !model || model === shown) return;
    shown = model;
    const side = (title: string, colour: string, lines: string[]): HTMLElement =>
      el("div", {}, el("p", { class: colour }, title), ...lines.map(math));
    strip.replaceChildren(
      side("The truth", "measured", equations.truth),
      side("The linear model", `twin-${lifted ? 0 : 1}`, model),
    );
  });
  return strip;
}
