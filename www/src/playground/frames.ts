/** Frames drawn after the last change, in which the camera settles. */
const SETTLING_FRAMES = 60;
const USUAL_FRAME_MS = 1000 / 60;

/** Watches whether any part of an element is on screen. */
export function watchVisibility(element: Element, signal: AbortSignal, listener: (visible: boolean) => void): void {
  const observer = new IntersectionObserver((entries) => listener(entries.at(-1)?.isIntersecting ?? false));
  observer.observe(element);
  signal.addEventListener("abort", () => observer.disconnect());
}

/** An animation loop that runs only while the element can be seen and something moves. */
export class Frames {
  #request: number | undefined;
  #previous: number | undefined;
  #created = performance.now();
  #left = 0;
  #onScreen = false;

  /** `tick` gets the seconds since the last frame. */
  constructor(
    element: Element,
    private readonly signal: AbortSignal,
    private readonly tick: (seconds: number) => void,
  ) {
    watchVisibility(element, signal, (visible) => {
      this.#onScreen = visible;
      this.wake();
    });
    document.addEventListener("visibilitychange", () => this.wake(), { signal });
    signal.addEventListener("abort", () => this.#schedule());
  }

  /** Asks for frames for a little while. */
  wake(): void {
    this.#left = SETTLING_FRAMES;
    this.#schedule();
  }

  #schedule(): void {
    if (this.#left > 0 && this.#onScreen && !document.hidden && !this.signal.aborted) {
      this.#request ??= requestAnimationFrame((now) => this.#frame(now));
      return;
    }
    if (this.#request !== undefined) cancelAnimationFrame(this.#request);
    this.#request = this.#previous = undefined;
  }

  #frame(now: number): void {
    // The very first frame has none before it, and moves the run too, by no more than a usual frame does.
    const first = Math.min(Math.max(now - this.#created, 0), USUAL_FRAME_MS);
    const seconds = (this.#previous === undefined ? first : now - this.#previous) / 1000;
    this.#created = Infinity;
    this.#previous = now;
    this.#request = undefined;
    this.#left--;
    this.tick(seconds);
    this.#schedule();
  }
}
