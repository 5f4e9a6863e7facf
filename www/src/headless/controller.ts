import { OwnLoop, loadWasm } from "../wasm";
import { toJson } from "./json";
import type { Change, ControllerOptions } from "./types.js";

type Numbers = ArrayLike<number>;

/** A typed array would turn `null` into 0 and "1" into 1 without a word. */
function numbers(field: string, list: unknown): number[] {
  if (!Array.isArray(list) && !ArrayBuffer.isView(list)) throw new TypeError(`${field}: expected a list of numbers`);
  return Array.from(list as ArrayLike<unknown>, (value, index) => {
    if (typeof value !== "number") throw new TypeError(`${field}[${index}]: expected a number, found ${typeof value}`);
    return value;
  });
}

/** Adaptive Koopman MPC for a plant that this package does not simulate. */
export class Controller {
  /** The horizon and the weights in use. Given as `mpc`, they spare a later start its search. */
  readonly mpc: Required<NonNullable<Change["mpc"]>>;
  /** Set if the search found no settings that track well. It also goes to `console.warn`. */
  readonly warning: string | undefined;
  readonly #tracked: number;
  #loop: OwnLoop | undefined;

  private constructor(loop: unknown, tracked: number) {
    if (!(loop instanceof OwnLoop)) throw new TypeError("use `await Controller.start(model, options)`");
    [this.#loop, this.#tracked] = [loop, tracked];
    this.mpc = JSON.parse(loop.mpc()) as Controller["mpc"];
    this.warning = loop.warning();
    if (this.warning) console.warn(this.warning);
  }

  /** `model` is the text of a model file. Whatever `mpc` leaves out is chosen by a short search on that model. */
  static async start(model: string, options: ControllerOptions): Promise<Controller> {
    await loadWasm();
    return new Controller(new OwnLoop(toJson(model), toJson(options)), options.track.length);
  }

  /** How the last solve ended: `solved`, `iteration_limit`, or a failure, after which a safe input was returned. */
  get status(): string {
    return this.#running().status();
  }

  /**
   * Returns the input to hold for one step of the model. `state` and the input are in the model's order.
   * `targets` has a value for each tracked state, or is a list of such lists, the next step's first.
   */
  step(state: Numbers, targets: Numbers | readonly Numbers[]): number[] {
    const isNested = Array.isArray(targets) && typeof targets[0] === "object";
    const steps = isNested
      ? targets.map((step, index) => numbers(`targets[${index}]`, step))
      : [numbers("targets", targets)];
    const odd = steps.find((step) => step.length !== this.#tracked);
    if (odd) throw new RangeError(`targets: expected ${this.#tracked} for each step, found ${odd.length}`);
    return [...this.#running().step(Float64Array.from(numbers("state", state)), Float64Array.from(steps.flat()))];
  }

  /** Releases its memory now, without waiting for the garbage collector. */
  free(): void {
    this.#loop?.free();
    this.#loop = undefined;
  }

  #running(): OwnLoop {
    if (!this.#loop) throw new Error("this controller has been freed");
    return this.#loop;
  }
}
