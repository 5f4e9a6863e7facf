import { button, icon } from "../dom";

/** A button that shows only an icon; `label` names it for screen readers and in a tooltip. */
export function iconButton(path: string, label: string, onClick: () => void, className = ""): HTMLButtonElement {
  const element = button(icon(path), onClick, `quiet round ${className}`);
  element.ariaLabel = element.title = label;
  return element;
}
