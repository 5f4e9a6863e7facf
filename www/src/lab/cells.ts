// A button over each cell of the heat map, so that it works by pointer, keyboard and screen reader.
import { el } from "../dom";
import type { Cell, Comparison, Grid } from "../headless/types";
import { plantNamed } from "../plants";

function describe(grid: Grid, index: number, result?: Comparison): string {
  const { columns, rows } = grid;
  const count = columns.values.length;
  const place = `${columns.label}: ${columns.values[index % count]}; ${rows.label}: ${rows.values[Math.floor(index / count)]}`;
  if (!result) return `${place}. Not run yet.`;
  const unit = plantNamed(grid.plant)?.unit ?? "";
  const error = ({ errors, diverged, runs }: Cell): string =>
    errors ? `${errors.error.toPrecision(3)} ${unit}` : `diverged in ${diverged} of ${runs} runs`;
  return `${place}. Adaptive: ${error(result.adaptive)}. Frozen: ${error(result.frozen)}.`;
}

export class CellButtons {
  readonly element = el("div", { class: "lab-cells", role: "group", "aria-label": "Cells. Arrow keys move." });
  #buttons: HTMLButtonElement[] = [];
  #grid?: Grid;

  constructor(readonly onChoose: (index: number) => void) {
    this.element.addEventListener("keydown", (event) => this.#move(event));
  }

  reset(grid: Grid): void {
    this.#grid = grid;
    const [columns, rows] = [grid.columns.values.length, grid.rows.values.length];
    this.#buttons = Array.from({ length: columns * rows }, (_, index) => {
      const cell = el("button", { type: "button", tabindex: index === 0 ? 0 : -1 });
      cell.addEventListener("focus", () => this.#buttons.forEach((other) => (other.tabIndex = other === cell ? 0 : -1)));
      cell.addEventListener("click", () => {
        this.#buttons.forEach((other) => (other.ariaCurrent = String(other === cell)));
        this.onChoose(index);
      });
      return cell;
    });
    this.#buttons.forEach((_, index) => this.label(index));
    this.element.style.gridTemplate = `repeat(${rows}, 1fr) / repeat(${columns}, 1fr)`;
    this.element.replaceChildren(...this.#buttons);
  }

  label(index: number, result?: Comparison): void {
    const cell = this.#buttons[index];
    if (cell && this.#grid) cell.title = describe(this.#grid, index, result);
  }

  /** Lays the buttons over the drawn cells. */
  place([left, top, width, height]: Float64Array): void {
    Object.assign(this.element.style, { left: `${left}px`, top: `${top}px`, width: `${width}px`, height: `${height}px` });
  }

  #move(event: KeyboardEvent): void {
    const columns = this.#grid?.columns.values.length ?? 0;
    const step = { ArrowLeft: -1, ArrowRight: 1, ArrowUp: -columns, ArrowDown: columns }[event.key];
    if (step === undefined) return;
    event.preventDefault();
    event.stopPropagation();
    this.#buttons[this.#buttons.indexOf(event.target as HTMLButtonElement) + step]?.focus();
  }
}
