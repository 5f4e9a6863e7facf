import { el } from "../dom";
import type { Action, Host, LoadOptions, Panel, PlaygroundElement, Recording, Theme } from "../host";
import { plugins } from "../plugins";
import { sharedSheet, sheetOf } from "../styles";
import { plants } from "../plants";
import { Session } from "../wasm";
import { Charts } from "./charts";
import type { Context } from "./context";
import { actionButton, credit, header } from "./header";
import { ICONS } from "./icons";
import { insidePanel } from "./inside";
import { intro } from "./intro";
import { Layout } from "./layout";
import { lessonCard } from "./lesson";
import { Notice, openDialog } from "./overlays";
import { Player } from "./player";
import { controlPanel, quickSlider } from "./rail";
import { scene } from "./scene";
import { bindShortcuts } from "./shortcuts";
import { watchPixelRatio } from "./surface";
import { Tabs } from "./tabs";
import { Themes } from "./theme";
import { Tour } from "./tour";
import { transport } from "./transport";

const STEPS_PER_SECOND = 100;

/** Everything inside one element, from when it joins a page until it leaves. */
export class Playground implements Host {
  readonly player: Player;
  readonly themes: Themes;
  readonly #frame = el("div", { class: "frame" });
  readonly #actions = el("div", { class: "actions" });
  readonly #notice = new Notice();
  readonly #tabs = new Tabs();
  readonly #tour: Tour;
  readonly #layout: Layout;
  /** The text of the model file that came with the scenario. */
  #model: string | undefined;

  constructor(
    readonly element: PlaygroundElement,
    private readonly shadow: ShadowRoot,
    readonly signal: AbortSignal,
  ) {
    const fill = element.hasAttribute("fill");
    const player = (this.player = new Player(Session.ofPlant(plants()[0].name), element, signal));
    const context: Context = { host: this, player, fill };
    shadow.adoptedStyleSheets = [sharedSheet()];
    shadow.replaceChildren(this.#frame);
    this.#frame.classList.toggle("fill", fill);
    this.themes = new Themes(this.#frame, signal);
    this.themes.changed.listen(() => player.wake());
    watchPixelRatio(signal, () => player.wake());

    const tour = (this.#tour = new Tour(context));
    const charts = new Charts(context);
    const parts = {
      header: header(context, this.#actions),
      intro: intro(context, tour),
      scene: scene(context),
      transport: transport(context),
      quick: quickSlider(context),
      chart: charts.add("error", "Tracking error"),
      lesson: lessonCard(context, tour, () => parts.scene.querySelector("canvas")?.focus()),
      controls: controlPanel(context),
      panels: this.#tabs.root,
      credit: credit(),
    };
    parts.transport.dataset.part = "transport";
    parts.chart.dataset.part = "chart";
    this.#frame.append(this.#notice.root);
    this.#layout = new Layout(context, this.#frame, parts);
    this.#tabs.add(insidePanel(context, charts));
    this.#tabs.add(tour.panel());
    tour.opened.listen(() => this.#layout.reveal());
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
    this.selectParts();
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

  loadScenario(scenario: string, { model, reveal }: LoadOptions = {}): boolean {
    if (!this.player.load(() => Session.ofScenario(scenario, model))) return false;
    this.#model = model;
    if (reveal) {
      this.#layout.reveal();
      this.player.setPlaying(true);
    }
    return true;
  }

  loadLesson(idOrJson: string): boolean {
    return this.player.load(() => Session.ofLesson(idOrJson));
  }

  recording(): Recording {
    const { session, lesson } = this.player;
    return {
      scenario: session.recording(),
      step: Math.round(session.time * STEPS_PER_SECOND),
      model: session.usesOwnModel ? this.#model : undefined,
      lesson: this.#tour.position() === undefined ? undefined : lesson?.id,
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

  openDialog(title: string, ...content: Node[]): HTMLDialogElement {
    return openDialog(this.#frame, title, content);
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
