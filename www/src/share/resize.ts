// Asks Canvas, or any host that knows `lti.frameResize`, to fit the frame to the page.
import type { Host } from "../host";
import { COMPACT_BELOW } from "../playground/layout";
import { tellParent } from "./messages";

/** A page taller than this scrolls inside the frame as it was given, which keeps the scene in view. */
const TALLEST = 1180;
/** Spare pixels, so that a scroll bar that comes or goes does not cause another request. */
const SLACK = 12;

export function reportHeight({ element, signal }: Host): void {
  // The element itself is never lower than the frame, so by its height the frame could not shrink.
  const content = element.shadowRoot?.querySelector("main");
  if (!content) return;
  let [given, asked, seen] = [0, 0, 0];

  function fit(page: HTMLElement): void {
    // The scene is sized for the height that the host chose. If it grew with our requests, each would cause another.
    if (innerHeight !== seen && innerHeight !== asked) page.style.setProperty("--given", `${(given = innerHeight)}px`);
    seen = innerHeight;
    const needed = Math.ceil(page.getBoundingClientRect().height);
    // An empty panel is about to be built.
    if (needed === 0 || page.closest(".compact") || page.querySelector(".panel:not([hidden]):empty")) return;
    if (needed <= asked && needed >= asked - 2 * SLACK) return;
    const height = needed > TALLEST ? Math.min(given, TALLEST) : Math.max(needed + SLACK, COMPACT_BELOW);
    if (height !== asked) tellParent({ subject: "lti.frameResize", height: (asked = height) });
  }

  // Sizes must not change in the middle of a round of observers.
  const refit = (): void => void setTimeout(() => fit(content));
  const observer = new ResizeObserver(refit);
  observer.observe(content);
  addEventListener("resize", refit, { signal });
  signal.addEventListener("abort", () => observer.disconnect());
}
