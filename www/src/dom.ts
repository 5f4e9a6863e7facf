type Attributes = Record<string, string | number | boolean | undefined>;
type Child = Node | string;

/** Makes an element. Strings become text nodes, so nothing is ever parsed as markup. */
export function el<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  attributes: Attributes = {},
  ...children: Child[]
): HTMLElementTagNameMap[Tag] {
  const element = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) {
    if (value !== undefined && value !== false) {
      element.setAttribute(name, value === true ? "" : String(value));
    }
  }
  element.append(...children);
  return element;
}

export function button(content: Child, onClick: () => void, className = ""): HTMLButtonElement {
  const element = el("button", { type: "button", class: `button ${className}`.trim() }, content);
  element.addEventListener("click", onClick);
  return element;
}

/** A decorative icon from SVG path data on a 24 × 24 grid. */
export function icon(pathData: string): SVGSVGElement {
  const namespace = "http://www.w3.org/2000/svg";
  const svg = document.createElementNS(namespace, "svg");
  svg.setAttribute("viewBox", "0 0 24 24");
  svg.setAttribute("class", "icon");
  svg.setAttribute("aria-hidden", "true");
  svg.appendChild(document.createElementNS(namespace, "path")).setAttribute("d", pathData);
  return svg;
}

let lastId = 0;

export function uniqueId(): string {
  return `id-${String(++lastId)}`;
}

/** A control with its label and a line of help. */
export function field(label: string, control: HTMLElement, help: string): HTMLElement {
  control.id ||= uniqueId();
  const helpLine = el("p", { class: "help", id: uniqueId() }, help);
  control.setAttribute("aria-describedby", helpLine.id);
  return el("div", { class: "field" }, el("label", { for: control.id }, label), control, helpLine);
}

/** Sets text only when it differs, which spares a layout on most frames. */
export function setText(node: Node, text: string): void {
  if (node.textContent === text) return;
  // A new text node would also have the styles around it worked out again.
  const only = node.firstChild;
  if (text && only instanceof Text && only === node.lastChild) only.data = text;
  else node.textContent = text;
}

/** Offers content to the visitor as a file. */
export function download(name: string, content: BlobPart, type: string): void {
  const url = URL.createObjectURL(new Blob([content], { type }));
  el("a", { href: url, download: name }).click();
  // The browser reads the blob after this task ends.
  setTimeout(() => {
    URL.revokeObjectURL(url);
  }, 10_000);
}

/** The text of anything that was thrown. */
export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}
