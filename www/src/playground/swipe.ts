/** The pixels that a finger moves before its direction counts. */
const SLOP = 6;

/**
 * Reports a slider's moves, except under a finger that is scrolling the page. A browser moves the thumb
 * as soon as it is touched, so that move is held back until the finger goes sideways or lifts.
 */
export function onSlide(input: HTMLInputElement, report: (value: number) => void): void {
  let touch: { x: number; y: number; before: string; held?: string; scrolls?: boolean } | undefined;

  function slide(): void {
    const held = touch?.held;
    touch = undefined;
    if (held === undefined) return;
    input.value = held;
    report(input.valueAsNumber);
  }

  function onMove({ targetTouches: [finger] }: TouchEvent): void {
    if (!touch || !finger || touch.scrolls) return;
    // A scrolling page moves under the finger, and the screen does not.
    const [across, down] = [Math.abs(finger.screenX - touch.x), Math.abs(finger.screenY - touch.y)];
    if (Math.max(across, down) < SLOP) return;
    if (across > down) slide();
    else touch.scrolls = true;
  }

  function onEnd({ type }: TouchEvent): void {
    const ended = touch;
    // The browser's own handling of the lift, which can move the thumb again, comes after this.
    if (ended?.scrolls || type === "touchcancel") setTimeout(() => touch === ended && (touch = undefined));
    else slide();
  }

  input.addEventListener("pointerdown", ({ pointerType, screenX: x, screenY: y }) => {
    touch = pointerType === "touch" ? { x, y, before: input.value } : undefined;
  });
  input.addEventListener("touchmove", onMove, { passive: true });
  input.addEventListener("touchend", onEnd);
  input.addEventListener("touchcancel", onEnd);
  input.addEventListener("input", () => {
    if (!touch) return report(input.valueAsNumber);
    [touch.held, input.value] = [input.value, touch.before];
  });
}
