import { asInt, type MethodTable } from './arguments.js';
import { isMap, mapGet, mapHas } from './maps.js';
import { isNumber, type JavaNumber, narrow, parseNumber, toDouble } from './numbers.js';
import { printValue } from './print.js';
import { writeJson } from './json.js';

const isContainer = (node: unknown): boolean => Array.isArray(node) || isMap(node);

function childOf(node: unknown, key: unknown): unknown {
  if (Array.isArray(node)) return isNumber(key) ? node[asInt(key)] : undefined;
  return isMap(node) && mapHas(node, key) ? mapGet(node, key) : undefined;
}

function numberOf(node: unknown, fallback: unknown = 0): JavaNumber {
  const number =
    typeof node === 'string'
      ? parseNumber(node.trim())
      : typeof node === 'boolean'
        ? Number(node)
        : node;
  return isNumber(number) ? number : (fallback as JavaNumber);
}

/** What `path` gives where there is nothing. */
const MISSING_NODE = Object.freeze(
  new (class MissingNode {
    toString = (): string => '';
    toJSON = (): null => null;
  })(),
);

/** JsonNode's methods. Every value has them, since the leaves of a tree are plain text and numbers. */
export const jsonNodeMethods: MethodTable<unknown> = {
  path: (node, [key]) => childOf(node, key) ?? MISSING_NODE,
  has: (node, [key]) => childOf(node, key) !== undefined,
  hasNonNull: (node, [key]) => childOf(node, key) != null,
  asText: (node, [fallback = '']) =>
    node === MISSING_NODE ? fallback : isContainer(node) ? '' : printValue(node),
  asInt: (node, [fallback]) => narrow(numberOf(node, fallback), 32),
  asLong: (node, [fallback]) => narrow(numberOf(node, fallback), 64),
  asDouble: (node, [fallback]) => toDouble(numberOf(node, fallback)),
  asBoolean: (node, [fallback = false]) =>
    node === MISSING_NODE
      ? fallback
      : node === 'true' || (typeof node !== 'string' && Number(numberOf(node)) !== 0),
  textValue: (node) => (typeof node === 'string' ? node : null),
  isMissingNode: (node) => node === MISSING_NODE,
  isArray: (node) => Array.isArray(node),
  isObject: (node) => isMap(node),
  isTextual: (node) => typeof node === 'string',
  toPrettyString: (node) => writeJson(node, { pretty: true }),
};
