// Asks Canvas, or any host that knows `lti.frameResize`, to fit the frame to the page.
import type { Host } from "../host";
import { tellParent } from "./messages";

/** The scene grows with its frame, so a request can cause another. This many in a row are enough. */
const MAX_ECHOES = 3;

export function reportHeight({ element, signal }: Host): void {
  // The element itself is never lower than the frame, so by its height the frame could not shrink.
  const content = element.shadowRoot?.querySelector("main") ?? element;
  let [reported, frameHeight, echoes] = [0, innerHeight, 0];
  const observer = new ResizeObserver(() => {
    const height = Math.ceil(content.getBoundingClientRect().height);
    echoes = innerHeight === frameHeight ? 0 : echoes + 1;
    if (height > 0 && height !== reported && echoes <= MAX_ECHOES) tellParent({ subject: "lti.frameResize", height });
    [reported, frameHeight] = [height, innerHeight];
  });
  observer.observe(content);
  signal.addEventListener("abort", () => observer.disconnect());
}
