// Reruns the paper's grids of experiments.
import { choice } from "../choice";
import { button, download, el, field, messageOf } from "../dom";
import type { Comparison, Grid, SweepOptions } from "../headless/types";
import type { Host } from "../host";
import { runJobs } from "../jobs";
import { SweepTable } from "../wasm";
import { CellButtons } from "./cells";
import { Figure } from "./figure";
import { FORMS, RECIPES, labCard, numberInput, settingsOf } from "./parts";
import { taskBar } from "./task";

const ADAPTERS = { paper: "Paper’s", filter: "Our filter", offset: "Offset" };
const PRESETS = { authors: "The authors’", "": "Our defaults" };
const MEASURES = {
  reduction: "Error removed by adapting",
  speed_reduction: "Speed error removed by adapting",
  state_reduction: "Error removed, over all states",
  error: "RMS error, adaptive",
  frozen_error: "RMS error, frozen",
};

export function sweepCard(host: Host): HTMLElement {
  const grids = JSON.parse(SweepTable.grids()) as Grid[];
  const inputs = {
    grid: choice(Object.fromEntries(grids.map(({ name, figure, title }) => [name, `${figure} · ${title}`]))),
    preset: choice(PRESETS),
    adapter: choice(ADAPTERS),
    model: choice(RECIPES, "paper"),
    form: choice(FORMS),
    size: choice({ full: "Full", coarse: "Coarse" }),
    seeds: numberInput(1, 20, 2),
  };
  const experiment = field("Experiment", inputs.grid, "One of the paper’s grids.");
  experiment.classList.add("lab-wide");
  const settings = settingsOf(
    experiment,
    field("Settings", inputs.preset, "MPC, run length and noise."),
    field("Adapter", inputs.adapter, "Set against a frozen twin."),
    field("Model", inputs.model, "How it was trained."),
    field("Form", inputs.form, "Bilinear takes longer."),
    field("Grid", inputs.size, "Coarse is 3 × 3 cells."),
    field("Seeds", inputs.seeds, "Runs averaged in each cell."),
  );
  const options = (): SweepOptions =>
    ({
      grid: inputs.grid.value,
      preset: inputs.preset.value || undefined,
      adapter: inputs.adapter.value,
      model: inputs.model.value,
      form: inputs.form.value,
      coarse: inputs.size.value === "coarse",
      seeds: inputs.seeds.valueAsNumber,
    }) as SweepOptions;

  let table = new SweepTable(JSON.stringify(options()));
  host.signal.addEventListener("abort", () => table.free());
  const measure = choice(MEASURES);
  measure.ariaLabel = "What the map shows";
  const [published, live] = [el("strong"), el("strong")];
  const cells = new CellButtons((cell) => host.loadScenario(table.scenario(cell), { reveal: true }));
  const figure = new Figure(
    host,
    (width, height, dark) => table.svg(measure.value, width, height, dark),
    (width, height) => cells.place(table.cellArea(measure.value, width, height)),
  );
  figure.element.append(cells.element);
  const name = (): string => `sweep-${inputs.grid.value}`;
  const csv = button("Download CSV", () => download(`${name()}.csv`, table.csv(), "text/csv"), "quiet");

  /** Starts an empty map for the present settings. */
  function clear(): Grid {
    const next = new SweepTable(JSON.stringify(options()));
    table.free();
    table = next;
    const grid = JSON.parse(table.grid()) as Grid;
    cells.reset(grid);
    [published.textContent, live.textContent] = [grid.published, "not run yet"];
    csv.disabled = true;
    figure.redraw();
    return grid;
  }

  const task = taskBar(host, "Run sweep", settings, async (signal, onProgress) => {
    const { columns, rows } = clear();
    const length = columns.values.length * rows.values.length;
    const jobs = Array.from({ length }, (_, cell) => ({ options: options(), cell }));
    let done = 0;
    onProgress(0, `0 of ${length} cells`);
    await runJobs("sweepCell", jobs, signal, (runs, cell) => {
      cells.label(cell, JSON.parse(table.set(cell, runs)) as Comparison);
      live.textContent = table.falls();
      figure.redraw();
      onProgress(++done / length, `${done} of ${length} cells`);
    });
    csv.disabled = false;
    return `Finished ${2 * length * inputs.seeds.valueAsNumber} runs.`;
  });

  settings.addEventListener("change", () => {
    try {
      if (inputs.seeds.reportValidity()) clear();
    } catch (error) {
      host.showMessage(messageOf(error), "error");
    }
  });
  const measureAsPublished = (): void => {
    const { metric } = grids.find((grid) => grid.name === inputs.grid.value) ?? {};
    measure.value = metric === "state" ? "state_reduction" : "reduction";
  };
  inputs.grid.addEventListener("change", measureAsPublished);
  measure.addEventListener("change", () => figure.redraw());
  measureAsPublished();
  clear();

  return labCard(
    "Rerun the paper’s experiments",
    "Each cell runs the same disturbance with the adapter and without. Click a cell to watch its run.",
    [settings, task],
    [
      el("p", { class: "lab-falls" }, "Published fall: ", published, ". Here: ", live, "."),
      figure.element,
      el("p", { class: "help" }, "“×2/5”: two runs of five diverged. “>90”: at least 90, as the frozen twin diverged."),
      el("div", { class: "row" }, measure, figure.downloadButton(name), csv),
    ],
  );
}
