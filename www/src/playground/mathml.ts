function node(tag: string, ...children: (Node | string)[]): MathMLElement {
  const element = document.createElementNS("http://www.w3.org/1998/Math/MathML", tag);
  element.append(...children);
  return element;
}

function symbol(text: string): MathMLElement {
  if (/^\d+$/.test(text)) return node("mn", text);
  if (/^\p{L}/u.test(text)) return node("mi", text);
  const operator = node("mo", text);
  operator.setAttribute("stretchy", "false");
  return operator;
}

function script(text: string): MathMLElement {
  return node("mrow", ...(text.match(/\p{L}+|\d+|./gu) ?? []).map(symbol));
}

function term(text: string): MathMLElement {
  const [, base = "", below, above] = /^([^_^]+)(?:_([^^]+))?(?:\^(.+))?$/u.exec(text) ?? [];
  const scripts = [below, above].flatMap((part) => (part === undefined ? [] : [script(part)]));
  if (scripts.length === 0) return symbol(base);
  return node(scripts.length === 2 ? "msubsup" : below === undefined ? "msup" : "msub", symbol(base), ...scripts);
}

/** MathML from symbols set apart by spaces, each with an optional `_subscript` and `^superscript`. */
export function math(source: string): MathMLElement {
  return node("math", ...source.split(" ").map(term));
}
