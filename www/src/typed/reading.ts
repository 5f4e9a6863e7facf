// What src/web/editor.rs makes of a plant file's text.
import { el } from "../dom";
import { node } from "../playground/mathml";
import { listGallery, readEquations } from "../wasm";

type Tree = [tag: string, text: string, children: Tree[]];

export interface Mistake {
  place: { line: number; column: number };
  problem: string;
}

export interface Reading {
  /** Each is tagged `law`, or `value` for a parameter. */
  lines: Tree[];
  title: string;
  summary: string;
  mistake: Mistake | null;
}

const ATTRIBUTES: Record<string, Record<string, string>> = { mover: { accent: "true" }, mspace: { width: "0.17em" } };

export function read(text: string): Reading {
  return JSON.parse(readEquations(text)) as Reading;
}

export function gallery(): [name: string, title: string, text: string][] {
  return JSON.parse(listGallery()) as ReturnType<typeof gallery>;
}

function element([tag, text, children]: Tree): MathMLElement {
  if (tag === "short") return node("mo", { stretchy: "false" }, text);
  return node(tag, ATTRIBUTES[tag] ?? {}, ...(text ? [text] : children.map(element)));
}

/** The equations one under another, then the parameters side by side. */
export function typeset({ lines }: Reading): HTMLElement[] {
  const math = ([, , sides]: Tree): MathMLElement => node("math", { displaystyle: "true" }, ...sides.map(element));
  const tagged = (kind: string): MathMLElement[] => lines.filter(([tag]) => tag === kind).map(math);
  return [
    el("div", { class: "typeset-laws" }, ...tagged("law")),
    el("div", { class: "typeset-values" }, ...tagged("value")),
  ];
}
