// "Make a lesson from this run": a form that writes a lesson file.
import { button, download, el, messageOf } from "../dom";
import type { Context } from "../playground/context";
import type { Tour } from "../playground/tour/tour";
import { Session } from "../wasm";
import { ButtonsForm } from "./buttons";
import { type Course, downloadButtons, forgeryNote } from "./course";
import type { Draft } from "./draft";
import { GoalForm } from "./goal";
import { tryOut } from "./trial";
import { WordsForm } from "./words";

const LESSON_VERSION = 2;

/** The parts of the form that belong to one run. */
interface Basis {
  draft: Draft;
  buttons: ButtonsForm;
  goal: GoalForm;
  sliders: HTMLInputElement[];
}

function section(title: string, ...content: Node[]): HTMLElement {
  return el("fieldset", {}, el("legend", {}, title), ...content);
}

export class LessonMaker {
  /** Shown under a lesson that is being previewed. */
  readonly editButton = button("Edit this lesson", () => this.open());
  readonly #words = new WordsForm();
  readonly #form = el("form", { class: "stack maker" });
  readonly #status = el("p", { role: "status" });
  #basis: Basis | undefined;
  #dialog: HTMLDialogElement | undefined;
  /** The lesson last previewed, as the session writes it. */
  #previewed: string | undefined;

  constructor(
    private readonly context: Context,
    private readonly tour: Tour,
  ) {
    this.editButton.hidden = true;
    context.player.loaded.listen(() => (this.editButton.hidden = !this.#isPreviewing()));
    this.#form.addEventListener("submit", (event) => event.preventDefault());
    this.#form.addEventListener("input", () => {
      this.#basis?.goal.refresh();
      this.#say("");
    });
  }

  open(): void {
    const { host, player } = this.context;
    try {
      if (player.figure) throw new Error("A lesson is made from a run. Choose a plant first.");
      if (!this.#isPreviewing()) this.#build(JSON.parse(player.session.draft()) as Draft);
    } catch (error) {
      return host.showMessage(messageOf(error), "error");
    }
    this.#say("");
    this.#dialog = host.openDialog("Make a lesson from this run", this.#form);
  }

  #isPreviewing(): boolean {
    return this.#previewed !== undefined && this.#previewed === this.tour.source();
  }

  #build(draft: Draft): void {
    const { controls, status } = this.context.player;
    this.#words.suggestNames(status.twins.map(({ name }) => name));
    const main = controls.filter(({ group }) => group === "main");
    const sliders = main.map(({ id }) => el("input", { type: "checkbox", value: id }));
    const labels = sliders.map((box, index) => el("label", { class: "row" }, box, main[index]?.label ?? ""));
    const [buttons, goal] = [new ButtonsForm(draft), new GoalForm(draft, () => this.#words.names())];
    this.#basis = { draft, buttons, goal, sliders };

    const attempt = (label: string, use: (course: Course) => unknown, className = ""): HTMLElement =>
      button(label, () => void this.#attempt(use), className);
    const saveJson = ({ id, lesson }: Course): void => download(`${id}.json`, lesson, "application/json");
    this.#form.replaceChildren(
      this.#words.opening,
      section("Buttons", buttons.root),
      section("Sliders beside the task", el("div", { class: "row sliders" }, ...labels)),
      section("Goal", goal.root),
      section("Guess and answer", this.#words.closing),
      el(
        "div",
        { class: "row" },
        attempt("Preview", ({ lesson }) => this.#preview(lesson), "primary"),
        attempt("Check the goal", ({ lesson }) => this.#check(lesson)),
      ),
      this.#status,
      el(
        "div",
        { class: "row" },
        ...downloadButtons(
          () => this.#course(),
          (text, kind) => this.#say(text, kind),
        ),
        attempt("Lesson file", saveJson, "quiet"),
      ),
      forgeryNote(),
    );
  }

  /** The lesson as the form has it. Throws what is wrong with it. */
  #course(): Course {
    if (!this.#basis || !this.#form.reportValidity()) throw new Error("Fill in the marked field first.");
    const { draft, buttons, goal, sliders } = this.#basis;
    const words = this.#words.keys();
    const session = Session.ofLesson(
      JSON.stringify({
        version: LESSON_VERSION,
        ...words,
        names: this.#words.names(),
        actions: buttons.actions(),
        controls: sliders.filter(({ checked }) => checked).map(({ value }) => value),
        goal: goal.goal(),
        scenario: { ...draft.scenario, events: [...buttons.eventsAtStart(), ...(draft.scenario.events ?? [])] },
      }),
    );
    const lesson = session.lesson();
    session.free();
    return { id: words.id, title: words.title, lesson, tour: false };
  }

  async #attempt(use: (course: Course) => unknown): Promise<void> {
    try {
      await use(this.#course());
    } catch (error) {
      this.#say(messageOf(error), "error");
    }
  }

  #preview(lesson: string): void {
    this.#previewed = lesson;
    this.#dialog?.close();
    if (this.context.host.loadLesson(lesson)) this.tour.opened.emit();
  }

  async #check(lesson: string): Promise<void> {
    this.#say("Playing the lesson…");
    // Anything else that is said, as after an edit, replaces this text and ends the trial.
    const saying = this.#status.firstChild;
    const isWanted = (): boolean => saying?.isConnected ?? false;
    const verdict = await tryOut(lesson, Boolean(this.#basis?.buttons.actions().length), isWanted);
    if (isWanted()) this.#say(verdict);
  }

  #say(text: string, kind = "info"): void {
    this.#status.className = kind;
    this.#status.replaceChildren(text);
  }
}
