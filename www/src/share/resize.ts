// Asks Canvas, or any host that knows `lti.frameResize`, to fit the frame to the page.
import type { Host } from "../host";
import { tellParent } from "./messages";

export function reportHeight({ element, signal }: Host): void {
  let [reported, frameHeight] = [0, innerHeight];
  const observer = new ResizeObserver(() => {
    const height = Math.ceil(element.getBoundingClientRect().height);
    // The layout grows with its frame, so answering the host's own resizing would never end.
    const frameResized = reported > 0 && innerHeight !== frameHeight;
    if (height !== reported && !frameResized) tellParent({ subject: "lti.frameResize", height });
    [reported, frameHeight] = [height, innerHeight];
  });
  observer.observe(element);
  signal.addEventListener("abort", () => observer.disconnect());
}
