// The start and cancel button of some long work, with its progress bar and status line.
import { button, el, messageOf } from "../dom";
import type { Host } from "../host";
import { linkedTo } from "../jobs";

/** Does the work, and returns the text that sums it up. */
type Work = (signal: AbortSignal, onProgress: (share: number, text: string) => void) => Promise<string>;

/** The `settings` are locked while the work runs. */
export function taskBar(host: Pick<Host, "signal">, label: string, settings: HTMLFieldSetElement, work: Work): HTMLElement {
  const toggle = button(label, () => (running ? running.abort() : void start()), "primary");
  const bar = el("progress", { max: 1, value: 0, "aria-label": `${label}: progress`, hidden: true });
  const status = el("p", { class: "help", role: "status" });
  // Apart from the status, so that screen readers do not announce every step.
  const detail = el("p", { class: "help" });
  let running: AbortController | undefined;

  function show(outcome?: string, className = "help"): void {
    const busy = outcome === undefined;
    toggle.textContent = busy ? "Cancel" : label;
    toggle.classList.toggle("primary", !busy);
    [settings.disabled, bar.hidden, bar.value] = [busy, !busy, 0];
    [status.textContent, status.className, detail.textContent] = [outcome ?? "", className, ""];
  }

  async function start(): Promise<void> {
    if (![...settings.querySelectorAll("input")].every((input) => input.reportValidity())) return;
    const { signal } = (running = linkedTo(host.signal));
    const started = performance.now();
    show();
    try {
      const summary = await work(signal, (share, text) => ([bar.value, detail.textContent] = [share, text]));
      show(`${summary} It took ${((performance.now() - started) / 1000).toFixed(1)} s.`);
    } catch (error) {
      if (signal.aborted) show("Cancelled.");
      else show(messageOf(error), "error");
    } finally {
      running.abort();
      running = undefined;
    }
  }

  return el("div", { class: "lab-task" }, toggle, bar, el("div", { class: "lab-status" }, detail, status));
}
