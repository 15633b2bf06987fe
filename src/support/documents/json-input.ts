import type { Context } from '../../core/context.js';
import { isBinary, toDocumentText } from '../../core/convert.js';
import type { Exchange } from '../../core/exchange.js';
import { parseJson } from '../../core/java/json.js';
import { jsonNesting } from '../../core/java/limits.js';
import { JsonNode } from './json-node.js';

/** Parses text and bytes as JSON. Any other value counts as parsed already. */
export function jsonReader(context: Context): (value: unknown, exchange: Exchange) => unknown {
  const options = { maxDepth: context.setting(jsonNesting) };
  return (value, exchange) =>
    typeof value === 'string' || isBinary(value)
      ? parseJson(toDocumentText(value, exchange) ?? '', options)
      : value instanceof JsonNode
        ? value.tree
        : value;
}
