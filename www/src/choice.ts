import { el } from "./dom";

/** A drop-down list from values to labels. */
export function choice(labels: Record<string, string>, selected?: string): HTMLSelectElement {
  const options = Object.entries(labels).map(([value, label]) =>
    el("option", { value, selected: value === selected }, label),
  );
  return el("select", {}, ...options);
}
