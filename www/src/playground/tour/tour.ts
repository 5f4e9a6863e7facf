import { button, el, icon } from "../../dom";
import type { Panel } from "../../host";
import { Session } from "../../wasm";
import type { Context } from "../context";
import { Emitter } from "../emitter";
import { ICONS } from "../icons";
import type { Lesson } from "../types";
import { FIGURES } from "./figures";

/** The built-in lessons, and which lessons the visitor has finished. */
export class Tour {
  /** The visitor has chosen a lesson. */
  readonly opened = new Emitter();
  /** The visitor has reached the goal of the lesson with this id. */
  readonly reached = new Emitter<string>();
  /** The ids of the tour's own lessons whose goals have been reached. */
  readonly finished = new Set<string>();
  #lessons: Lesson[] | undefined;

  constructor(private readonly context: Context) {
    const { host, player } = context;
    let reached = false;
    player.refreshed.listen(() => {
      const before = reached;
      reached = player.progress >= 1;
      if (!reached || before || !player.lesson) return;
      if (this.position() !== undefined) this.finished.add(player.lesson.id);
      this.reached.emit(player.lesson.id);
      const event = new CustomEvent("goal-reached", {
        bubbles: true,
        composed: true,
        detail: { lesson: player.lesson.id },
      });
      // The host page may answer by loading something else, which must not happen in mid-refresh.
      queueMicrotask(() => host.element.dispatchEvent(event));
    });
  }

  get lessons(): Lesson[] {
    return (this.#lessons ??= [...FIGURES, ...(JSON.parse(Session.tour()) as Lesson[])]);
  }

  /** What opens the open lesson again: its id if it is built in, and otherwise its JSON. */
  source(): string | undefined {
    const { lesson, session } = this.context.player;
    if (!lesson) return undefined;
    return this.position() === undefined ? session.lesson() : lesson.id;
  }

  /** Takes over the progress of an earlier visit. */
  resume(ids: unknown): void {
    if (!Array.isArray(ids) || ids.length === 0) return;
    for (const { id } of this.lessons) if (ids.includes(id)) this.finished.add(id);
    this.context.player.refresh();
  }

  /** The open lesson's place in the tour. A teacher's own has none, even if it borrows an id. */
  position(): number | undefined {
    const { lesson } = this.context.player;
    if (!lesson) return undefined;
    const index = this.lessons.findIndex(({ id }) => id === lesson.id);
    return index >= 0 && JSON.stringify(this.lessons[index]) === JSON.stringify(lesson) ? index : undefined;
  }

  open(index: number): void {
    const lesson = this.lessons[index];
    if (lesson && this.context.host.loadLesson(lesson.id)) this.opened.emit();
  }

  /** `footer` makes what follows the list of lessons. */
  panel(footer: () => HTMLElement): Panel {
    const build = (container: HTMLElement): void => {
      const items = this.lessons.map((lesson, index) => el("li", {}, this.#entry(lesson, index)));
      container.append(
        el(
          "p",
          { class: "lead" },
          "Each lesson asks one question and takes about a minute. The page notices when you reach its goal.",
        ),
        el("ol", { class: "cards lessons" }, ...items),
        footer(),
      );
    };
    return { id: "tour", label: "Tour", build };
  }

  #entry({ id, title, question }: Lesson, index: number): HTMLElement {
    const number = el("span", { class: "number" }, String(index + 1));
    const entry = button(number, () => this.open(index), "card");
    entry.append(el("strong", {}, title), el("span", { class: "help" }, question));
    const show = (): void => {
      if (!this.finished.has(id) || number.classList.contains("done")) return;
      number.classList.add("done");
      number.replaceChildren(icon(ICONS.check), el("span", { class: "sr-only" }, "Finished:"));
    };
    this.context.player.refreshed.listen(show);
    show();
    return entry;
  }
}
