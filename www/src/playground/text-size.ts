import { el } from "../dom";
import { Emitter } from "./emitter";

const USUAL_PIXELS = 16;

/** The font size set in the browser. `rem` would give the host page's, so the sheets use `--rem`. */
export class TextSize {
  readonly changed = new Emitter();
  /** 1 at the usual size. */
  factor = 1;

  constructor(frame: HTMLElement, signal: AbortSignal) {
    const probe = frame.appendChild(el("div", { class: "em" }));
    const observer = new ResizeObserver(([entry]) => {
      const pixels = entry?.contentRect.width;
      if (!pixels || pixels === this.factor * USUAL_PIXELS) return;
      this.factor = pixels / USUAL_PIXELS;
      // Other observers would miss sizes that changed in the middle of their round.
      setTimeout(() => {
        frame.style.setProperty("--rem", `${pixels}px`);
        this.changed.emit();
      });
    });
    observer.observe(probe);
    signal.addEventListener("abort", () => observer.disconnect());
  }
}
