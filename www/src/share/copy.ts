// The "Copy link" action.
import { button, download, el, field } from "../dom";
import type { Host, Recording } from "../host";
import { linkTo, pageAddress } from "./address";

/** Returns whether the browser allowed it. */
export async function copyText(text: string): Promise<boolean> {
  try {
    await navigator.clipboard.writeText(text);
    return true;
  } catch {
    return false;
  }
}

/** Text for the visitor to copy, all selected whenever it has the focus. */
export function selectable(text: string): HTMLTextAreaElement {
  const area = el("textarea", { class: "share-text", readonly: true, rows: 4, spellcheck: "false" }, text);
  area.addEventListener("focus", () => area.select());
  return area;
}

function offerFiles(host: Host, { scenario, model, lesson }: Recording): void {
  const save = (label: string, name: string, text: string): HTMLElement =>
    button(label, () => download(name, text, "application/json"), "primary");
  const buttons = el("div", { class: "row" }, save("Download the scenario", "scenario.json", scenario));
  if (model !== undefined) buttons.append(save("Download the model", "model.json", model));
  if (lesson?.includes("{")) buttons.append(save("Download the lesson", "lesson.json", lesson));
  const reason =
    model === undefined
      ? "This run is too long for a link that is sure to arrive whole. Send it as a file, and “Open file” replays it."
      : "This run uses a model of your own, which does not fit in a link. Send both files, and open them together.";
  host.openDialog("Share as a file", el("div", { class: "stack" }, el("p", {}, reason), buttons));
}

async function copyLink(host: Host): Promise<void> {
  const recording = host.recording();
  const address = pageAddress(host);
  const link = linkTo(host, recording, address);
  if (link === undefined) return offerFiles(host, recording);
  if (await copyText(link)) return host.showMessage("Link copied. It replays this run, with everything you did.");
  const text = selectable(link);
  host.openDialog("Copy link", field("Link", text, "Copy this text. It replays this run, with everything you did."));
  text.focus();
}

export function addCopyLink(host: Host): void {
  host.addAction({
    id: "share",
    label: "Copy link",
    icon: "M10 14a4.2 4.2 0 0 0 6 0l3.5-3.5a4.2 4.2 0 0 0-6-6L12 6M14 10a4.2 4.2 0 0 0-6 0l-3.5 3.5a4.2 4.2 0 0 0 6 6L12 18",
    run: () => void copyLink(host),
  });
}
