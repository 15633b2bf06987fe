const CAPACITY = 500;

/** Remembers what was made for the latest keys. Keys may come from messages, so it has a bound. */
export function boundedCache<T>(): (key: string, create: () => T) => T {
  const made = new Map<string, T>();
  return (key, create) => {
    let value = made.get(key);
    if (value === undefined) {
      value = create();
      if (made.size >= CAPACITY) made.delete(made.keys().next().value as string);
      made.set(key, value);
    }
    return value;
  };
}
