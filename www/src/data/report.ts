import { choice } from "../choice";
import { button, download, el, field } from "../dom";
import type { Host } from "../host";
import { plotForecast, plotOverlay } from "../wasm";
import type { Forecast, Report, Table } from "./jobs";
import { Plot, filePicker, noteList, present, scrollingTable } from "./parts";

const PLOT_HELP = "In free run, a model sees the first rows and then only the inputs.";
const BASELINE_NOTE = "ARX and the linear fit were made on these very rows.";
const FORECAST_HELP = "For a forecast, give a log that starts with measured rows and then leaves the states blank.";

/** What can be done with the model on show and some more files. */
export type Uses = Record<"test" | "forecast", (files: File[], model: string) => void>;

/** What a model's predictions came to, and what can be done with the model. */
export class ReportView {
  readonly element = el("section", { class: "stack data-report", tabindex: -1, "aria-label": "Result" });
  private readonly forecast = el("section", { class: "card stack data-forecast", tabindex: -1, "aria-label": "Forecast" });
  private readonly overlayPlot: Plot;
  private readonly forecastPlot: Plot;

  constructor(
    private readonly host: Host,
    private readonly uses: Uses,
  ) {
    this.overlayPlot = new Plot(host);
    this.forecastPlot = new Plot(host);
  }

  /** `source` names the data that the report is about. */
  show(report: Report, source: string): void {
    const state = choice(Object.fromEntries(report.states.entries()));
    const draw = (): void => {
      const index = state.selectedIndex;
      const description = `Predictions of ${report.states[index] ?? ""} beside the log, and their errors`;
      this.overlayPlot.show(description, (width, dark) => plotOverlay(report.overlay, index, width, dark));
    };
    state.addEventListener("change", draw);
    const { kind, data, candidates } = report;
    const heldOut = candidates ? "That is on rows that it had not seen. " : "";
    const about = `${heldOut}Below, the model (${kind}) is tested on ${source}: ${data}. ${BASELINE_NOTE}`;
    const refusal = report.refusal === undefined ? "" : ` It cannot run in the playground (${report.refusal}).`;
    this.forecast.hidden = true;
    this.element.replaceChildren(
      el("h2", {}, "Is the model any good?"),
      el("p", { class: "data-verdict" }, report.quality),
      el("p", { class: "help" }, about, refusal),
      noteList(report.notes),
      el("div", { class: "card stack" }, field("Plotted state", state, PLOT_HELP), this.overlayPlot.element),
      el("div", { class: "row" }, ...this.actions(report)),
      el("p", { class: "help" }, FORECAST_HELP),
      this.forecast,
      el("div", { class: "cards" }, ...report.errors.map(card)),
      ...(candidates ? [card(candidates)] : []),
      el("h2", {}, "Would adaptation help?"),
      el("p", { class: "data-verdict" }, report.verdict),
      el("div", { class: "cards" }, ...report.adaptation.map(card)),
    );
    draw();
    present(this.element);
  }

  showForecast({ csv, summary, notes, sketch }: Forecast, source: string): void {
    const save = (): void => {
      download("forecast.csv", csv, "text/csv");
    };
    this.forecast.replaceChildren(
      el("h3", {}, `Forecast for ${source}: ${summary}`),
      noteList(notes),
      this.forecastPlot.element,
      el("div", { class: "row" }, button("Download the forecast", save)),
    );
    this.forecast.hidden = false;
    this.forecastPlot.show("The measured states, then their forecast", (width, dark) => plotForecast(sketch, width, dark));
    present(this.forecast);
  }

  private actions({ model, scenario }: Report): HTMLElement[] {
    const run = (): void => {
      if (scenario !== undefined) this.host.loadScenario(scenario, { model, reveal: true });
    };
    const save = (): void => {
      download("model.json", model, "application/json");
    };
    const picker = (label: string, use: keyof Uses): HTMLElement[] =>
      filePicker(label, "", (files) => {
        this.uses[use](files, model);
      });
    return [
      ...(scenario === undefined ? [] : [button("Run it in the playground", run, "primary")]),
      button("Download the model", save),
      ...picker("Test on another log…", "test"),
      ...picker("Forecast from new inputs…", "forecast"),
    ];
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
