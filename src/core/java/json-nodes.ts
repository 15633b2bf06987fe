import { isMap, mapEntries } from './maps.js';

/* Jackson's JsonNode is maps and lists like any others here, except that as text it is JSON. */
const nodes = new WeakSet<object>();

export function markAsJsonNode<T>(value: T): T {
  const children = Array.isArray(value)
    ? value
    : isMap(value)
      ? mapEntries(value).map(([, item]) => item)
      : undefined;
  if (!children) return value;
  nodes.add(value as object);
  children.forEach(markAsJsonNode);
  return value;
}

export function isJsonNode(value: unknown): boolean {
  return typeof value === 'object' && nodes.has(value as object);
}
