import { button, el } from "../dom";

/** A button that asks for CSV files, and its hidden input. */
export function filePicker(label: string, className: string, onPick: (files: File[]) => void): HTMLElement[] {
  const accept = ".csv,.tsv,.txt,.dat,.log,text/csv,text/plain";
  const input = el("input", { type: "file", accept, multiple: true, hidden: true });
  input.addEventListener("change", () => {
    const files = [...(input.files ?? [])];
    // Picking the same file again, after mending it, must count as a change.
    input.value = "";
    if (files.length > 0) onPick(files);
  });
  const ask = (): void => {
    input.click();
  };
  return [button(label, ask, className), input];
}

/** A table in a box that scrolls sideways, which the keyboard can reach. */
export function scrollingTable(label: string, head: Node[], rows: Node[][]): HTMLElement {
  const body = el("tbody", {}, ...rows.map((cells) => el("tr", {}, ...cells)));
  const table = el("table", {}, el("thead", {}, el("tr", {}, ...head)), body);
  return el("div", { class: "data-table", role: "group", "aria-label": label, tabindex: 0 }, table);
}
