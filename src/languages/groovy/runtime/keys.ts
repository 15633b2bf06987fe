/*
 * A script's maps are plain objects, which is what beans and formats expect. A key that is not a
 * String is stored under its printed form, and remembered here, so that scripts get it back as it was.
 */
const originalKeys = new WeakMap<object, Map<unknown, unknown>>();

export const originalsOf = (holder: object): Map<unknown, unknown> | undefined =>
  originalKeys.get(holder);

export function noteKey(holder: object, stored: string, key: unknown): void {
  originalKeys.set(holder, (originalsOf(holder) ?? new Map<unknown, unknown>()).set(stored, key));
}

export function originalKey(holder: object, stored: unknown): unknown {
  const originals = originalsOf(holder);
  return originals?.has(stored) ? originals.get(stored) : stored;
}
