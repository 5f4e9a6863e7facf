// The dialog in which a visitor types a plant, or picks one from the gallery, and trains it.
import { button, download, el, uniqueId } from "../dom";
import type { Host } from "../host";
import { linkedTo, prepare } from "../jobs";
import { taskBar } from "../lab/task";
import { type Mistake, gallery, read, typeset } from "./reading";
import { Source } from "./source";

const DRAFT_KEY = "adaptive-koopman-equations";
const SYNTAX: [string, string][] = [
  ["x' = v", "a state and its rate"],
  ["k = 2", "a parameter, with a slider"],
  ["f = k * x^3", "an abbreviation"],
  ["x in [-2, 2] m", "a state’s range, or an input’s limits"],
  ["track x = sin(t)", "the reference"],
  ["step 0.05", "optional, as are seconds 30 and start x = 1"],
];

/** A sandbox may refuse storage, and then only a reload loses the draft. */
function storedDraft(text?: string): string | undefined {
  try {
    if (text !== undefined) sessionStorage.setItem(DRAFT_KEY, text);
    return sessionStorage.getItem(DRAFT_KEY) ?? undefined;
  } catch {
    return text;
  }
}

export class Editor {
  readonly #gallery = gallery();
  readonly #source = new Source();
  readonly #chips = el("div", { class: "chips", role: "group", "aria-label": "Gallery" });
  readonly #preview = el("div", { class: "typeset", tabindex: "0", role: "group", "aria-label": "Typeset equations" });
  readonly #finding = el("p", { class: "finding", id: uniqueId(), "aria-live": "polite" });
  readonly #form: HTMLFieldSetElement;
  /** What the visitor last typed, which a look at the gallery must not lose. */
  #draft = storedDraft();
  /** The equations that were running when it was last open. */
  #running: string | undefined;
  #mistake: Mistake | null = null;
  #checkDue = false;

  constructor(private readonly host: Host) {
    const { box, root } = this.#source;
    box.value = this.#draft ?? this.#gallery[0]?.[2] ?? "";
    box.setAttribute("aria-describedby", this.#finding.id);
    box.addEventListener("input", () => {
      this.#draft = storedDraft(box.value);
      // A burst of keys is checked once.
      if (!this.#checkDue) setTimeout(() => this.#check(), 60);
      this.#checkDue = true;
    });
    const rows = SYNTAX.flatMap(([line, meaning]) => [el("dt", {}, el("code", {}, line)), el("dd", {}, meaning)]);
    const help = el(
      "details",
      { class: "fold" },
      el("summary", {}, "How to write it"),
      el("dl", { class: "choices" }, ...rows),
    );
    const panes = el("div", { class: "panes" }, el("div", {}, root, this.#finding), el("div", {}, this.#preview, help));
    this.#form = el("fieldset", { class: "editor" }, this.#chips, panes);
  }

  /** Opens on `text`, or else on the `running` equations if they are new to it, or else as it was left. */
  open(text: string | undefined, running: string | undefined): void {
    const { box } = this.#source;
    box.value = text ?? (running !== this.#running ? running : undefined) ?? box.value;
    this.#running = running;
    this.#check();
    const life = linkedTo(this.host.signal);
    const bar = taskBar({ signal: life.signal }, "Train and run", this.#form, async (signal, show) => {
      await this.#train(signal, show);
      dialog.close();
      return "Trained.";
    });
    bar
      .querySelector("button")
      ?.after(button("Save file", () => download("system.plant", box.value, "text/plain"), "quiet"));
    const dialog = this.host.openDialog("Your own system", this.#form, bar);
    dialog.classList.add("wide");
    dialog.addEventListener("close", () => life.abort());
  }

  async #train(signal: AbortSignal, show: (share: number, text: string) => void): Promise<void> {
    this.#check();
    const [equations, mistake] = [this.#source.box.value, this.#mistake];
    if (mistake) {
      // The box is locked until the task is over.
      setTimeout(() => this.#source.goTo(mistake.place));
      throw new Error(`Mend line ${mistake.place.line} first.`);
    }
    const plant = this.#gallery.find(([, , text]) => text === equations)?.[0] ?? "yours";
    const scenario = JSON.stringify({ plant, equations });
    await prepare([scenario, false], { signal, onProgress: ({ stage, fraction }) => show(fraction, stage) });
    this.#running = equations;
    this.host.loadScenario(scenario, { reveal: true });
  }

  #check(): void {
    const text = this.#source.box.value;
    const reading = read(text);
    const mistake = (this.#mistake = reading.mistake);
    this.#checkDue = false;
    this.#source.mark(mistake);
    this.#preview.replaceChildren(...typeset(reading));
    this.#finding.className = `finding ${mistake ? "error" : "help"}`;
    if (mistake) {
      const { place, problem } = mistake;
      const where = button(`Line ${place.line}, column ${place.column}`, () => this.#source.goTo(place), "where");
      const words = problem.split("`").map((part, index) => (index % 2 ? el("code", {}, part) : part));
      this.#finding.replaceChildren(where, ": ", ...words);
    } else {
      this.#finding.replaceChildren(reading.summary);
    }
    this.#showChips(text);
  }

  #showChips(shown: string): void {
    const entries = this.#gallery.map(([, title, text]): [string, () => string | undefined] => [title, () => text]);
    const hasDraft = this.#draft !== undefined && this.#gallery.every(([, , text]) => text !== this.#draft);
    if (hasDraft) entries.push(["Yours", () => this.#draft]);
    // Chips that are kept keep the focus.
    while (this.#chips.childElementCount > entries.length) this.#chips.lastElementChild?.remove();
    entries.forEach(([title, text], index) => {
      const choose = (): void => {
        this.#source.box.value = text() ?? "";
        this.#check();
      };
      const chip = this.#chips.children[index] ?? this.#chips.appendChild(button(title, choose, "chip"));
      chip.ariaPressed = String(text() === shown);
    });
  }
}
