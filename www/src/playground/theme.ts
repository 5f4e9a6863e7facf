import type { Theme } from "../host";
import { Emitter } from "./emitter";

/** The theme in use: the one chosen, or else the system's. */
export class Themes {
  readonly changed = new Emitter<Theme>();
  readonly #systemIsDark = matchMedia("(prefers-color-scheme: dark)");
  #chosen: Theme | undefined;
  #onPaper = false;

  constructor(
    private readonly frame: HTMLElement,
    signal: AbortSignal,
  ) {
    this.#systemIsDark.addEventListener("change", () => this.#apply(), { signal });
    this.#apply();
  }

  get current(): Theme {
    if (this.#onPaper) return "light";
    return this.#chosen ?? (this.#systemIsDark.matches ? "dark" : "light");
  }

  /** Any name but "light" and "dark" follows the system. */
  choose(name: string | null): void {
    this.#chosen = name === "light" || name === "dark" ? name : undefined;
    this.#apply();
  }

  /** Paper is white, whatever the screen is. */
  setOnPaper(onPaper: boolean): void {
    this.#onPaper = onPaper;
    this.#apply();
  }

  #apply(): void {
    if (this.frame.dataset.theme === this.current) return;
    this.frame.dataset.theme = this.current;
    this.changed.emit(this.current);
  }
}
