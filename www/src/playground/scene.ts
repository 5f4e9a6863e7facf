import { button, el, icon, setText, uniqueId } from "../dom";
import { bindArrows } from "./arrows";
import type { Context } from "./context";
import { ICONS } from "./icons";
import { bindPointer } from "./pointer";
import { readouts, trouble } from "./readouts";
import { liveSummary } from "./summary";
import { Surface } from "./surface";

const HINTS: Record<string, string> = {
  quadrotor: "Drag a quadrotor to push both",
  arm: "Drag a link to push both arms",
  pendulum: "Drag a bob to push both chains",
};

const KEYS_HELP =
  "Hold the arrow keys to push both twins. B chooses the body. Shift and an arrow key moves the quadrotor’s target.";

/** The canvas on which the twins move, and what floats over it. */
export function scene(context: Context): HTMLElement {
  const { host, player } = context;
  const keysHelp = el("p", { class: "hint keys", id: uniqueId() }, KEYS_HELP);
  const surface = new Surface(context, {
    tabindex: "0",
    role: "application",
    "aria-label": "Scene",
    "aria-describedby": keysHelp.id,
  });
  const summary = liveSummary(context);
  bindPointer(context, surface);
  bindArrows(context, surface.canvas, (text) => setText(summary, text));

  const pen = surface.canvas.getContext("2d");
  player.framed.listen((seconds) => {
    if (!pen || !surface.prepare()) return;
    const { canvas, width, height } = surface;
    pen.setTransform(canvas.width / width, 0, 0, canvas.height / height, 0, 0);
    pen.clearRect(0, 0, width, height);
    player.session.drawScene(pen, width, height, seconds, host.theme() === "dark");
  });

  const hint = el("p", { class: "hint pointer" });
  const start = button(icon(ICONS.play), () => player.setPlaying(true), "primary start");
  start.append("Start");
  start.addEventListener("click", () => surface.canvas.focus());
  player.refreshed.listen(() => {
    setText(hint, HINTS[player.status.plant] ?? "");
    start.hidden = player.playing || player.session.time > 0;
  });
  return el("div", { class: "scene" }, surface.canvas, readouts(context), hint, keysHelp, trouble(context), start, summary);
}
