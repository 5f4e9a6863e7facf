import { messageOf } from "../dom";
import type { Session } from "../wasm";
import { Emitter } from "./emitter";
import { Frames } from "./frames";
import type { Control, Lesson, Status } from "./types";

export const SPEEDS = [0.05, 0.1, 0.25, 0.5, 1, 2, 5, 10];
/** Seconds between refreshes of text, which is unreadable if it changes on every frame. */
const TEXT_INTERVAL = 0.125;

/** Owns the session, plays it, and tells the views when to redraw. */
export class Player {
  /** Another session has been loaded. */
  readonly loaded = new Emitter();
  /** The visitor has changed something. */
  readonly acted = new Emitter();
  /** `status` and `controls` are fresh. */
  readonly refreshed = new Emitter();
  /** A frame is due, so many seconds after the last. */
  readonly framed = new Emitter<number>();
  readonly failed = new Emitter<string>();

  status!: Status;
  controls: Control[] = [];
  lesson: Lesson | null = null;
  playing = false;
  speed = 1;
  /** Whether the computer has lately been too slow for the chosen speed. */
  lagging = false;
  /** Grows whenever a chart could look different. */
  revision = 0;

  readonly #frames: Frames;
  #sinceRefresh = 0;
  #keptUp = true;

  constructor(
    public session: Session,
    element: Element,
    private readonly signal: AbortSignal,
  ) {
    this.#frames = new Frames(element, signal, (seconds) => this.#frame(seconds));
    signal.addEventListener("abort", () => this.session.free());
    this.refresh();
  }

  /** Replaces the session with a new one, unless that is refused. */
  load(make: () => Session): boolean {
    return this.#attempt(() => {
      const previous = this.session;
      this.session = make();
      this.lesson = JSON.parse(this.session.lesson()) as Lesson | null;
      this.#read();
      this.loaded.emit();
      this.refresh();
      previous.free();
    });
  }

  /** Does something to the session on the visitor's behalf. */
  act(action: (session: Session) => void): void {
    this.#attempt(() => action(this.session));
    this.#attempt(() => {
      this.acted.emit();
      this.refresh();
    });
  }

  set(id: string, value: number): void {
    this.act((session) => session.set(id, value));
  }

  setPlaying(playing: boolean): void {
    this.act(() => (this.playing = playing));
  }

  setSpeed(speed: number): void {
    this.act(() => (this.speed = speed));
  }

  step(): void {
    this.playing = false;
    this.act((session) => session.step());
  }

  /** Redraws the canvases. */
  wake(): void {
    this.revision++;
    this.#frames.wake();
  }

  /** Redraws everything. */
  refresh(): void {
    this.#read();
    this.refreshed.emit();
    this.wake();
  }

  #read(): void {
    this.status = JSON.parse(this.session.status()) as Status;
    this.controls = JSON.parse(this.session.controls()) as Control[];
  }

  #frame(seconds: number): void {
    const moving = this.playing && this.status.twins.some((twin) => twin.diverged === null);
    const drawn = this.#attempt(() => {
      if (moving) this.#advance(seconds);
      // A listener may have removed the element.
      if (!this.signal.aborted) this.framed.emit(seconds);
    });
    if (!drawn) this.playing = false;
  }

  #advance(seconds: number): void {
    this.#keptUp = this.session.advance(seconds, this.speed) || this.#keptUp;
    this.#sinceRefresh += seconds;
    if (this.#sinceRefresh < TEXT_INTERVAL) return this.wake();
    this.lagging = !this.#keptUp;
    this.#keptUp = false;
    this.#sinceRefresh = 0;
    this.refresh();
  }

  #attempt(work: () => void): boolean {
    if (this.signal.aborted) return false;
    try {
      work();
      return true;
    } catch (error) {
      this.failed.emit(messageOf(error));
      return false;
    }
  }
}
