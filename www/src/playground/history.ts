// Keeps the open lesson in the browser's history, so that a reload, Back and Forward find it again.
import { pageAddress } from "../share/address";
import { inFrame } from "../share/messages";
import { Session } from "../wasm";
import type { Context } from "./context";
import type { Tour } from "./tour/tour";

interface Entry {
  lesson: string | undefined;
  plant: string;
  /** The scenario to go back to, if the plant is typed. */
  typed?: string;
  finished: string[];
}

function savedEntry(): Entry | undefined {
  return (history.state as { koopman?: Entry } | null)?.koopman;
}

export function keepInHistory({ host, player }: Context, tour: Tour): void {
  // A downloaded course names its lesson inside the file, and a frame shares its history with its host.
  const [packaged, framed] = [host.element.hasAttribute("course"), inFrame()];
  let recorded: string | undefined;

  function record(isNew: boolean): void {
    const lesson = (recorded = tour.source());
    const typed = player.status.typed ? player.session.opening() : undefined;
    const koopman: Entry = { lesson, plant: player.status.plant, typed, finished: [...tour.finished] };
    const address = pageAddress(host);
    if (lesson !== undefined && tour.position() !== undefined) address.searchParams.set("lesson", lesson);
    try {
      history[isNew && !framed ? "pushState" : "replaceState"]({ koopman }, "", isNew && !packaged ? address : null);
    } catch {
      // A sandbox may refuse, and then only a reload loses its place.
    }
  }

  function restore(): void {
    const entry = savedEntry();
    if (!entry) return;
    tour.resume(entry.finished);
    if (entry.lesson === tour.source()) return;
    if (entry.lesson !== undefined) host.loadLesson(entry.lesson, { addressed: true });
    else if (entry.typed !== undefined && !packaged) host.loadScenario(entry.typed, { addressed: true });
    else if (!packaged) player.load(() => Session.ofPlant(entry.plant), true);
  }

  restore();
  record(false);
  player.loaded.listen(() => record(!player.addressed && tour.source() !== recorded));
  tour.reached.listen(() => record(false));
  addEventListener("popstate", restore, { signal: host.signal });
}
