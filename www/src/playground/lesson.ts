import { button, el, icon, setText } from "../dom";
import { Session } from "../wasm";
import { iconButton } from "./buttons";
import type { Context } from "./context";
import { controlBox } from "./controls";
import { ICONS } from "./icons";
import type { Tour } from "./tour";

function paragraphs(text: string): HTMLElement[] {
  return text.split(/\n\s*\n/).flatMap((paragraph) => (paragraph.trim() ? [el("p", {}, paragraph)] : []));
}

/** Scrolls the box around `card`, never the host page, to show the card's end but keep `first` in view. */
function scrollTowards(first: HTMLElement, card: HTMLElement): void {
  const box = card.parentElement;
  if (!box) return;
  const { top, bottom } = box.getBoundingClientRect();
  box.scrollTop += Math.max(
    0,
    Math.min(card.getBoundingClientRect().bottom - bottom, first.getBoundingClientRect().top - top),
  );
}

/** The open lesson: what to know, what to try, how near the goal is, and then the answer. */
export function lessonCard(context: Context, tour: Tour, onLeave: () => void): HTMLElement {
  const { player } = context;
  const place = el("p", { class: "eyebrow" });
  const title = el("h2", { tabindex: -1 });
  const text = el("div", { class: "prose" });
  const task = el("div", { class: "prose task" });
  const actions = el("div", { class: "row" });
  const goal = el("span");
  const progress = el("progress", { max: 1, "aria-label": "Progress towards the goal" });
  const answer = el("div", { class: "prose answer", role: "status" });
  const controls = controlBox(context, "stack", (all) =>
    (player.lesson?.controls ?? []).flatMap((id) => all.filter((control) => control.id === id)),
  );
  const leave = iconButton(ICONS.close, "Leave the lesson", () => {
    player.load(() => Session.ofPlant(player.status.plant));
    onLeave();
  });
  const next = button("Next lesson", () => tour.open((tour.position() ?? 0) + 1));
  next.append(icon(ICONS.next));
  next.dataset.panel = "tour";
  const goalBox = el("div", { class: "goal" }, el("p", {}, el("strong", {}, "Goal: "), goal), progress);
  const card = el(
    "div",
    { class: "card lesson", hidden: true },
    place,
    leave,
    title,
    text,
    task,
    actions,
    controls,
    goalBox,
    answer,
    next,
  );

  player.loaded.listen(() => {
    const { lesson } = player;
    const position = tour.position();
    card.hidden = lesson === null;
    if (!lesson) return;
    setText(place, position === undefined ? "Lesson" : `Lesson ${position + 1} of ${tour.lessons.length}`);
    setText(title, lesson.title);
    setText(goal, lesson.goal.text);
    text.replaceChildren(...paragraphs(lesson.text));
    task.replaceChildren(...paragraphs(lesson.task));
    const press = (index: number) => () => player.act((session) => session.act(index));
    actions.replaceChildren(
      ...lesson.actions.map(({ label }, index) => button(label, press(index), index === 0 ? "primary" : "")),
    );
    answer.replaceChildren();
    next.hidden = position === undefined || position + 1 === tour.lessons.length;
  });
  player.refreshed.listen(() => {
    const reached = player.status.progress >= 1;
    progress.value = player.status.progress;
    next.classList.toggle("primary", reached);
    if (reached === answer.hasChildNodes()) return;
    const heading = el("p", { class: "reached" }, icon(ICONS.check), "Goal reached");
    answer.replaceChildren(...(reached ? [heading, ...paragraphs(player.lesson?.answer ?? "")] : []));
    if (reached) scrollTowards(goalBox, card);
  });
  tour.opened.listen(() => title.focus({ preventScroll: true }));
  return card;
}
