// A chart that Rust draws as SVG, kept in step with its width and the theme.
import { button, download, el } from "../dom";
import type { Host } from "../host";

type Draw = (width: number, height: number, dark: boolean) => string;

const DOWNLOAD_SIZE = [720, 420] as const;

export class Figure {
  readonly element = el("div", { class: "lab-figure" });
  readonly #picture = el("div", { "aria-hidden": "true" });
  readonly #host: Host;
  readonly #draw: Draw;
  #frame = 0;

  /** `onDrawn` gets the size of each new drawing. */
  constructor(host: Host, draw: Draw, readonly onDrawn?: (width: number, height: number) => void) {
    [this.#host, this.#draw] = [host, draw];
    this.element.append(this.#picture);
    const observer = new ResizeObserver(() => this.redraw());
    observer.observe(this.element);
    host.signal.addEventListener("abort", () => observer.disconnect());
    host.onThemeChange(() => this.redraw());
  }

  /** Draws at the next frame, however often it is called before then. */
  redraw(): void {
    cancelAnimationFrame(this.#frame);
    this.#frame = requestAnimationFrame(() => {
      const { clientWidth: width, clientHeight: height } = this.element;
      if (width === 0 || this.#host.signal.aborted) return;
      const svg = this.#draw(width, height, this.#host.theme() === "dark");
      this.#picture.replaceChildren(new DOMParser().parseFromString(svg, "image/svg+xml").documentElement);
      this.onDrawn?.(width, height);
    });
  }

  downloadButton(name: () => string): HTMLButtonElement {
    const svg = (): string => this.#draw(...DOWNLOAD_SIZE, this.#host.theme() === "dark");
    return button("Download SVG", () => download(`${name()}.svg`, svg(), "image/svg+xml"), "quiet");
  }
}
