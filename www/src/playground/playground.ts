import { el } from "../dom";
import type { Action, Host, LessonOptions, LoadOptions, Panel, PlaygroundElement, Recording, Theme } from "../host";
import { plugins } from "../plugins";
import { inFrame } from "../share/messages";
import { sharedSheet, sheetOf } from "../styles";
import { plants } from "../plants";
import { reportToGradebook } from "../teach/scorm";
import { teacherTools } from "../teach/tools";
import { Editor } from "../typed/editor";
import { Session } from "../wasm";
import { Charts } from "./charts";
import type { Context } from "./context";
import { actionButton, credit, header } from "./header";
import { keepInHistory } from "./history";
import { ICONS } from "./icons";
import { insidePanel } from "./inside";
import { intro } from "./intro";
import { Layout } from "./layout";
import { Notice, openDialog } from "./overlays";
import { Player } from "./player";
import { controlPanel, quickSlider } from "./rail";
import { scene } from "./scene";
import { bindShortcuts } from "./shortcuts";
import { watchPixelRatio } from "./surface";
import { Tabs } from "./tabs";
import { TextSize } from "./text-size";
import { Themes } from "./theme";
import { figureNamed } from "./tour/figures";
import { showFigures } from "./tour/figure";
import { LessonCard } from "./tour/lesson";
import { Tour } from "./tour/tour";
import { transport } from "./transport";

/** The open tab is built after the first frame, or after this long if none comes. */
const LONGEST_WAIT_MS = 1000;
/** In a frame, a dialog starts this many pixels above what opened it. */
const DIALOG_LEAD = 60;

/** Everything inside one element, from when it joins a page until it leaves. */
export class Playground implements Host {
  readonly player: Player;
  readonly themes: Themes;
  readonly #frame = el("div", { class: "frame" });
  readonly #actions = el("div", { class: "actions" });
  readonly #notice = new Notice();
  readonly #tabs = new Tabs();
  readonly #context: Context;
  readonly #tour: Tour;
  readonly #layout: Layout;
  /** The text of the model file that came with the scenario. */
  #model: string | undefined;
  #editor: Editor | undefined;
  /** How far down the window the visitor last clicked. */
  #clickedAt = 0;

  constructor(
    readonly element: PlaygroundElement,
    private readonly shadow: ShadowRoot,
    readonly signal: AbortSignal,
  ) {
    const fill = element.hasAttribute("fill");
    const player = (this.player = new Player(Session.ofPlant(plants()[0].name), element, signal));
    const textSize = new TextSize(this.#frame, signal);
    const context = (this.#context = { host: this, player, textSize, fill });
    shadow.adoptedStyleSheets = [sharedSheet()];
    shadow.replaceChildren(this.#frame);
    this.#frame.classList.toggle("fill", fill);
    this.themes = new Themes(this.#frame, signal);
    this.themes.changed.listen(() => player.wake());
    watchPixelRatio(signal, () => player.wake());
    this.#preparePrinting();
    this.#frame.addEventListener("click", (event) => this.#noteClick(event), { capture: true });

    const tour = (this.#tour = new Tour(context));
    const charts = new Charts(context);
    const stage = scene(context);
    const lesson = new LessonCard(context, tour, {
      onLeave: () => stage.front.querySelector("canvas")?.focus(),
      showLoop: () => this.showPanel("inside"),
    });
    stage.front.append(lesson.badge);
    const parts = {
      header: header(context, this.#actions),
      intro: intro(context, tour),
      scene: stage.root,
      transport: transport(context),
      quick: quickSlider(context),
      chart: charts.add("error", "Tracking error"),
      equations: showFigures(context, stage.front),
      lesson: lesson.root,
      controls: controlPanel(context),
      panels: this.#tabs.root,
      credit: credit(),
    };
    parts.transport.dataset.part = "transport";
    parts.chart.dataset.part = "chart";
    this.#frame.append(this.#notice.root);
    this.#layout = new Layout(context, this.#frame, parts);
    this.#tabs.add(insidePanel(context, charts));
    this.#tabs.add(tour.panel(teacherTools(context, tour, lesson.footer)));
    tour.opened.listen(() => this.#layout.reveal());
    this.#layout.arranged.listen(() => lesson.fit());
    textSize.changed.listen(() => lesson.fit());
    this.#reportProblems();

    const flipTheme = (): void => this.themes.choose(this.theme() === "dark" ? "light" : "dark");
    const shortcuts = bindShortcuts(context, (part) => this.#offers("controls", part));
    for (const action of [shortcuts, { id: "theme", label: "Light or dark", icon: ICONS.theme, run: flipTheme }]) {
      this.#actions.appendChild(actionButton(action)).classList.add("minor");
    }
    player.refresh();
  }

  /** Lets the plug-ins add their features. They may load a scenario of their own. */
  plugIn(): void {
    for (const plugin of plugins) plugin(this);
    if (this.#context.fill) keepInHistory(this.#context, this.#tour);
    if (this.element.hasAttribute("scorm")) reportToGradebook(this.#context, this.#tour);
    this.selectParts();
    let frames = 0;
    this.player.framed.listen(() => ++frames > 1 && this.#tabs.start());
    const timer = setTimeout(() => this.#tabs.start(), LONGEST_WAIT_MS);
    this.signal.addEventListener("abort", () => clearTimeout(timer));
  }

  /** Leaves out whatever the `panels` and `controls` attributes do not list. */
  selectParts(): void {
    for (const [attribute, key] of [
      ["panels", "panel"],
      ["controls", "part"],
    ] as const) {
      for (const part of this.#frame.querySelectorAll<HTMLElement>(`[data-${key}]`)) {
        part.classList.toggle("omitted", !this.#offers(attribute, part.dataset[key] ?? ""));
      }
    }
    this.#tabs.settle();
  }

  loadScenario(scenario: string, { model, reveal, addressed }: LoadOptions = {}): boolean {
    const start = (): Session => {
      const session = Session.ofScenario(scenario, model);
      this.#model = model;
      return session;
    };
    if (!this.player.load(start, addressed)) return false;
    if (reveal) {
      this.#layout.reveal();
      this.player.setPlaying(true);
    }
    return true;
  }

  loadLesson(idOrJson: string, { replay, addressed }: LessonOptions = {}): boolean {
    const figure = figureNamed(idOrJson);
    if (figure) return this.player.loadFigure(figure, addressed);
    return this.player.load(() => Session.ofLesson(idOrJson, replay), addressed);
  }

  training(): Promise<boolean> | undefined {
    return this.player.preparer.busy ? this.player.settled : undefined;
  }

  editEquations(text?: string): void {
    (this.#editor ??= new Editor(this)).open(text, this.player.session.equations);
  }

  recording(): Recording {
    const { session } = this.player;
    return {
      scenario: session.recording(),
      opening: session.opening(),
      step: session.steps,
      model: session.usesOwnModel ? this.#model : undefined,
      lesson: this.#tour.source(),
    };
  }

  showMessage(text: string, kind: "info" | "error" = "info"): void {
    this.#notice.show(text, kind);
  }

  theme(): Theme {
    return this.themes.current;
  }

  onThemeChange(listener: (theme: Theme) => void): void {
    this.themes.changed.listen(listener);
  }

  addAction(action: Action): void {
    this.#actions.insertBefore(actionButton(action), this.#actions.querySelector(".minor"));
  }

  addPanel(panel: Panel): void {
    this.#tabs.add(panel);
  }

  showPanel(id: string): void {
    this.#layout.uncoverPanels();
    this.#tabs.show(id);
  }

  openDialog(title: string, ...content: Node[]): HTMLDialogElement {
    // The middle of a tall frame may be off the screen, and what was just clicked is not.
    return openDialog(this.#frame, title, content, inFrame() ? this.#clickedAt - DIALOG_LEAD : undefined);
  }

  addStyles(css: string): void {
    this.shadow.adoptedStyleSheets = [...this.shadow.adoptedStyleSheets, sheetOf(css)];
  }

  #offers(attribute: "panels" | "controls", name: string): boolean {
    return (
      this.element
        .getAttribute(attribute)
        ?.split(/[\s,]+/)
        .includes(name) ?? true
    );
  }

  #noteClick({ target }: Event): void {
    this.#clickedAt = (target as Element).getBoundingClientRect().top;
  }

  /** No frame comes between the request to print and the printing, so the canvases are drawn at once. */
  #preparePrinting(): void {
    const { player, signal } = this;
    for (const type of ["beforeprint", "afterprint"]) {
      const redraw = (): void => {
        this.themes.setOnPaper((player.printing = type === "beforeprint"));
        player.refresh();
        player.framed.emit(0);
      };
      addEventListener(type, redraw, { signal });
    }
  }

  #reportProblems(): void {
    const { player } = this;
    let warned: string | undefined;
    player.failed.listen((message) => this.showMessage(message, "error"));
    player.loaded.listen(() => {
      warned = undefined;
      this.#notice.clear();
    });
    player.refreshed.listen(() => {
      const warning = player.session.warning();
      if (warning !== undefined && warning !== warned) this.showMessage(`Note: ${warning}.`);
      warned = warning;
    });
  }
}
