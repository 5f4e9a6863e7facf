// What the page's address says: plain parameters after "?", and a shared run after "#".
import { messageOf } from "../dom";
import type { Host, Recording } from "../host";
import { SAFE_LENGTH, packScenario, unpackScenario } from "./link";

const TAG = "koopman-playground";
/** Each sets the attribute of the same name. */
const PARAMETERS = ["plant", "lesson", "scenario", "src", "autoplay", "theme", "panels", "controls"];
/** Those that choose the run, and so give way to a link. */
const CONTENT = PARAMETERS.slice(0, 4);
const FOREIGN = "`src` must be a file on the same site as this page";

/** A run from the address, for the playground at `index` in the document. */
type Shared = { index: number } & ({ scenario: string; lesson?: string } | { problem: string });

let opening: Shared | undefined;

/** Whether an element is the whole page. Only then are the address's parameters and the frame its own. */
export function ownsPage(element: Element): boolean {
  return element.hasAttribute("fill");
}

function indexOf(element: Element): number {
  return [...document.querySelectorAll(TAG)].indexOf(element);
}

function isOwnOrigin(address: string): boolean {
  return URL.canParse(address, location.href) && new URL(address, location.href).origin === location.origin;
}

function readLink(): Promise<Shared> | undefined {
  const fields = new URLSearchParams(location.hash.slice(1));
  const [packed, index] = [fields.get("koopman"), Number(fields.get("in"))];
  if (packed === null) return undefined;
  // A lesson's id has no dot, and what is packed has one.
  const lesson = fields.get("lesson") ?? undefined;
  return Promise.all([unpackScenario(packed), lesson?.includes(".") ? unpackScenario(lesson) : lesson]).then(
    ([scenario, lesson]) => ({ index, scenario, lesson }),
    (error: unknown) => ({ index, problem: messageOf(error) }),
  );
}

/** Reads the address, then calls `start`, so that the first frame already shows what it asks for. */
export function readAddress(start: () => void): void {
  const page = document.querySelector(`${TAG}[fill]`);
  for (const [name, value] of new URLSearchParams(location.search)) {
    if (!page || !PARAMETERS.includes(name)) continue;
    if (name === "src" && !isOwnOrigin(value)) opening = { index: indexOf(page), problem: FOREIGN };
    else page.setAttribute(name, value);
  }
  const link = readLink();
  if (!link) return start();
  void link.then((shared) => {
    opening = shared;
    start();
  });
}

/** Opens the link in the address, and any that is pasted there later. */
export function followLinks(host: Host): void {
  const show = (shared: Shared): boolean => {
    if (shared.index !== indexOf(host.element)) return false;
    if ("problem" in shared) host.showMessage(`This link cannot be opened: ${shared.problem}.`, "error");
    else if (shared.lesson) host.loadLesson(shared.lesson, { replay: shared.scenario, addressed: true });
    else host.loadScenario(shared.scenario, { addressed: true });
    return true;
  };
  if (opening && show(opening)) opening = undefined;
  addEventListener("hashchange", () => void readLink()?.then(show), { signal: host.signal });
}

/** The page's address, less whatever chooses the run. */
export function pageAddress(host: Host): URL {
  const url = new URL(location.href);
  url.hash = "";
  if (ownsPage(host.element) && url.search) CONTENT.forEach((name) => url.searchParams.delete(name));
  return url;
}

/** `address` with the run added, or nothing if the run does not fit in a link. */
export function linkTo(host: Host, recording: Recording, address: URL): string | undefined {
  if (recording.model !== undefined) return undefined;
  const index = indexOf(host.element);
  const { scenario, lesson } = recording;
  const pack = (json: string): string => packScenario(withoutLayout(json));
  const fields = [
    `koopman=${pack(scenario)}`,
    lesson !== undefined && `lesson=${lesson.includes("{") ? pack(lesson) : lesson}`,
    index > 0 && `in=${index}`,
  ];
  const link = `${address.href}#${fields.filter(Boolean).join("&")}`;
  return link.length <= SAFE_LENGTH ? link : undefined;
}

/** Drops white space between tokens. Parsing and writing again would turn -0 into 0. */
function withoutLayout(json: string): string {
  return json.replace(/("(?:[^"\\]|\\.)*")|\s+/g, "$1");
}
