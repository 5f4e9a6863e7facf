import { button, el, icon, setText } from "../../dom";
import { iconButton } from "../buttons";
import type { Context } from "../context";
import { controlBox } from "../controls";
import { watchVisibility } from "../frames";
import { ICONS } from "../icons";
import type { Lesson } from "../types";
import { showEnding } from "./ending";
import { Guess } from "./prediction";
import type { Tour } from "./tour";

function paragraphs(text: string): HTMLElement[] {
  return text.split(/\n\s*\n/).flatMap((paragraph) => (paragraph.trim() ? [el("p", {}, paragraph)] : []));
}

/** What the card's buttons lead to outside it. */
interface Exits {
  onLeave: () => void;
  showLoop: () => void;
}

/** The open lesson: what to know, what to guess and try, how near the goal is, and then the answer. */
export class LessonCard {
  readonly root = el("div", { class: "card lesson", hidden: true });
  /** Buttons that other features add under the lesson. */
  readonly footer = el("div", { class: "row onward" });
  /** Says in the scene that the goal is reached, while the answer is out of sight. */
  readonly badge = el("p", { class: "badge", "aria-hidden": "true", hidden: true }, icon(ICONS.check));
  readonly #place = el("p", { class: "eyebrow" });
  readonly #title = el("h2", { tabindex: -1 });
  readonly #text = el("div", { class: "prose" });
  readonly #background = el("details", { class: "fold background" }, el("summary", {}, "Background"), this.#text);
  readonly #guess = new Guess();
  readonly #task = el("div", { class: "prose task" });
  readonly #actions = el("div", { class: "row buttons" });
  readonly #goalText = el("span");
  readonly #progress = el("progress", { max: 1, "aria-label": "Progress towards the goal" });
  readonly #goal = el("div", { class: "goal" }, el("p", {}, el("strong", {}, "Goal: "), this.#goalText), this.#progress);
  readonly #answer = el("div", { class: "prose answer", role: "status" });
  readonly #controls: HTMLElement;
  readonly #next = button(el("span"), () => this.#goOn());
  readonly #loop: HTMLElement;
  #position: number | undefined;
  #answerInSight = true;

  constructor(
    private readonly context: Context,
    private readonly tour: Tour,
    { onLeave, showLoop }: Exits,
  ) {
    const { player } = context;
    this.#controls = controlBox(context, "stack", (all) =>
      (player.lesson?.controls ?? []).flatMap((id) => all.filter((control) => control.id === id)),
    );
    const leave = (): void => {
      context.host.loadScenario(player.session.opening());
      onLeave();
    };
    this.#loop = button("See the loop", showLoop, "quiet");
    this.#loop.dataset.panel = "inside";
    this.#next.append(icon(ICONS.next));
    this.#next.dataset.panel = "tour";
    this.footer.append(this.#next, this.#loop);
    this.root.append(this.#place, iconButton(ICONS.close, "Leave the lesson", leave, "leave"), this.#title);
    this.root.append(this.#background, this.#guess.root, this.#task, this.#actions, this.#goal, this.#answer);
    this.root.append(this.#controls, this.footer);

    player.loaded.listen(() => {
      this.root.hidden = player.lesson === null;
      if (player.lesson) this.#show(player.lesson);
    });
    player.refreshed.listen(() => player.lesson && this.#follow(player.lesson));
    player.refreshed.listen(() => this.#showBadge());
    watchVisibility(this.#answer, context.host.signal, (visible) => {
      this.#answerInSight = visible;
      this.#showBadge();
    });
    tour.opened.listen(() => this.#title.focus({ preventScroll: true }));
  }

  /** Shows the background if the task and its result still fit on the screen with it, and folds it if not. */
  fit(): void {
    if (this.root.hidden) return;
    const last = this.#answer.hasChildNodes() ? this.#answer : this.#goal;
    this.#background.open = true;
    const { top, height } = this.context.host.element.getBoundingClientRect();
    const reach = last.getBoundingClientRect().bottom + (this.root.parentElement?.scrollTop ?? 0) - top;
    this.#background.open = reach <= Math.min(innerHeight, height);
  }

  #show(lesson: Lesson): void {
    const { player } = this.context;
    this.#position = this.tour.position();
    setText(this.#title, lesson.title);
    setText(this.#goalText, lesson.goal.text);
    this.#text.replaceChildren(...paragraphs(lesson.text));
    this.#background.hidden = !this.#text.hasChildNodes();
    this.#guess.ask(lesson.prediction);
    this.#task.replaceChildren(...paragraphs(lesson.task));
    this.#actions.replaceChildren(
      ...lesson.actions.map(({ label }, index) => button(label, () => player.press(index), index === 0 ? "primary" : "")),
    );
    // Without buttons, the controls are the way to the goal, so they come before it.
    (lesson.actions.length > 0 ? this.footer : this.#goal).before(this.#controls);
    this.#answer.replaceChildren();
    this.root.classList.remove("solved");
    this.#next.hidden = this.#position === undefined;
    this.#next.firstElementChild?.replaceChildren(this.#isLast() ? "Finish the tour" : "Next lesson");
    this.#loop.hidden = player.figure !== null;
    queueMicrotask(() => this.fit());
  }

  #follow(lesson: Lesson): void {
    const { player } = this.context;
    const place = this.#position === undefined ? "Lesson" : `Lesson ${this.#position + 1} of ${this.tour.lessons.length}`;
    setText(this.#place, place);
    const switched = player.figure?.view.lifted && lesson.actions[0]?.labelWhenOn;
    if (this.#actions.firstChild) setText(this.#actions.firstChild, switched || (lesson.actions[0]?.label ?? ""));
    if (this.#progress.value !== player.progress) this.#progress.value = player.progress;

    const reached = player.progress >= 1;
    this.#next.classList.toggle("primary", reached);
    if (reached === this.#answer.hasChildNodes()) return;
    const heading = el("p", { class: "reached" }, icon(ICONS.check), "Goal reached");
    this.#answer.replaceChildren(...(reached ? [heading, ...this.#guess.verdict(), ...paragraphs(lesson.answer)] : []));
    this.root.classList.toggle("solved", reached);
    if (this.#background.open) this.fit();
  }

  #showBadge(): void {
    this.badge.toggleAttribute("hidden", this.#answerInSight || this.context.player.progress < 1);
  }

  #isLast(): boolean {
    return this.#position === this.tour.lessons.length - 1;
  }

  #goOn(): void {
    if (this.#isLast()) showEnding(this.context, this.tour);
    else this.tour.open((this.#position ?? 0) + 1);
  }
}
