/** JSON text for the wasm. `JSON.stringify` alone would turn NaN into `null`, which means "the default". */
export function toJson(value: unknown): string {
  if (typeof value === "string") return value;
  return JSON.stringify(value ?? null, (key, entry: unknown) => {
    if (typeof entry !== "number" || Number.isFinite(entry)) return entry;
    throw new RangeError(`${key}: must be a finite number, found ${entry}`);
  });
}
