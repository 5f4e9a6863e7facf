import { button, el, icon, setText } from "../dom";
import { iconButton } from "./buttons";
import type { Context } from "./context";
import { ICONS } from "./icons";
import { SPEEDS } from "./player";

/** Play, pause, step, reset, new seed, the speed and the clock. */
export function transport(context: Context): HTMLElement {
  const { player } = context;
  const toggle = button("", () => player.setPlaying(!player.playing), "primary round play");
  const step = iconButton(ICONS.step, "Step 10 ms", () => player.step(), "roomy");
  const reset = iconButton(ICONS.reset, "Reset", () => player.reset());
  const reseed = iconButton(ICONS.seed, "New seed", () => player.act((session) => session.reseed()), "roomy");
  const clock = el("span", { class: "clock roomy" });

  player.refreshed.listen(() => {
    const label = player.playing ? "Pause" : "Play";
    if (toggle.ariaLabel !== label) {
      toggle.ariaLabel = toggle.title = label;
      toggle.replaceChildren(icon(player.playing ? ICONS.pause : ICONS.play));
    }
    const { noisy, seed } = player.status;
    const title = noisy
      ? `New seed: start again with fresh sensor noise (now ${seed})`
      : "New seed: start again. It changes nothing else now, since there is no sensor noise";
    if (reseed.title !== title) reseed.title = title;
    const time = `${player.session.time.toFixed(player.session.decimals - Number(player.playing))} s`;
    const stride = player.status.typed ? "One control step" : "Step 10 ms";
    if (step.title !== stride) step.ariaLabel = step.title = stride;
    setText(clock, player.playing && player.lagging ? `${time}, slowed` : time);
  });
  return el("div", { class: "transport" }, toggle, step, reset, reseed, clock, speed(context));
}

function speed({ player }: Context): HTMLElement {
  const options = SPEEDS.map((factor) => el("option", { value: factor }, `${factor} ×`));
  const select = el("select", { title: "At 1 ×, a real second has 100 control steps" }, ...options);
  select.addEventListener("change", () => player.setSpeed(Number(select.value)));
  player.refreshed.listen(() => {
    if (select.value !== String(player.speed)) select.value = String(player.speed);
  });
  return el("label", { class: "speed roomy" }, el("span", {}, "Speed"), select);
}
