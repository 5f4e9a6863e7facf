import { button, download, el, icon, messageOf, setText } from "../dom";
import type { Context } from "./context";
import { ICONS } from "./icons";

/** Milliseconds of replay between chances for the page to draw. */
const SLICE = 10;

async function save({ host, player }: Context, second: boolean, onProgress: (share: number) => void): Promise<void> {
  const name = `${player.status.plant}-${player.status.twins[second ? 1 : 0].name}`
    .toLowerCase()
    .replace(/[^\w-]/g, "");
  const trace = player.session.trace(second);
  for (let done = trace.work(SLICE); done < 1; done = trace.work(SLICE)) {
    onProgress(done);
    await new Promise((resolve) => setTimeout(resolve));
    if (host.signal.aborted) return trace.free();
  }
  download(`${name}.csv`, trace.finish(), "text/csv");
}

/** A button that saves one twin's whole run as CSV. */
export function traceButton(context: Context, twin: 0 | 1): HTMLElement {
  const { host, player } = context;
  const label = el("span");
  let progress: number | undefined;

  function show(share: number | undefined): void {
    progress = share;
    const name = player.status.twins[twin].name;
    setText(label, share === undefined ? `${name} trace (CSV)` : `Replaying: ${Math.floor(100 * share)} %`);
  }

  const element = button(icon(ICONS.download), () => {
    if (progress !== undefined) return;
    save(context, twin === 1, show)
      .catch((error) => host.showMessage(messageOf(error), "error"))
      .finally(() => show(undefined));
  });
  element.append(label);
  player.refreshed.listen(() => show(progress));
  show(undefined);
  return element;
}
