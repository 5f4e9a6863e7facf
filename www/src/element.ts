import { el, messageOf } from "./dom";
import type { PlaygroundElement } from "./host";
import { Playground } from "./playground/playground";
import { sharedSheet } from "./styles";
import { loadWasm, Session } from "./wasm";

const NAME = "koopman-playground";
/** The attributes that say what to show. At the start, the first one present wins. */
const SOURCES = ["scenario", "src", "lesson", "plant"];

function isLesson(text: string): boolean {
  try {
    const content = JSON.parse(text) as object;
    return !("plant" in content) && ("scenario" in content || "goal" in content);
  } catch {
    return false;
  }
}

class KoopmanPlayground extends HTMLElement implements PlaygroundElement {
  static readonly observedAttributes = [...SOURCES, "autoplay", "theme", "panels", "controls"];

  readonly #shadow = this.attachShadow({ mode: "open" });
  #life: AbortController | undefined;
  #playground: Playground | undefined;
  /** What was asked of the element while it was not running. */
  #wanted: { scenario?: string; playing?: boolean } = {};

  get time(): number {
    return this.#playground?.player.session.time ?? 0;
  }

  get state(): number[][] {
    const session = this.#playground?.player.session;
    return session ? [[...session.state(false)], [...session.state(true)]] : [];
  }

  get scenario(): unknown {
    const text = this.#playground?.recording().scenario ?? this.#wanted.scenario;
    return text === undefined ? undefined : (JSON.parse(text) as unknown);
  }

  set scenario(value: unknown) {
    // JSON would turn NaN into null, which a scenario can take for "not set".
    const spellOut = (_: string, item: unknown): unknown =>
      typeof item === "number" && !isFinite(item) ? String(item) : item;
    const text = typeof value === "string" ? value : JSON.stringify(value ?? null, spellOut);
    if (this.#playground) this.#playground.loadScenario(text);
    else this.#wanted.scenario = text;
  }

  play(): void {
    this.#setPlaying(true);
  }

  pause(): void {
    this.#setPlaying(false);
  }

  reset(): void {
    this.#playground?.player.reset();
  }

  connectedCallback(): void {
    // A script may have set `scenario` before the element was defined, which hides the setter.
    if (Object.hasOwn(this, "scenario")) {
      const early = this.scenario;
      Reflect.deleteProperty(this, "scenario");
      this.scenario = early;
    }
    this.#shadow.adoptedStyleSheets = [sharedSheet()];
    this.#shadow.replaceChildren(el("slot"));
    const { signal } = (this.#life = new AbortController());
    loadWasm().then(
      () => signal.aborted || this.#start(signal),
      (error) => signal.aborted || this.#explain(error),
    );
  }

  disconnectedCallback(): void {
    this.#playground = undefined;
    this.#life?.abort();
    this.#shadow.replaceChildren();
  }

  attributeChangedCallback(name: string, _old: string | null, value: string | null): void {
    const playground = this.#playground;
    if (!playground) return;
    if (name === "theme") playground.themes.choose(value);
    else if (name === "autoplay") this.#setPlaying(this.#autoplays());
    else if (!SOURCES.includes(name)) playground.selectParts();
    else if (value !== null) this.#load(playground, name, value);
  }

  #start(signal: AbortSignal): void {
    const playground = (this.#playground = new Playground(this, this.#shadow, signal));
    const { scenario, playing } = this.#wanted;
    this.#wanted = {};
    playground.themes.choose(this.getAttribute("theme"));
    this.#setPlaying(playing ?? this.#autoplays());
    const source = SOURCES.find((name) => this.hasAttribute(name));
    if (scenario !== undefined) playground.loadScenario(scenario);
    else if (source) this.#load(playground, source, this.getAttribute(source) ?? "");
    playground.plugIn();
    this.dispatchEvent(new Event("ready", { bubbles: true, composed: true }));
  }

  /** The element's own children are its fallback; without any, it says what went wrong. */
  #explain(error: unknown): void {
    const text = `This playground needs WebAssembly, which did not start: ${messageOf(error)}`;
    if (this.childElementCount === 0) this.#shadow.replaceChildren(el("p", { role: "alert" }, text));
  }

  #autoplays(): boolean {
    const declined = ["0", "false"].includes(this.getAttribute("autoplay") ?? "");
    return !declined && !matchMedia("(prefers-reduced-motion: reduce)").matches;
  }

  #setPlaying(playing: boolean): void {
    if (this.#playground) this.#playground.player.setPlaying(playing);
    else this.#wanted.playing = playing;
  }

  #load(playground: Playground, source: string, value: string): void {
    if (source === "scenario") playground.loadScenario(value);
    else if (source === "lesson") playground.loadLesson(value);
    else if (source === "plant") playground.player.load(() => Session.ofPlant(value));
    else void this.#fetch(playground, value);
  }

  async #fetch(playground: Playground, address: string): Promise<void> {
    try {
      const response = await fetch(address, { signal: playground.signal });
      if (!response.ok) throw new Error(`the server answered ${response.status}`);
      const text = await response.text();
      if (this.getAttribute("src") !== address) return;
      if (isLesson(text)) playground.loadLesson(text, { addressed: true });
      else playground.loadScenario(text, { addressed: true });
    } catch (error) {
      playground.showMessage(`${address} could not be loaded: ${messageOf(error)}`, "error");
    }
  }
}

/** Registers `<koopman-playground>`. A page may include the script more than once. */
export function definePlayground(): void {
  if (!customElements.get(NAME)) customElements.define(NAME, KoopmanPlayground);
}
