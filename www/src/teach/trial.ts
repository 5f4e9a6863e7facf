// Plays a lesson unseen, to tell its author whether the goal works.
import type { Status } from "../playground/types";
import { Session } from "../wasm";

/** In real seconds at the usual speed, which has 100 control steps in each. */
const [PRESS_AT, PATIENCE] = [3, 30];

/** The seconds until the goal is reached, if it is. `presses` says whether the student presses the first button. */
async function timeToGoal(lesson: string, presses: boolean, isWanted: () => boolean): Promise<number | undefined> {
  const session = Session.ofLesson(lesson);
  const time = (): number => session.steps / 100;
  try {
    for (let pressed = !presses; time() < PATIENCE && isWanted(); ) {
      if (!pressed && (pressed = time() >= PRESS_AT)) session.act(0);
      session.advance(0.1, 2);
      const { progress, twins } = JSON.parse(session.status()) as Status;
      if (progress >= 1) return time();
      if (twins.every(({ diverged }) => diverged !== null)) break;
      await new Promise((resolve) => setTimeout(resolve));
    }
    return undefined;
  } finally {
    session.free();
  }
}

/** What happens to a student who only waits, and to one who presses the first button. */
export async function tryOut(lesson: string, hasButton: boolean, isWanted: () => boolean): Promise<string> {
  const idle = await timeToGoal(lesson, false, isWanted);
  if (idle !== undefined) return `A student who does nothing reaches the goal in ${idle.toFixed(0)} s. Make it harder.`;
  if (!hasButton) return "Waiting does not reach the goal. Use the preview to try the sliders.";
  const active = await timeToGoal(lesson, true, isWanted);
  return active === undefined
    ? `The first button does not reach the goal within ${PATIENCE} s. Make it easier, or try the rest in the preview.`
    : `It works: the goal comes ${(active - PRESS_AT).toFixed(0)} s after the first button, and not by waiting.`;
}
