// The "Your data" tab: from a dropped log to a model, and to whether adaptation would help.
import { button, el, messageOf, setText } from "../dom";
import type { LogProgress } from "../headless/types";
import type { Host } from "../host";
import { linkedTo, runJob } from "../jobs";
import { checkLogSize, exampleLog, previewLog } from "../wasm";
import type { Choices, LoadedFile, Look } from "./jobs";
import styles from "./panel.css";
import { LOG_ENDINGS, filePicker, noteList } from "./parts";
import { columnPicker } from "./picker";
import { ReportView } from "./report";

/** A preview reads only this much of a file. */
const HEAD_BYTES = 1 << 20;

export function dataPlugin(host: Host): void {
  let panel: DataPanel | undefined;
  host.addPanel({
    id: "data",
    label: "Your data",
    build(container) {
      host.addStyles(styles);
      panel = new DataPanel(host);
      container.append(panel.element);
    },
  });
  // A log may be dropped anywhere, so this comes before the listener that opens other files.
  const takeLogs = (event: DragEvent): void => {
    const files = [...(event.dataTransfer?.files ?? [])];
    const isLog = ({ name }: File): boolean => LOG_ENDINGS.some((ending) => name.toLowerCase().endsWith(ending));
    if (files.length === 0 || !files.every(isLog)) return;
    host.showPanel("data");
    if (panel === undefined) return;
    event.preventDefault();
    event.stopPropagation();
    panel.open(files);
  };
  host.element.addEventListener("drop", takeLogs, { capture: true, signal: host.signal });
}

class DataPanel {
  readonly element = el("div", { class: "stack data-panel" });
  private readonly zone = el("div", { class: "stack data-drop" });
  private readonly setup = el("section", { class: "stack" });
  private readonly bar = el("progress", { "aria-label": "Training" });
  private readonly status = el("span", { class: "help" });
  private readonly busy = el("div", { class: "row", hidden: true });
  /** The notes on a log that is still being trained on. */
  private readonly notes = el("div");
  private readonly error = el("p", { class: "error", role: "alert" });
  private readonly view: ReportView;
  private task: AbortController | undefined;
  /** What the model on show was trained with. */
  private trainedWith: Choices = {};

  constructor(private readonly host: Host) {
    this.view = new ReportView(host, {
      test: (files, model) => {
        this.attempt((signal) => this.test(files, model, signal));
      },
      forecast: (files, model) => {
        this.attempt((signal) => this.forecast(files, model, signal));
      },
    });
    this.busy.append(this.bar, button("Cancel", () => this.task?.abort()), this.status);
    const intro =
      "Does this work on your system? Fit a Koopman model to a log of it, and see how well it predicts and " +
      "whether adaptation would help. The file never leaves your browser.";
    const lead = el("p", { class: "lead" }, intro);
    this.fillDropZone();
    this.element.append(lead, this.zone, this.setup, this.busy, this.notes, this.error, this.view.element);
  }

  open(files: File[]): void {
    this.zone.classList.remove("over");
    this.attempt((signal) => this.look(files, signal));
  }

  private fillDropZone(): void {
    const open = (files: File[]): void => {
      this.open(files);
    };
    const openExample = (): void => {
      open([new File([exampleLog()], "quadrotor-example.csv")]);
    };
    this.zone.append(
      el("strong", {}, "Drop CSV files here"),
      el("div", { class: "row" }, ...filePicker("Choose files…", "", open), button("Try an example", openExample)),
      el("p", { class: "help" }, "One row for each time step, with a column for time and for each state and input."),
    );
    for (const type of ["dragover", "dragleave", "drop"] as const) {
      this.element.addEventListener(type, (event) => {
        if (!event.dataTransfer?.types.includes("Files")) return;
        event.preventDefault();
        event.stopPropagation();
        this.zone.classList.toggle("over", type === "dragover");
        if (type === "drop") open([...event.dataTransfer.files]);
      });
    }
  }

  /** Runs one task in place of any other. If it fails or is cancelled, what is on show stays. */
  private attempt(work: (signal: AbortSignal) => Promise<void>): void {
    this.task?.abort();
    const task = (this.task = linkedTo(this.host.signal));
    setText(this.error, "");
    this.showProgress("Reading the log…");
    this.busy.hidden = false;
    void work(task.signal)
      .catch((error: unknown) => {
        if (task.signal.aborted) return;
        setText(this.error, messageOf(error));
        this.error.scrollIntoView({ block: "nearest" });
      })
      .finally(() => {
        task.abort();
        if (this.task !== task) return;
        this.busy.hidden = true;
        this.notes.replaceChildren();
      });
  }

  private showProgress(text: string, fraction?: number): void {
    setText(this.status, text);
    if (fraction === undefined) this.bar.removeAttribute("value");
    else this.bar.value = fraction;
  }

  private async look(files: File[], signal: AbortSignal): Promise<void> {
    const picker = columnPicker(await firstLook(files, signal));
    const train = (): void => {
      if (picker.isValid()) this.attempt((signal) => this.train(files, () => picker.choices(), signal));
    };
    const start = el("div", { class: "row" }, button("Train a model", train, "primary"));
    this.setup.replaceChildren(el("h2", {}, describe(files)), ...picker.content, start);
  }

  private async train(files: File[], choose: () => Choices, signal: AbortSignal): Promise<void> {
    const choices = choose();
    const onProgress = (heard: LogProgress | string[]): void => {
      if (Array.isArray(heard)) this.notes.replaceChildren(noteList(heard));
      else this.showProgress(`Trying ${heard.candidate}…`, heard.fraction);
    };
    const report = await runJob("studyLog", { files: await load(files), choices }, { signal, onProgress });
    this.trainedWith = choices;
    this.view.show(report, `rows of ${describe(files)} that it was fitted to`);
  }

  private async test(files: File[], model: string, signal: AbortSignal): Promise<void> {
    const request = { files: await load(files), choices: await this.choicesFor(files, signal), model };
    this.view.show(await runJob("evaluateLog", request, { signal }), describe(files));
  }

  private async forecast(files: File[], model: string, signal: AbortSignal): Promise<void> {
    const request = { files: await load(files), choices: await this.choicesFor(files, signal), model };
    this.view.showForecast(await runJob("forecastLog", request, { signal }), describe(files));
  }

  /** A later log may lack the episode column, or call its time by another name. */
  private async choicesFor(files: File[], signal: AbortSignal): Promise<Choices> {
    const { names, columns: usual } = (await firstLook(files, signal)).preview;
    const choices = { ...this.trainedWith };
    for (const role of ["time", "episode"] as const) {
      const name = choices[role] ?? "";
      if (name === "" || !names.includes(name)) choices[role] = usual[role] ?? "";
    }
    return choices;
  }
}

/** The top of the first file. Files that are too large are refused unread. */
async function firstLook(files: File[], signal: AbortSignal): Promise<Look> {
  checkLogSize(files.reduce((sum, file) => sum + file.size, 0));
  const [first] = files;
  if (first === undefined) throw new Error("There is no file to read.");
  const head = new Uint8Array(await first.slice(0, HEAD_BYTES).arrayBuffer());
  signal.throwIfAborted();
  const isWhole = first.size <= HEAD_BYTES;
  return { ...(previewLog(first.name, head, isWhole) as Omit<Look, "isWhole">), isWhole };
}

function load(files: File[]): Promise<LoadedFile[]> {
  return Promise.all(files.map(async (file) => ({ name: file.name, bytes: await file.arrayBuffer() })));
}

function describe([first, ...rest]: File[]): string {
  return (first?.name ?? "") + (rest.length > 0 ? ` and ${rest.length} more` : "");
}
