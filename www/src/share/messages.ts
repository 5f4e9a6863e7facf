// The postMessage API of a playground in a frame, described in docs/embedding.md.
import { messageOf } from "../dom";
import { toJson } from "../headless/json";
import type { Host } from "../host";

interface Command {
  type: string;
  scenario?: unknown;
  lesson?: unknown;
  model?: unknown;
}

const REFUSED = "it was refused, and the frame shows why";

/** Commands wait here until the playground is ready. */
const early: Command[] = [];
let receive: (command: Command) => unknown = (command) => early.push(command);

export function inFrame(): boolean {
  return parent !== window;
}

/** The parent's origin is unknown, and nothing that is sent is private. */
export function tellParent(message: object): void {
  parent.postMessage(message, "*");
}

/** Starts listening, before the wasm has loaded, so that no command is lost. */
export function listenToParent(): void {
  addEventListener("message", ({ source, data }: MessageEvent<Partial<Command> | null>) => {
    const isCommand = typeof data?.type === "string" && data.type.startsWith("koopman:");
    if (inFrame() && source === parent && isCommand) receive(data as Command);
  });
}

function load(host: Host, { scenario, lesson, model }: Command): boolean {
  if (lesson !== undefined) return host.loadLesson(toJson(lesson));
  if (scenario === undefined) throw new Error("koopman:load needs a `scenario` or a `lesson`");
  return host.loadScenario(toJson(scenario), { model: model === undefined ? undefined : toJson(model) });
}

function obey(host: Host, command: Command): void {
  switch (command.type) {
    case "koopman:load": {
      if (!load(host, command)) throw new Error(REFUSED);
      const answer = (isLoaded: boolean): void =>
        tellParent(
          isLoaded ? { type: "koopman:loaded" } : { type: "koopman:error", command: command.type, message: REFUSED },
        );
      const training = host.training();
      return training ? void training.then(answer) : answer(true);
    }
    case "koopman:play":
      return host.element.play();
    case "koopman:pause":
      return host.element.pause();
    case "koopman:reset":
      return host.element.reset();
    default:
      throw new Error("unknown command");
  }
}

export function obeyParent(host: Host): void {
  const { element, signal } = host;
  const attempt = (command: Command): void => {
    try {
      obey(host, command);
    } catch (error) {
      tellParent({ type: "koopman:error", command: command.type, message: messageOf(error) });
    }
  };
  const onReady = (): void => {
    tellParent({ type: "koopman:ready" });
    receive = attempt;
    early.splice(0).forEach(attempt);
  };
  const onGoal = (event: Event): void => {
    tellParent({ type: "koopman:goal-reached", ...(event as CustomEvent<{ lesson: string }>).detail });
  };
  element.addEventListener("ready", onReady, { signal });
  element.addEventListener("goal-reached", onGoal, { signal });
}
