// Opens scenario, lesson, model and plant files. They never leave the browser.
import { el, messageOf } from "../dom";
import type { Scenario } from "../headless/types";
import type { Host } from "../host";
import { plantNamed } from "../plants";
import { textOfFile } from "../wasm";

/** That of the largest kind, a model. Each kind's reader has its own limit too. */
const MAX_BYTES = 64 << 20;

type Kind = "scenario" | "lesson" | "model" | "plant";

/** What is needed of a model file to find it a plant. Nothing has been checked yet. */
interface ModelHeading {
  provenance?: { plant?: unknown };
  states?: { length?: number };
}

function kindOf(text: string, name = ""): Kind {
  if (/\.plant(\.txt)?$/i.test(name)) return "plant";
  let keys: string[] = [];
  try {
    keys = Object.keys(JSON.parse(text) as object);
  } catch {
    // The scenario reader gives the line and the cause.
  }
  if (keys.includes("lifted_size")) return "model";
  return !keys.includes("plant") && (keys.includes("scenario") || keys.includes("goal")) ? "lesson" : "scenario";
}

/** Puts a model file in control of its plant, under the scene's disturbances if that plant is showing. */
export function flyModel(host: Host, model: string): void {
  const { provenance, states } = JSON.parse(model) as ModelHeading;
  const { plant: showing, equations, scale, wind, torque, snr_db } = JSON.parse(host.recording().scenario) as Scenario;
  // A model does not hold the equations that it was trained on, so it can only be for those that are showing.
  const plant = equations !== undefined && !plantNamed(provenance?.plant) ? showing : (provenance?.plant ?? showing);
  const scenario = {
    plant,
    ...(Boolean(plantNamed(plant)?.lengths.length) && { pendulums: Math.ceil(Number(states?.length) / 2) }),
    ...(plant === showing && { equations, scale, wind, torque, snr_db }),
  };
  host.loadScenario(JSON.stringify(scenario), { model, reveal: true });
}

/** The model that is in use, if a scenario was saved with that very model. */
function modelFor(host: Host, scenario: string): string | undefined {
  const current = host.recording();
  const saved = JSON.parse(current.scenario) as Scenario;
  const hash = saved.model === "model.json" ? saved.model_hash : saved.twin?.model_hash;
  return hash !== undefined && scenario.includes(hash) ? current.model : undefined;
}

async function read(file: File): Promise<string> {
  try {
    if (file.size > MAX_BYTES) throw new Error(`it has ${file.size} bytes, and the limit is ${MAX_BYTES}`);
    return textOfFile(new Uint8Array(await file.arrayBuffer()));
  } catch (cause) {
    throw new Error(`“${file.name}” cannot be opened: ${messageOf(cause)}`, { cause });
  }
}

async function openFiles(host: Host, files: File[]): Promise<void> {
  const tooMany =
    "Open one scenario, lesson, model or plant file at a time, or a scenario with its model and plant file.";
  try {
    if (files.length > 3) throw new Error(tooMany);
    const texts = await Promise.all(files.map(read));
    const opened = Object.fromEntries(texts.map((text, index) => [kindOf(text, files[index]?.name), text]));
    const { scenario, lesson, model, plant } = opened;
    const together = [scenario, model, plant].filter((text) => text !== undefined).length;
    if (files.length > 1 && (scenario === undefined || together < files.length)) throw new Error(tooMany);
    if (host.signal.aborted) return;
    if (scenario !== undefined) {
      const whole = plant === undefined ? scenario : JSON.stringify({ ...JSON.parse(scenario), equations: plant });
      host.loadScenario(whole, { model: model ?? modelFor(host, scenario), reveal: true });
    } else if (plant !== undefined) host.editEquations(plant);
    else if (lesson !== undefined) host.loadLesson(lesson);
    else if (model !== undefined) flyModel(host, model);
  } catch (error) {
    host.showMessage(messageOf(error), "error");
  }
}

/** Asks the visitor for files, and opens them. */
export function chooseFiles(host: Host): void {
  const input = el("input", { type: "file", accept: ".json,.plant,application/json", multiple: true });
  input.addEventListener("change", () => void openFiles(host, [...(input.files ?? [])]));
  input.click();
}

export function addOpenFile(host: Host): void {
  host.addAction({
    id: "open",
    label: "Open file",
    icon: "M3 19V6a1 1 0 0 1 1-1h5l2 2.5h7a1 1 0 0 1 1 1V11M3 19l3-8h16l-3 8z",
    run: () => chooseFiles(host),
  });
  // A panel that takes drops of its own has already claimed the event.
  const claim = (event: DragEvent): boolean => {
    const ours = !event.defaultPrevented && (event.dataTransfer?.types.includes("Files") ?? false);
    if (ours) event.preventDefault();
    return ours;
  };
  const options = { signal: host.signal };
  host.element.addEventListener("dragover", claim, options);
  host.element.addEventListener(
    "drop",
    (event) => claim(event) && void openFiles(host, [...(event.dataTransfer?.files ?? [])]),
    options,
  );
}
