import { button, el, icon, setText, uniqueId } from "../dom";
import { bindArrows } from "./arrows";
import { Backdrop } from "./backdrop";
import type { Context } from "./context";
import { ICONS } from "./icons";
import { bindPointer } from "./pointer";
import { readouts, trouble } from "./readouts";
import { liveSummary } from "./summary";
import { Surface } from "./surface";

const BODIES: Record<string, string> = { quadrotor: "a quadrotor", arm: "a link", pendulum: "a bob" };

const KEYS_HELP =
  "Hold the arrow keys to push both twins. B chooses the body. Shift and an arrow key moves the quadrotor’s target.";

/** The canvas on which the twins move, and what floats over it, in `front` of a backdrop. */
export function scene(context: Context): Record<"root" | "front", HTMLElement> {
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
  const backdrop = new Backdrop(context);
  player.framed.listen((seconds) => {
    if (!pen || !surface.prepare(player.printing)) return;
    const { width, height } = surface;
    backdrop.renew(pen.canvas, (under) => player.session.drawScene(pen, under, width, height, seconds, host.theme() === "dark"));
  });

  const body = el("span");
  const hint = el("p", { class: "hint pointer" }, "Drag ", body, " to push both");
  const start = button(icon(ICONS.play), () => player.setPlaying(true), "primary start");
  start.append("Start");
  start.addEventListener("click", () => surface.canvas.focus());
  player.refreshed.listen(() => {
    setText(body, BODIES[player.status.plant] ?? "a dot");
    start.toggleAttribute("hidden", player.playing || player.session.time > 0);
  });
  const overlays = [readouts(context), turning(context), hint, keysHelp, trouble(context), start, summary, player.preparer.root];
  const front = el("div", { class: "scene" }, surface.canvas, ...overlays);
  return { root: el("div", { class: "set" }, front, backdrop.root), front };
}

/** At 40 rad/s a chain is a blur, unless the view turns with it. */
function turning({ player }: Context): HTMLElement {
  const box = el("input", { type: "checkbox", role: "switch" });
  const title = "Turn the view with the reference. Without it, choose a low speed to see more than a blur.";
  const label = el("label", { class: "turning", title }, box, el("span", {}, "Turning view"));
  box.addEventListener("change", () => player.act((session) => (session.turning = box.checked)));
  player.refreshed.listen(() => {
    label.toggleAttribute("hidden", !player.session.canTurn);
    box.checked = player.session.turning;
  });
  return label;
}
