import { el } from "../dom";
import type { Context } from "./context";
import { watchVisibility } from "./frames";
import type { TextSize } from "./text-size";

/** Setting a size wipes a canvas, even if it is the size that it has. */
export function resize(canvas: HTMLCanvasElement | OffscreenCanvas, width: number, height: number): void {
  if (canvas.width !== width || canvas.height !== height) Object.assign(canvas, { width, height });
}

/** A canvas that keeps one of its pixels to each of the screen's, through resizes and zooms. */
export class Surface {
  readonly canvas: HTMLCanvasElement;
  /** Whether any of it is on screen. */
  visible = false;
  /** In CSS pixels. */
  #box = { width: 0, height: 0 };
  readonly #textSize: TextSize;

  constructor({ host, player, textSize }: Context, attributes: Record<string, string>) {
    this.canvas = el("canvas", attributes);
    this.#textSize = textSize;
    const observer = new ResizeObserver(([entry]) => {
      this.#box = entry?.contentRect ?? this.#box;
      player.wake();
    });
    observer.observe(this.canvas);
    this.canvas.addEventListener("contextrestored", () => player.repaint());
    watchVisibility(this.canvas, host.signal, (visible) => {
      this.visible = visible;
      player.wake();
    });
    host.signal.addEventListener("abort", () => {
      observer.disconnect();
      // Some browsers keep a canvas's memory until it is collected.
      resize(this.canvas, 0, 0);
    });
  }

  /** The size to draw at. With a larger font it is smaller, so that the whole drawing is magnified. */
  get width(): number {
    return this.#box.width / this.#textSize.factor;
  }

  get height(): number {
    return this.#box.height / this.#textSize.factor;
  }

  /** Readies the canvas for drawing. Returns false if it has no size, or is off screen and not needed there. */
  prepare(evenOffScreen = false): boolean {
    if (!(this.visible || evenOffScreen) || this.width < 1 || this.height < 1) return false;
    const { width, height } = this.#box;
    resize(this.canvas, Math.round(width * devicePixelRatio), Math.round(height * devicePixelRatio));
    return true;
  }

  /** Where the pointer is on the canvas, even if the host page has scaled the element. */
  locate(event: MouseEvent): [number, number] {
    const box = this.canvas.getBoundingClientRect();
    return [
      ((event.clientX - box.left) * this.width) / box.width,
      ((event.clientY - box.top) * this.height) / box.height,
    ];
  }
}

/** Calls back when the pixel ratio changes, as it does on a zoom or a move to another screen. */
export function watchPixelRatio(signal: AbortSignal, listener: () => void): void {
  const changed = (): void => {
    listener();
    watchPixelRatio(signal, listener);
  };
  matchMedia(`(resolution: ${devicePixelRatio}dppx)`).addEventListener("change", changed, { signal, once: true });
}
