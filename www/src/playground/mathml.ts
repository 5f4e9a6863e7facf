export function node(tag: string, attributes: Record<string, string>, ...children: (Node | string)[]): MathMLElement {
  const element = document.createElementNS("http://www.w3.org/1998/Math/MathML", tag);
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, value);
  element.append(...children);
  return element;
}

/** The colours of the figure of lifting, by what each symbol stands for. */
const COLOURS: [RegExp, string][] = [
  [/^(ψ|[xẋ]_3)/, "learned"],
  [/^[xẋ](?!_ref)/, "measured"],
  [/^(Δ?[AB]|ẑ)(?!\p{L})/u, "modelled"],
];
const ACCENTED: Record<string, [string, string]> = { ẑ: ["z", "^"], ẋ: ["x", "˙"], ż: ["z", "˙"] };

function symbol(text: string): MathMLElement {
  if (/^\d[\d.]*$/.test(text)) return node("mn", {}, text);
  const accented = ACCENTED[text];
  if (accented) return node("mover", { accent: "true" }, ...accented.map(symbol));
  if (/^Δ./.test(text)) return node("mrow", {}, node("mi", { mathvariant: "normal" }, "Δ"), symbol(text.slice(1)));
  if (/^\p{L}/u.test(text)) return node("mi", {}, text);
  return node("mo", { stretchy: "false" }, text);
}

function script(text: string): MathMLElement {
  return node("mrow", {}, ...(text.match(/\p{L}+|\d+|./gu) ?? []).map(symbol));
}

function term(text: string): MathMLElement {
  const [, base = "", below, above] = /^([^_^]+)(?:_([^^]+))?(?:\^(.+))?$/u.exec(text) ?? [];
  const scripts = [below, above].flatMap((part) => (part === undefined ? [] : [script(part)]));
  if (scripts.length === 0) return symbol(base);
  return node(scripts.length === 2 ? "msubsup" : below === undefined ? "msup" : "msub", {}, symbol(base), ...scripts);
}

function coloured(text: string): MathMLElement {
  const element = term(text);
  const colour = COLOURS.find(([pattern]) => pattern.test(text));
  if (colour) element.setAttribute("class", colour[1]);
  return element;
}

/** MathML from symbols set apart by spaces, each with an optional `_subscript` and `^superscript`. */
export function math(source: string): MathMLElement {
  return node("math", {}, ...source.split(" ").map(coloured));
}
