import { el } from "../dom";
import type { Context } from "./context";
import { resize } from "./surface";

/**
 * The layer under the scene, for what seldom changes. It is shown as a finished bitmap, because a
 * browser without a GPU copies every 2D canvas on every frame, changed or not.
 */
export class Backdrop {
  readonly root = el("canvas", { class: "backdrop", "aria-hidden": "true" });
  readonly #sketch = new OffscreenCanvas(0, 0);

  constructor({ host, player }: Context) {
    this.#sketch.addEventListener("contextrestored", () => player.repaint());
    host.signal.addEventListener("abort", () => [this.root, this.#sketch].forEach((canvas) => resize(canvas, 0, 0)));
  }

  /** Offers `draw` a canvas as large as `like`, and shows it if `draw` says that it has used it. */
  renew(like: HTMLCanvasElement, draw: (pen: CanvasRenderingContext2D) => boolean): void {
    for (const canvas of [this.root, this.#sketch]) resize(canvas, like.width, like.height);
    // The two kinds of 2D context have the same methods for drawing.
    const pen = this.#sketch.getContext("2d") as unknown as CanvasRenderingContext2D;
    if (draw(pen)) this.root.getContext("bitmaprenderer")?.transferFromImageBitmap(this.#sketch.transferToImageBitmap());
  }
}
