import { el } from "../dom";
import type { Action, Host } from "../host";
import { plants } from "../plants";
import { Session } from "../wasm";
import type { Context } from "./context";
import { ICONS } from "./icons";
import { keyName } from "./keys";
import { type Player, SPEEDS } from "./player";

type Shortcut = [keys: string[], does: string, run: (player: Player, key: string, host: Host) => void];

function trigger(id: string): Shortcut[2] {
  return (player) => player.controls.some((control) => control.id === id) && player.set(id, 1);
}

function changeSpeed(player: Player, key: string): void {
  player.setSpeed(SPEEDS[SPEEDS.indexOf(player.speed) + (key === "-" ? -1 : 1)] ?? player.speed);
}

function choosePlant(player: Player, key: string): void {
  const plant = plants()[Number(key) - 1]?.name;
  if (plant) player.load(() => Session.ofPlant(plant));
}

/** By the part of the page that each stands for. */
const SHORTCUTS: Record<string, Shortcut[]> = {
  transport: [
    [["Space"], "Play or pause", (player) => player.setPlaying(!player.playing)],
    [["."], "Take one step", (player) => player.step()],
    [["R"], "Reset", (player) => player.reset()],
    [["N"], "Start again with a new seed", (player) => player.act((session) => session.reseed())],
    [["-", "+"], "Slower or faster", changeSpeed],
  ],
  events: [
    [["G"], "Gust or torque surge", trigger("gust")],
    [["P"], "Payload", trigger("payload")],
    [["F"], "Fault", trigger("fault")],
    [["K"], "Kick", trigger("kick")],
  ],
  plants: [
    [["1", "2", "3"], "Quadrotor, arm or pendulums", choosePlant],
    [["4"], "Your own equations", (_player, _key, host) => host.editEquations()],
  ],
};

const IN_SCENE: [string[], string][] = [
  [["←", "↑", "↓", "→"], "In the scene: push both twins"],
  [["B"], "In the scene: choose the body to push"],
  [["Shift", "←"], "In the scene: move the quadrotor’s target"],
];

/** Whether the focused element has its own use for a key. */
function isTaken(target: EventTarget | undefined, key: string): boolean {
  if (!(target instanceof Element)) return false;
  const typing =
    'textarea, select, input:not([type="range"], [type="checkbox"]), dialog, dialog *, [role="tabpanel"] [tabindex]';
  return target.matches(typing) || (key === "Space" && target.matches("button, summary, a, [type=checkbox]"));
}

/** Listens for single keys, and returns the action that lists them and can turn them off. */
export function bindShortcuts({ host, player, fill }: Context, offers: (part: string) => boolean): Action {
  const enabled = el("input", { type: "checkbox", role: "switch", checked: true });
  const offered = (): Shortcut[] => Object.entries(SHORTCUTS).flatMap(([part, list]) => (offers(part) ? list : []));

  function showList(): void {
    const rows = [...offered(), ...IN_SCENE].flatMap(([keys, does]) => [
      el("dt", {}, ...keys.map((key) => el("kbd", {}, key))),
      el("dd", {}, does),
    ]);
    const toggle = el("label", { class: "row" }, enabled, "Use single-key shortcuts");
    host.openDialog("Keyboard", el("dl", { class: "shortcuts" }, ...rows), toggle);
  }

  function onKeyDown(event: KeyboardEvent): void {
    const key = keyName(event);
    if (!enabled.checked || event.altKey || event.ctrlKey || event.metaKey || isTaken(event.composedPath()[0], key))
      return;
    const run = key === "?" ? showList : offered().find(([keys]) => keys.includes(key))?.[2];
    if (!run) return;
    event.preventDefault();
    if (!event.repeat || key === ".") run(player, key, host);
  }

  (fill ? document.documentElement : host.element).addEventListener("keydown", onKeyDown, { signal: host.signal });
  return { id: "keys", label: "Keyboard shortcuts", icon: ICONS.keys, run: showList };
}
