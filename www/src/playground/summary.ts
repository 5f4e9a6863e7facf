import { el } from "../dom";
import type { Context } from "./context";

/** Seconds of play after which the summary is read out: once a change has had its effect, and then rarely. */
const AFTER_CHANGE = 3;
const OTHERWISE = 30;

/** A live region that tells a screen reader how the twins are doing. */
export function liveSummary({ player }: Context): HTMLElement {
  const region = el("p", { class: "sr-only summary", role: "status" });
  let wait = AFTER_CHANGE;
  let diverged = 0;

  function speak(): void {
    if (!player.figure) region.textContent = player.status.summary;
    wait = OTHERWISE;
  }

  player.loaded.listen(() => (wait = AFTER_CHANGE));
  player.acted.listen(() => (wait = player.playing ? AFTER_CHANGE : 0));
  player.framed.listen((seconds) => {
    if (player.playing) wait -= seconds;
    const before = diverged;
    diverged = player.status.twins.filter((twin) => twin.diverged !== null).length;
    if (wait <= 0 || diverged > before) speak();
  });
  return region;
}
