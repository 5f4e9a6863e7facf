function node(tag: string, attributes: Record<string, string>, ...children: (Node | string)[]): MathMLElement {
  const element = document.createElementNS("http://www.w3.org/1998/Math/MathML", tag);
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, value);
  element.append(...children);
  return element;
}

function symbol(text: string): MathMLElement {
  if (/^\d+$/.test(text)) return node("mn", {}, text);
  if (text === "ẑ") return node("mover", { accent: "true" }, symbol("z"), symbol("^"));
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

/** MathML from symbols set apart by spaces, each with an optional `_subscript` and `^superscript`. */
export function math(source: string): MathMLElement {
  return node("math", {}, ...source.split(" ").map(term));
}
