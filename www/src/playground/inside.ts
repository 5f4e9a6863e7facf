import { button, el, setText } from "../dom";
import type { Panel } from "../host";
import type { Charts } from "./charts";
import type { Context } from "./context";
import { Emitter } from "./emitter";
import { watchVisibility } from "./frames";
import { math } from "./mathml";
import { type Card, STAGES } from "./stages";
import { traceButton } from "./trace";
import type { LoopStatus, Stage } from "./types";

type News = Emitter<LoopStatus>;

function card(charts: Charts, news: News, content: Card): HTMLElement {
  const [equations, text] = [el("div", { class: "equations" }), el("p", { class: "help" })];
  let shown = "";
  news.listen((running) => {
    const explanation = content.explain(running);
    if (explanation.equations.join() !== shown) equations.replaceChildren(...explanation.equations.map(math));
    shown = explanation.equations.join();
    setText(text, explanation.text);
  });
  const { chart, title } = content;
  return el("div", { class: "card" }, el("h3", {}, title), charts.add(chart, title), equations, text);
}

/** A box of the diagram, with its stage's latest figures. */
function box(stage: Stage, news: News, open: () => void): HTMLElement {
  const element = button(el("strong", {}, STAGES[stage].title), open, `step ${stage}`);
  element.append(el("span", { class: "symbol" }, math(STAGES[stage].symbol)));
  for (const line of [0, 1] as const) {
    const figure = element.appendChild(el("span", { class: "help" }));
    news.listen((running) => setText(figure, running[stage][line]));
  }
  return element;
}

function build(context: Context, charts: Charts, container: HTMLElement): void {
  const { host, player } = context;
  const news: News = new Emitter();
  const update = (): void => news.emit(JSON.parse(player.session.loopStatus()) as LoopStatus);
  const stages = (Object.keys(STAGES) as Stage[]).map((name) => ({
    name,
    box: box(name, news, () => open(name)),
    cards: el("div", { class: "cards" }),
  }));

  function open(chosen: Stage): void {
    for (const { name, box, cards } of stages) {
      box.ariaPressed = String(name === chosen);
      cards.hidden = name !== chosen;
      if (name !== chosen || cards.hasChildNodes()) continue;
      cards.append(...STAGES[name].cards.map((content) => card(charts, news, content)));
    }
    update();
  }

  const name = el("span");
  const rivals = el("p", { class: "lead" }, "Neither twin has a Koopman model now, so there is nothing to lift or to correct.");
  news.listen(({ twin, koopman }) => {
    rivals.toggleAttribute("hidden", koopman);
    name.className = `twin-${twin}`;
    setText(name, player.status.twins[twin].name);
  });
  const back = el("p", { class: "help back" }, el("span", {}, "Apply u, and begin again 10 ms later"));
  container.append(
    el("p", { class: "lead no-run" }, "This tab looks inside a running controller. Choose a plant, or a later lesson."),
    el("h2", {}, "One control step of ", name, el("span", { class: "help" }, "Choose a box to see its charts.")),
    rivals,
    el("div", { class: "loop", role: "group", "aria-label": "The control loop" }, ...stages.map(({ box }) => box), back),
    ...stages.map(({ cards }) => cards),
    el("div", { class: "row" }, traceButton(context, 0), traceButton(context, 1)),
  );
  open("correct");

  let visible = false;
  watchVisibility(container, host.signal, (now) => (visible = now) && update());
  player.refreshed.listen(() => (visible || !player.playing) && update());
}

/** The tab that looks into the adapter and the controller: a live diagram of the loop, over one stage's charts. */
export function insidePanel(context: Context, charts: Charts): Panel {
  return {
    id: "inside",
    label: "Inside",
    build(container) {
      container.classList.add("inside");
      build(context, charts, container);
    },
  };
}
