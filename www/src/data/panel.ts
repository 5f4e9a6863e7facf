// The "Your data" tab: from a dropped log to a model, and to whether adaptation would help.
import { button, el, messageOf, setText } from "../dom";
import type { Host } from "../host";
import { linkedTo, runJob } from "../jobs";
import { checkLogSize, exampleLog, previewLog } from "../wasm";
import type { Choices, LoadedFile, Preview, Progress } from "./jobs";
import styles from "./panel.css";
import { filePicker } from "./parts";
import { columnPicker } from "./picker";
import { ReportView } from "./report";

/** A preview reads only this much of a file. */
const HEAD_BYTES = 1 << 20;

export function dataPlugin(host: Host): void {
  host.addPanel({
    id: "data",
    label: "Your data",
    build(container) {
      host.addStyles(styles);
      container.append(new DataPanel(host).element);
    },
  });
}

class DataPanel {
  readonly element = el("div", { class: "stack data-panel" });
  private readonly setup = el("section", { class: "stack" });
  private readonly bar = el("progress", { "aria-label": "Training" });
  private readonly status = el("span", { class: "help" });
  private readonly busy = el("div", { class: "row", hidden: true });
  private readonly error = el("p", { class: "error", role: "alert" });
  private readonly view: ReportView;
  private task: AbortController | undefined;
  /** What the model on show was trained with. */
  private trainedWith: Choices | undefined;

  constructor(private readonly host: Host) {
    this.view = new ReportView(host, (files, model) => {
      this.attempt((signal) => this.test(files, model, signal));
    });
    this.busy.append(this.bar, button("Cancel", () => this.task?.abort()), this.status);
    const intro =
      "Does this work on your system? Fit a Koopman model to a log of it, and see whether adaptation would help. " +
      "The file never leaves your browser.";
    const lead = el("p", { class: "lead" }, intro);
    this.element.append(lead, this.dropZone(), this.setup, this.busy, this.error, this.view.element);
  }

  private dropZone(): HTMLElement {
    const open = (files: File[]): void => {
      this.attempt((signal) => this.open(files, signal));
    };
    const openExample = (): void => {
      open([new File([exampleLog()], "quadrotor-example.csv")]);
    };
    const zone = el(
      "div",
      { class: "stack data-drop" },
      el("strong", {}, "Drop CSV files here"),
      el("div", { class: "row" }, ...filePicker("Choose files…", "", open), button("Try an example", openExample)),
      el("p", { class: "help" }, "One row for each time step, with a column for time and for each state and input."),
    );
    for (const type of ["dragover", "dragleave", "drop"] as const) {
      this.element.addEventListener(type, (event) => {
        if (!event.dataTransfer?.types.includes("Files")) return;
        event.preventDefault();
        event.stopPropagation();
        zone.classList.toggle("over", type === "dragover");
        if (type === "drop") open([...event.dataTransfer.files]);
      });
    }
    return zone;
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
        if (this.task === task) this.busy.hidden = true;
      });
  }

  private showProgress(text: string, fraction?: number): void {
    setText(this.status, text);
    if (fraction === undefined) this.bar.removeAttribute("value");
    else this.bar.value = fraction;
  }

  private async open(files: File[], signal: AbortSignal): Promise<void> {
    const picker = columnPicker(await preview(files, signal));
    const train = (): void => {
      if (picker.isValid()) this.attempt((signal) => this.train(files, () => picker.choices(), signal));
    };
    const start = el("div", { class: "row" }, button("Train a model", train, "primary"));
    this.setup.replaceChildren(el("h2", {}, describe(files)), ...picker.content, start);
  }

  private async train(files: File[], choose: () => Choices, signal: AbortSignal): Promise<void> {
    const choices = choose();
    const onProgress = ({ epoch, epochs, fraction, validation_loss }: Progress): void => {
      const loss = epoch === 0 ? "" : `, validation loss ${validation_loss.toExponential(2)}`;
      this.showProgress(`Epoch ${epoch + 1} of ${epochs}${loss}`, fraction);
    };
    const report = await runJob("studyLog", { files: await load(files), choices }, { signal, onProgress });
    this.trainedWith = choices;
    this.view.show(report, `the quarter of ${describe(files)} that was kept from training`);
  }

  private async test(files: File[], model: string, signal: AbortSignal): Promise<void> {
    if (this.trainedWith === undefined) return;
    // A later log may lack the episode column, or call its time by another name.
    const { names, columns: usual } = await preview(files, signal);
    const columns = { ...this.trainedWith.columns };
    for (const role of ["time", "episode"] as const) {
      const name = columns[role] ?? "";
      if (name === "" || !names.includes(name)) columns[role] = usual[role] ?? "";
    }
    const request = { files: await load(files), choices: { ...this.trainedWith, columns }, model };
    this.view.show(await runJob("studyLog", request, { signal }), describe(files));
  }
}

/** The top of the first file. Files that are too large are refused unread. */
async function preview(files: File[], signal: AbortSignal): Promise<Preview> {
  checkLogSize(files.reduce((sum, file) => sum + file.size, 0));
  const [first] = files;
  if (first === undefined) throw new Error("There is no file to read.");
  const head = new Uint8Array(await first.slice(0, HEAD_BYTES).arrayBuffer());
  signal.throwIfAborted();
  return previewLog(first.name, head, first.size <= HEAD_BYTES) as Preview;
}

function load(files: File[]): Promise<LoadedFile[]> {
  return Promise.all(files.map(async (file) => ({ name: file.name, bytes: await file.arrayBuffer() })));
}

function describe([first, ...rest]: File[]): string {
  return (first?.name ?? "") + (rest.length > 0 ? ` and ${rest.length} more` : "");
}
