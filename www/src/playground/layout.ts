import { el } from "../dom";
import { iconButton } from "./buttons";
import type { Context } from "./context";
import { ICONS } from "./icons";

/** In less height than this, the scene fills the element and the rest goes into a drawer. */
const COMPACT_BELOW = 560;

export type Parts = Record<
  "header" | "intro" | "scene" | "transport" | "quick" | "chart" | "lesson" | "controls" | "panels" | "credit",
  HTMLElement
>;

/** Arranges the parts for the room that the element has. */
export class Layout {
  readonly #page: HTMLElement;
  /** The page's heading, which stays when the header is in the drawer or left out. */
  readonly #title = el("h1", { class: "sr-only" }, "Adaptive Koopman playground");
  readonly #drawer = el("div", { class: "drawer", hidden: true });
  readonly #menu = iconButton(ICONS.menu, "More controls", () => this.#setDrawer(this.#drawer.hidden === true), "menu");
  #compact: boolean | undefined;

  constructor(
    { host, player, fill }: Context,
    private readonly frame: HTMLElement,
    private readonly parts: Parts,
  ) {
    this.#page = el(fill ? "main" : "div", { class: "page" });
    this.#title.hidden = !fill;
    // It is as high as the room that the element is given, and has no height if the element may grow.
    const probe = el("div", { class: "probe" });
    frame.append(probe, this.#page);
    const observer = new ResizeObserver(() => this.#fit(probe.offsetHeight));
    observer.observe(probe);
    host.signal.addEventListener("abort", () => observer.disconnect());
    this.#fit(probe.offsetHeight);
    player.loaded.listen(() => player.lesson && this.#setDrawer(true));
    this.#setDrawer(false);
  }

  /** Brings the scene into view. */
  reveal(): void {
    this.parts.lesson.parentElement?.scrollTo(0, 0);
    if (!this.#compact) this.parts.intro.scrollIntoView({ block: "nearest" });
  }

  #setDrawer(open: boolean): void {
    this.#drawer.hidden = !open;
    this.#menu.ariaExpanded = String(open);
  }

  #fit(room: number): void {
    this.frame.style.setProperty("--room", room > 0 ? `${room}px` : null);
    const compact = room > 0 && room < COMPACT_BELOW;
    if (compact === this.#compact) return;
    this.#compact = compact;
    this.frame.classList.toggle("compact", compact);

    const { header, intro, scene, transport, quick, chart, lesson, controls, panels, credit } = this.parts;
    const box = (name: string, ...children: Node[]): HTMLElement => el("div", { class: name }, ...children);
    if (compact) {
      this.#drawer.replaceChildren(intro, lesson, controls, chart, header, panels, credit);
      this.#page.replaceChildren(this.#title, scene, box("bar", transport, quick, this.#menu), this.#drawer);
    } else {
      const stage = box("stage", box("viewport", scene, transport), chart);
      this.#page.replaceChildren(
        this.#title,
        header,
        intro,
        box("bench", stage, box("rail", lesson, controls)),
        panels,
        credit,
      );
    }
  }
}
