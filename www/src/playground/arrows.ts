import type { Context } from "./context";
import { DIRECTIONS, keyName } from "./keys";

/** Lets the keyboard do all that the pointer does, while the scene has the focus. */
export function bindArrows({ host, player }: Context, canvas: HTMLElement, announce: (text: string) => void): void {
  const options = { signal: host.signal };
  const held = new Set<[number, number]>();

  function push(): void {
    const sum = (axis: 0 | 1): number => [...held].reduce((total, direction) => total + direction[axis], 0);
    player.act((session) => (held.size > 0 ? session.press(sum(0), sum(1)) : session.release()));
  }

  function showChosenBody(shown: boolean): void {
    player.session.showChosenBody(shown);
    player.wake();
  }

  function onKeyDown(event: KeyboardEvent): void {
    if (event.altKey || event.ctrlKey || event.metaKey) return;
    const direction = DIRECTIONS[event.key];
    if (direction && event.shiftKey) {
      player.act((session) => session.nudgeTarget(...direction));
    } else if (direction) {
      held.add(direction);
      push();
    } else if (keyName(event) === "B") {
      announce(`Arrow keys push: ${player.session.chooseNextBody()}.`);
    } else {
      return;
    }
    event.preventDefault();
    showChosenBody(true);
  }

  function onKeyUp(event: KeyboardEvent): void {
    const direction = DIRECTIONS[event.key];
    if (direction && held.delete(direction)) push();
  }

  function onBlur(): void {
    showChosenBody(false);
    if (held.size === 0) return;
    held.clear();
    push();
  }

  canvas.addEventListener("keydown", onKeyDown, options);
  canvas.addEventListener("keyup", onKeyUp, options);
  canvas.addEventListener("focus", () => showChosenBody(canvas.matches(":focus-visible")), options);
  canvas.addEventListener("blur", onBlur, options);
}
