import type { Context } from "./context";
import type { Surface } from "./surface";

/** How many pixels a pointer may miss a body by. A finger is less exact than a mouse. */
const MOUSE_REACH = 10;
const FINGER_REACH = 22;

/** Lets the pointer drag bodies and the target. A touch anywhere else scrolls the page. */
export function bindPointer({ host, player }: Context, surface: Surface): void {
  const { canvas } = surface;
  const options = { signal: host.signal };
  let holder: number | undefined;

  function release(): void {
    if (holder === undefined) return;
    holder = undefined;
    canvas.style.cursor = "";
    player.act((session) => {
      session.release();
      session.unhover();
    });
  }

  function onDown(event: PointerEvent): void {
    if (holder !== undefined || event.button !== 0) return;
    const reach = event.pointerType === "touch" ? FINGER_REACH : MOUSE_REACH;
    if (!player.session.grab(...surface.locate(event), reach)) return;
    holder = event.pointerId;
    // With the capture, a release outside the canvas or its frame still arrives here.
    canvas.setPointerCapture(holder);
    canvas.style.cursor = "grabbing";
    player.wake();
  }

  function onMove(event: PointerEvent): void {
    if (event.pointerId === holder) {
      if (event.buttons === 0) return release();
      player.session.drag(...surface.locate(event));
    } else if (holder === undefined && event.pointerType !== "touch") {
      canvas.style.cursor = player.session.hover(...surface.locate(event), MOUSE_REACH) ? "grab" : "";
    }
    player.wake();
  }

  function onLeave(): void {
    player.session.unhover();
    player.wake();
  }

  canvas.addEventListener("pointerdown", onDown, options);
  canvas.addEventListener("pointermove", onMove, options);
  canvas.addEventListener("pointerleave", onLeave, options);
  for (const type of ["pointerup", "pointercancel", "lostpointercapture"] as const) {
    canvas.addEventListener(type, (event) => event.pointerId === holder && release(), options);
  }
  window.addEventListener("blur", release, options);
  // `pointerdown` comes first, so by now it is known whether the finger is on a body.
  canvas.addEventListener("touchstart", (event) => holder !== undefined && event.preventDefault(), {
    ...options,
    passive: false,
  });
}
