import { writeJson } from '../../core/java/json.js';
import { isMap, mapGet, mapSize } from '../../core/java/maps.js';

/** An object or array that prints as JSON, as Jackson's trees do, and not as a Java map. */
export class JsonNode {
  readonly javaClassName: string = 'com.fasterxml.jackson.databind.node.ObjectNode';

  constructor(readonly tree: unknown) {}

  get(key: unknown): unknown {
    const { tree } = this;
    if (Array.isArray(tree)) return toJsonNode(tree[Number(key)] ?? null);
    return isMap(tree) ? toJsonNode(mapGet(tree, key)) : null;
  }

  size(): number {
    const { tree } = this;
    return isMap(tree) ? mapSize(tree) : (tree as unknown[]).length;
  }

  toString(): string {
    return writeJson(this.tree, { pretty: true });
  }

  toJSON(): unknown {
    return this.tree;
  }
}

class ArrayNode extends JsonNode {
  override readonly javaClassName = 'com.fasterxml.jackson.databind.node.ArrayNode';

  *[Symbol.iterator](): Iterator<unknown> {
    for (const item of this.tree as unknown[]) yield toJsonNode(item);
  }
}

/** Text, numbers, booleans and null stay as they are. */
export function toJsonNode(value: unknown): unknown {
  if (Array.isArray(value)) return new ArrayNode(value);
  return isMap(value) ? new JsonNode(value) : value;
}
