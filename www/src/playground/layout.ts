import { el, icon } from "../dom";
import { inFrame } from "../share/messages";
import { iconButton } from "./buttons";
import type { Context } from "./context";
import { Emitter } from "./emitter";
import { ICONS } from "./icons";

/** In less height than this, the scene fills the element and the rest goes into a drawer. */
export const COMPACT_BELOW = 560;
/** In less height than this there is no room for the scene beside the drawer, and the full page is the way on. */
const TINY_BELOW = 260;
/** When less than this share of the scene is left on screen, it moves to the top of the rail. */
const DOCK_BELOW = 0.4;

export type Parts = Record<
  | "header"
  | "intro"
  | "scene"
  | "transport"
  | "quick"
  | "chart"
  | "equations"
  | "lesson"
  | "controls"
  | "panels"
  | "credit",
  HTMLElement
>;

/** Arranges the parts for the room that the element has. */
export class Layout {
  /** The parts have been arranged afresh. */
  readonly arranged = new Emitter();
  readonly #page: HTMLElement;
  /** The scene's two places: its own, which keeps its size, and a small one beside the panels. */
  readonly #slot = el("div", { class: "slot" });
  readonly #dock = el("div", { class: "dock" });
  readonly #fullPage = el("a", { class: "button quiet full-page", target: "_blank", title: "Open full page" });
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
    this.#fullPage.append(icon(ICONS.expand), el("span", {}, this.#fullPage.title));
    Object.assign(this.#fullPage, { ariaLabel: this.#fullPage.title, href: location.href, hidden: !fill || !inFrame() });
    this.#fullPage.addEventListener("click", () => (this.#fullPage.href = location.href));
    // It is as high as the room that the element is given, and has no height if the element may grow.
    const probe = el("div", { class: "probe" });
    frame.append(probe, this.#page);
    const observer = new ResizeObserver(() => this.#fit(probe.offsetHeight));
    observer.observe(probe);
    const docker = new IntersectionObserver((entries) => this.#place(entries.at(-1)), { threshold: DOCK_BELOW });
    docker.observe(this.#slot);
    host.signal.addEventListener("abort", () => [observer, docker].forEach((one) => one.disconnect()));
    this.#fit(probe.offsetHeight);
    player.loaded.listen(() => {
      frame.classList.toggle("teaching", player.lesson !== null);
      frame.classList.toggle("picturing", player.figure !== null);
      if (!player.lesson || frame.classList.contains("tiny")) return;
      this.#setDrawer(true);
      this.#drawer.scrollTo(0, 0);
    });
    this.#setDrawer(false);
  }

  /** Brings the scene into view. */
  reveal(): void {
    this.parts.lesson.parentElement?.scrollTo(0, 0);
    if (!this.#compact) this.parts.intro.scrollIntoView({ block: "nearest" });
  }

  /** Makes sure that the panels are not shut away. */
  uncoverPanels(): void {
    if (this.#compact && !this.frame.classList.contains("tiny")) this.#setDrawer(true);
  }

  #place(slot: IntersectionObserverEntry | undefined): void {
    const gone = slot !== undefined && slot.intersectionRatio < DOCK_BELOW && slot.boundingClientRect.top < 0;
    // The sheets take the dock away where the rail is not beside the panels. With no panels it would push the page down.
    const canDock = this.#dock.offsetWidth > 0 && this.parts.panels.offsetHeight > 0;
    const home = gone && canDock ? this.#dock : this.#slot;
    if (!this.#compact && this.parts.scene.parentElement !== home) home.append(this.parts.scene);
  }

  #setDrawer(open: boolean): void {
    this.#drawer.hidden = !open;
    this.#menu.ariaExpanded = String(open);
  }

  #fit(room: number): void {
    this.frame.style.setProperty("--room", room > 0 ? `${room}px` : null);
    this.frame.classList.toggle("tiny", room > 0 && room < TINY_BELOW);
    const compact = room > 0 && room < COMPACT_BELOW;
    if (compact === this.#compact) return;
    this.#compact = compact;
    this.frame.classList.toggle("compact", compact);

    const { header, intro, scene, transport, quick, chart, equations, lesson, controls, panels, credit } = this.parts;
    const box = (name: string, ...children: Node[]): HTMLElement => el("div", { class: name }, ...children);
    if (compact) {
      this.#drawer.replaceChildren(lesson, intro, equations, controls, chart, header, panels, credit);
      const bar = box("bar", transport, quick, box("ends", this.#fullPage, this.#menu));
      this.#page.replaceChildren(this.#title, scene, bar, this.#drawer);
    } else {
      this.#slot.append(scene);
      const stage = box("stage", box("viewport", this.#slot, transport), chart, equations);
      this.#page.replaceChildren(
        this.#title,
        header,
        intro,
        box("bench", stage, box("rail", this.#dock, lesson, controls)),
        panels,
        credit,
      );
    }
    this.arranged.emit();
  }
}
