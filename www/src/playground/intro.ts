import { button, el, icon } from "../dom";
import { plantNamed } from "../plants";
import type { Context } from "./context";
import { ICONS } from "./icons";
import type { Tour } from "./tour/tour";
import type { Status } from "./types";

function sentence({ plant, twins }: Status): (Node | string)[] {
  const pair = `Two identical ${plantNamed(plant)?.plural ?? "systems"}`;
  const [first, second] = twins;
  const mark = (twin: number, text: string): Node => el("strong", { class: `twin-${twin}` }, text);
  const model = (setup: string): string | undefined => setup.split(",")[0];
  if (first.name === "Adaptive" && model(first.setup) === model(second.setup)) {
    return [
      `${pair} meet what their model never saw: the `,
      mark(0, "adaptive"),
      " one keeps learning, the ",
      mark(1, "frozen"),
      " one cannot.",
    ];
  }
  return [`${pair} meet the same disturbances: `, mark(0, first.setup), " against ", mark(1, second.setup), "."];
}

/** One sentence on what the scene shows, or the open lesson's question. */
export function intro({ player }: Context, tour: Tour): HTMLElement {
  const headline = el("p", { class: "headline" });
  const start = button("Take the tour", () => tour.open(0), "primary");
  start.append(icon(ICONS.next));
  start.dataset.panel = "tour";
  let shown = "";
  player.refreshed.listen(() => {
    const { lesson, status } = player;
    const subject = lesson?.question ?? status.plant + status.twins.map(({ setup }) => setup).join();
    start.toggleAttribute("hidden", lesson !== null);
    if (subject !== shown) headline.replaceChildren(...(lesson ? [lesson.question] : sentence(status)));
    shown = subject;
  });
  return el("div", { class: "intro" }, headline, start);
}
