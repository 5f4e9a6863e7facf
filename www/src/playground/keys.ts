export const DIRECTIONS: Record<string, [right: number, down: number]> = {
  ArrowLeft: [-1, 0],
  ArrowRight: [1, 0],
  ArrowUp: [0, -1],
  ArrowDown: [0, 1],
};

const NAMES: Record<string, string> = { " ": "Space", "=": "+" };
const BY_PLACE: Record<string, string> = { Period: ".", Minus: "-", Equal: "+" };

/** The name of a key in the list of shortcuts. On a keyboard of another script, its place decides. */
export function keyName({ key, code, shiftKey }: KeyboardEvent): string {
  // Some Latin keyboards, such as the French, have their digits only on Shift.
  if (!shiftKey && /^Digit[1-3]$/.test(code)) return code.slice(-1);
  if (/^[ -~]+$/.test(key) && key !== "Process") return NAMES[key] ?? key.toUpperCase();
  return BY_PLACE[code] ?? code.replace(/^Key/, "");
}
