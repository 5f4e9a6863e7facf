import { el, uniqueId } from "../dom";
import { iconButton } from "./buttons";
import { ICONS } from "./icons";

/** A message can quote a user's text, which can be of any length. */
const LONGEST_MESSAGE = 600;
/** The least pixels between a dialog and the window's edge. */
const EDGE = 12;

/** Shows the latest message until it is dismissed. */
export class Notice {
  readonly root = el("div", { class: "notices", role: "alert" });

  show(text: string, kind: "info" | "error"): void {
    const shown = text.length > LONGEST_MESSAGE ? `${text.slice(0, LONGEST_MESSAGE)}…` : text;
    const dismiss = iconButton(ICONS.close, "Dismiss", () => this.clear());
    this.root.replaceChildren(el("div", { class: `notice ${kind}` }, el("p", {}, shown), dismiss));
  }

  clear(): void {
    this.root.replaceChildren();
  }
}

/** `near` is a height in the window at which to open it, in place of the middle. */
export function openDialog(parent: Element, title: string, content: Node[], near?: number): HTMLDialogElement {
  const heading = el("h2", { id: uniqueId() }, title);
  const close = iconButton(ICONS.close, "Close", () => dialog.close());
  const body = el("div", { class: "stack" }, el("div", { class: "dialog-top" }, heading, close), ...content);
  const dialog = el("dialog", { "aria-labelledby": heading.id }, body);
  dialog.addEventListener("close", () => dialog.remove());
  // Only the backdrop reports the dialog itself as the target.
  dialog.addEventListener("pointerdown", (event) => event.target === dialog && dialog.close());
  parent.append(dialog);
  dialog.showModal();
  if (near !== undefined) {
    const top = Math.max(EDGE, Math.min(near, innerHeight - dialog.offsetHeight - EDGE));
    Object.assign(dialog.style, { marginTop: `${top}px`, maxHeight: `calc(100dvh - ${top + EDGE}px)` });
  }
  return dialog;
}
