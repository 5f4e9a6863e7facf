import { button, el } from "../dom";
import type { Host } from "../host";

export const LOG_ENDINGS = [".csv", ".tsv", ".txt", ".dat", ".log", ".lvm"];

/** A button that asks for CSV files, and its hidden input. */
export function filePicker(label: string, className: string, onPick: (files: File[]) => void): HTMLElement[] {
  const accept = [...LOG_ENDINGS, "text/csv", "text/plain"].join();
  const input = el("input", { type: "file", accept, multiple: true, hidden: true });
  input.addEventListener("change", () => {
    const files = [...(input.files ?? [])];
    // Picking the same file again, after mending it, must count as a change.
    input.value = "";
    if (files.length > 0) onPick(files);
  });
  const ask = (): void => {
    input.click();
  };
  return [button(label, ask, className), input];
}

/** A table in a box that scrolls sideways, which the keyboard can reach. */
export function scrollingTable(label: string, head: Node[], rows: Node[][]): HTMLElement {
  const body = el("tbody", {}, ...rows.map((cells) => el("tr", {}, ...cells)));
  const table = el("table", {}, el("thead", {}, el("tr", {}, ...head)), body);
  return el("div", { class: "data-table", role: "group", "aria-label": label, tabindex: 0 }, table);
}

/** What reading a log had to repair or assume. */
export function noteList(notes: string[]): HTMLElement {
  const items = notes.map((note) => el("li", {}, note));
  return el("ul", { class: "data-notes", "aria-label": "Repairs and warnings" }, ...items);
}

/** A chart that is drawn again when its width or the theme changes. */
export class Plot {
  private readonly image = el("img");
  readonly element = el("div", { class: "figure" }, this.image);
  private svg: ((width: number, dark: boolean) => string) | undefined;

  constructor(private readonly host: Host) {
    const draw = (): void => {
      this.draw();
    };
    const observer = new ResizeObserver(() => requestAnimationFrame(draw));
    observer.observe(this.element);
    host.onThemeChange(draw);
    host.signal.addEventListener("abort", () => {
      observer.disconnect();
    });
  }

  show(description: string, svg: (width: number, dark: boolean) => string): void {
    this.image.alt = description;
    this.svg = svg;
    this.draw();
  }

  private draw(): void {
    const width = this.element.clientWidth;
    if (this.svg === undefined || width === 0) return;
    // As an image, nothing in a column's name can act on the page.
    this.image.src = `data:image/svg+xml,${encodeURIComponent(this.svg(width, this.host.theme() === "dark"))}`;
  }
}

/** A result is read out and brought into view, unless the visitor has moved on. */
export function present(result: HTMLElement): void {
  if (!result.closest(".data-panel")?.matches(":focus-within")) return;
  // Focus alone would show the middle of a tall result, and not its verdict.
  result.focus({ preventScroll: true });
  result.scrollIntoView({ block: "start" });
}
