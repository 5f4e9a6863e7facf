import { choice } from "../choice";
import { button, download, el, field } from "../dom";
import type { Host } from "../host";
import { plotOverlay } from "../wasm";
import type { Report, Table } from "./jobs";
import { filePicker, scrollingTable } from "./parts";

const BASELINE_NOTE = "The linear fit was made on these very rows, which favours it.";

/** What a model's predictions came to, and what can be done with the model. */
export class ReportView {
  readonly element = el("section", { class: "stack data-report", tabindex: -1, "aria-label": "Result" });
  private readonly plot = el("img");
  private readonly figure = el("div", { class: "figure" }, this.plot);
  private state = choice({});
  private report: Report | undefined;

  constructor(
    private readonly host: Host,
    private readonly onTestLog: (files: File[], model: string) => void,
  ) {
    const draw = (): void => {
      this.draw();
    };
    const observer = new ResizeObserver(() => requestAnimationFrame(draw));
    observer.observe(this.figure);
    host.onThemeChange(draw);
    host.signal.addEventListener("abort", () => {
      observer.disconnect();
    });
  }

  /** `source` names the data that the report is about. */
  show(report: Report, source: string): void {
    this.report = report;
    this.state = choice(Object.fromEntries(report.states.entries()));
    this.state.addEventListener("change", () => {
      this.draw();
    });
    const { form, lifted_size, data } = report;
    const about = `A ${form} model with ${lifted_size} lifted states, tested on ${source}: ${data}.`;
    const refusal = report.refusal === undefined ? "" : ` It cannot run in the playground (${report.refusal}).`;
    this.element.replaceChildren(
      el("h2", {}, "Would adaptation help?"),
      el("p", { class: "data-verdict" }, report.verdict),
      el("p", { class: "help" }, about, refusal),
      el("div", { class: "row" }, ...this.actions(report)),
      el("div", { class: "cards" }, ...report.tables.map(card)),
      el("div", { class: "card stack" }, field("Plotted state", this.state, BASELINE_NOTE), this.figure),
    );
    this.draw();
    // The result is read out and brought into view, unless the visitor has moved on.
    if (this.element.parentElement?.matches(":focus-within")) this.element.focus();
  }

  private actions({ model, scenario }: Report): HTMLElement[] {
    const run = (): void => {
      if (scenario !== undefined) this.host.loadScenario(scenario, { model, reveal: true });
    };
    const save = (): void => {
      download("model.json", model, "application/json");
    };
    return [
      ...(scenario === undefined ? [] : [button("Run it in the playground", run, "primary")]),
      button("Download the model", save),
      ...filePicker("Test on another log…", "", (files) => {
        this.onTestLog(files, model);
      }),
    ];
  }

  private draw(): void {
    const width = this.figure.clientWidth;
    if (this.report === undefined || width === 0) return;
    const state = this.state.selectedIndex;
    const svg = plotOverlay(this.report.overlay, state, width, this.host.theme() === "dark");
    // As an image, nothing in a column's name can act on the page.
    this.plot.src = `data:image/svg+xml,${encodeURIComponent(svg)}`;
    this.plot.alt = `Predictions of ${this.report.states[state] ?? ""} beside the log, and their errors`;
  }
}

function card({ title, header, rows }: Table): HTMLElement {
  const head = header.map((text) => el("th", { scope: "col" }, text));
  const cells = rows.map(([name = "", ...figures]) => [
    el("th", { scope: "row" }, name),
    ...figures.map((text) => el("td", {}, text)),
  ]);
  return el("div", { class: "card" }, el("h3", {}, title), scrollingTable(title, head, cells));
}
