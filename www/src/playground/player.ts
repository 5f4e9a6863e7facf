import { messageOf } from "../dom";
import { LiftingFigure, type Session } from "../wasm";
import { Emitter } from "./emitter";
import { Frames } from "./frames";
import { Preparer, orderIn } from "./preparation";
import type { Control, FigureStatus, Lesson, Status } from "./types";

export const SPEEDS = [0.05, 0.1, 0.25, 0.5, 1, 2, 5, 10];
/** Seconds between refreshes of text, which is unreadable if it changes on every frame. */
const TEXT_INTERVAL = 0.2;

/** Owns the session and any figure that covers it, plays them, and tells the views when to redraw. */
export class Player {
  /** Another session or figure has been loaded. */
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
  /** The figure of lifting that the lesson shows in place of the scene. */
  figure: { view: LiftingFigure; status: FigureStatus } | null = null;
  /** Whether the page's address already names what was loaded last. */
  addressed = false;
  /** Whether every canvas is wanted at once, on screen or not. */
  printing = false;
  playing = false;
  speed = 1;
  /** Whether the computer has lately been too slow for the chosen speed. */
  lagging = false;
  /** Grows whenever a chart could look different. */
  revision = 0;

  readonly preparer: Preparer;
  /** Settles, with whether it succeeded, once the last load or action that had to wait for training is over. */
  settled = Promise.resolve(true);

  readonly #frames: Frames;
  #sinceRefresh = 0;
  #keptUp = true;
  /** The session's revision when its controls were read. */
  #controlsRead = -1;

  constructor(
    public session: Session,
    element: Element,
    private readonly signal: AbortSignal,
  ) {
    this.preparer = new Preparer(signal);
    this.#frames = new Frames(element, signal, (seconds) => this.#frame(seconds));
    signal.addEventListener("abort", () => {
      this.session.free();
      this.figure?.view.free();
    });
    // A browser may drop the pixels of a page that is out of sight.
    document.addEventListener("visibilitychange", () => this.repaint(), { signal });
    this.refresh();
  }

  /** How near the lesson's goal is, from 0 to 1. */
  get progress(): number {
    return (this.figure ?? this).status.progress;
  }

  /** Replaces the session with a new one, unless that is refused. A typed plant may have to be trained first. */
  load(make: () => Session, addressed = false): boolean {
    const replace = (): void => {
      const previous = this.session;
      this.session = make();
      this.preparer.cancel();
      this.#show(JSON.parse(this.session.lesson()) as Lesson | null, null, addressed);
      previous.free();
    };
    // A lesson and the run that it replays may each need a model.
    return this.#attempt(replace, () => this.#attempt(replace, () => this.#attempt(replace)));
  }

  /** Opens a lesson that is a figure, and not a run. */
  loadFigure(lesson: Lesson, addressed = false): boolean {
    this.preparer.cancel();
    return this.#attempt(() => this.#show(lesson, new LiftingFigure(lesson.id), addressed));
  }

  /** Presses one of the lesson's buttons. */
  press(index: number): void {
    const view = this.figure?.view;
    this.act((session) => {
      if (!view) return session.act(index);
      if (index > 0 && view.lifted) view.showNext();
      view.lifted = index > 0 || !view.lifted;
    });
  }

  reset(): void {
    this.act((session) => (this.figure?.view ?? session).reset());
  }

  /** Does something to the session on the visitor's behalf. */
  act(action: (session: Session) => void): void {
    const work = (): void => action(this.session);
    const tell = (): void => {
      this.acted.emit();
      this.refresh();
    };
    this.#attempt(work, () => this.#attempt(work) && this.#attempt(tell));
    this.#attempt(tell);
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

  /** Redraws the canvases, trusting nothing that is on them. */
  repaint(): void {
    this.#attempt(() => this.session.forgetBackdrop());
    this.wake();
  }

  /** Redraws everything. Controls that only the run itself can have changed are not read again. */
  refresh(byVisitor = true): void {
    this.#read(byVisitor);
    this.refreshed.emit();
    this.wake();
  }

  #show(lesson: Lesson | null, view: LiftingFigure | null, addressed: boolean): void {
    this.figure?.view.free();
    this.figure = view && { view, status: JSON.parse(view.status()) as FigureStatus };
    [this.lesson, this.addressed] = [lesson, addressed];
    this.#read(true);
    this.loaded.emit();
    this.refresh(false);
  }

  #read(byVisitor: boolean): void {
    const { session, figure } = this;
    this.status = JSON.parse(session.status()) as Status;
    if (figure) figure.status = JSON.parse(figure.view.status()) as FigureStatus;
    if (!byVisitor && session.revision === this.#controlsRead) return;
    this.#controlsRead = session.revision;
    this.controls = figure ? [] : (JSON.parse(session.controls()) as Control[]);
  }

  #frame(seconds: number): void {
    const moving = this.playing && this.status.twins.some((twin) => twin.diverged === null);
    const drawn = this.#attempt(() => {
      if (this.figure) this.#advanceFigure(this.figure.view, seconds);
      else if (moving && this.preparer.busy) this.wake();
      else if (moving) this.#advance(seconds);
      // A listener may have removed the element.
      if (!this.signal.aborted) this.framed.emit(seconds);
    });
    if (!drawn) this.playing = false;
  }

  #advanceFigure(view: LiftingFigure, seconds: number): void {
    const before = view.status();
    const busy = view.advance(seconds, this.playing, !matchMedia("(prefers-reduced-motion: reduce)").matches);
    if (view.status() !== before) this.refresh(false);
    else if (busy) this.wake();
  }

  #advance(seconds: number): void {
    this.#keptUp = this.session.advance(seconds, this.speed) || this.#keptUp;
    this.#sinceRefresh += seconds;
    if (this.#sinceRefresh < TEXT_INTERVAL) return this.wake();
    this.lagging = !this.#keptUp;
    this.#keptUp = false;
    this.#sinceRefresh = 0;
    this.refresh(false);
  }

  /** `retry` runs once whatever `work` lacked has been trained. */
  #attempt(work: () => void, retry?: () => boolean): boolean {
    if (this.signal.aborted) return false;
    try {
      work();
      return true;
    } catch (error) {
      const order = orderIn(error);
      if (!order || !retry) return this.#fail(error);
      this.settled = this.preparer.run(order).then(
        (isReady) => isReady && retry(),
        (failure: unknown) => this.#fail(failure),
      );
      return true;
    }
  }

  #fail(error: unknown): false {
    this.failed.emit(messageOf(error));
    return false;
  }
}
