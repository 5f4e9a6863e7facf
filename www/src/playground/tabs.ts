import { button, el, uniqueId } from "../dom";
import type { Panel } from "../host";

/** The share of the window's height that a panel should have when it is chosen. */
const LEAST_SHOWN = 0.5;

interface Tab {
  handle: HTMLButtonElement;
  container: HTMLElement;
  /** Cleared once the panel has been built. */
  unbuilt: Panel | undefined;
}

/** The panels under the scene. Each is built when it is first opened. */
export class Tabs {
  readonly #list = el("div", { class: "tabs", role: "tablist", "aria-label": "Panels" });
  readonly root = el("div", { class: "panels" }, this.#list);
  readonly #tabs: Tab[] = [];
  #open: Tab | undefined;
  #started = false;

  constructor() {
    this.#list.addEventListener("keydown", (event) => {
      const offered = this.#offered();
      const at = offered.findIndex((tab) => tab === this.#open);
      const moves: Record<string, number> = {
        ArrowLeft: at - 1,
        ArrowRight: (at + 1) % offered.length,
        Home: 0,
        End: -1,
      };
      const to = moves[event.key];
      if (to === undefined) return;
      event.preventDefault();
      this.#select(offered.at(to));
      this.#open?.handle.focus();
      this.#reveal();
    });
  }

  add(panel: Panel): void {
    const handle = button(panel.label, () => this.show(panel.id), "tab");
    const container = el("div", { class: "panel", role: "tabpanel", id: uniqueId(), hidden: true });
    const tab = { handle, container, unbuilt: panel };
    Object.assign(handle, { id: uniqueId(), role: "tab" });
    handle.dataset.panel = panel.id;
    handle.setAttribute("aria-controls", container.id);
    container.setAttribute("aria-labelledby", handle.id);
    this.#tabs.push(tab);
    this.#list.append(handle);
    this.root.append(container);
  }

  /** Opens a panel, and scrolls to it if little of it can be seen. */
  show(id: string): void {
    this.#started = true;
    this.#select(this.#offered().find(({ handle }) => handle.dataset.panel === id) ?? this.#open);
    this.#reveal();
  }

  /** Lets the open panel be built. Until then it is empty, so that the scene need not wait for it. */
  start(): void {
    if (this.#started) return;
    this.#started = true;
    this.#select(this.#open);
  }

  /** Makes sure that the open tab is one that the `panels` attribute leaves in. */
  settle(): void {
    const offered = this.#offered();
    this.root.hidden = offered.length === 0;
    this.#select(offered.find((tab) => tab === this.#open) ?? offered[0]);
  }

  #reveal(): void {
    const { top, bottom } = this.#list.getBoundingClientRect();
    const hidden = top < 0 || bottom > (1 - LEAST_SHOWN) * innerHeight;
    if (hidden || this.root.closest(".drawer")) this.root.scrollIntoView({ block: "start" });
  }

  #offered(): Tab[] {
    return this.#tabs.filter(({ handle }) => !handle.classList.contains("omitted"));
  }

  #select(chosen: Tab | undefined): void {
    this.#open = chosen;
    for (const tab of this.#tabs) {
      tab.handle.ariaSelected = String(tab === chosen);
      tab.handle.tabIndex = tab === chosen ? 0 : -1;
      tab.container.hidden = tab !== chosen;
    }
    const panel = chosen?.unbuilt;
    if (!chosen || !panel || !this.#started) return;
    chosen.unbuilt = undefined;
    panel.build(chosen.container);
  }
}
