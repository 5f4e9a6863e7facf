// The part of the Tour tab that is for teachers.
import { choice } from "../choice";
import { button, el, field } from "../dom";
import type { Context } from "../playground/context";
import type { Tour } from "../playground/tour/tour";
import { type Course, downloadButtons, forgeryNote } from "./course";
import { LessonMaker } from "./maker";
import styles from "./teach.css";

/** No lesson's id has a space. */
const [WHOLE_TOUR, OWN] = ["whole tour", "own lesson"];

function downloads({ host, player }: Context, tour: Tour): HTMLElement {
  const titles = Object.fromEntries(tour.lessons.map(({ id, title }, index) => [id, `${index + 1}. ${title}`]));
  const what = choice({ [WHOLE_TOUR]: "The whole tour", ...titles });
  const own = el("option", { value: OWN });
  const follow = (): void => {
    if (!player.lesson || tour.position() !== undefined) return own.remove();
    own.textContent = `Open now: ${player.lesson.title}`;
    what.append(own);
    what.value = OWN;
  };
  player.loaded.listen(follow);
  follow();

  function chosen(): Course {
    const lesson = what.value === OWN ? player.lesson : tour.lessons.find(({ id }) => id === what.value);
    if (!lesson) return { id: "tour", title: "Adaptive Koopman: the tour", lesson: tour.lessons[0]?.id ?? "", tour: true };
    return { id: lesson.id, title: lesson.title, lesson: (what.value === OWN && tour.source()) || lesson.id, tour: false };
  }

  return el(
    "div",
    { class: "stack" },
    field("Download", what, "The file holds the whole playground, and needs no other site."),
    el("div", { class: "row" }, ...downloadButtons(chosen, (...message) => host.showMessage(...message))),
    forgeryNote(),
  );
}

/** Returns what builds the teachers' card. A button under the lesson leads from a preview back to its form. */
export function teacherTools(context: Context, tour: Tour, underLesson: HTMLElement): () => HTMLElement {
  return () => {
    context.host.addStyles(styles);
    const maker = new LessonMaker(context, tour);
    underLesson.append(maker.editButton);
    const help = "Set the run up, make the changes that students should try, and then fill in a short form.";
    const make = el("div", { class: "row" }, button("Make a lesson from this run", () => maker.open()));
    const own = el("div", { class: "stack" }, make, el("p", { class: "help" }, help));
    const columns = el("div", { class: "cards" }, own, downloads(context, tour));
    return el("section", { class: "card teachers" }, el("h2", {}, "For teachers"), columns);
  };
}
