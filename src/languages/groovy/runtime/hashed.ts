import { compareValues } from '../../../core/java/compare.js';
import { isMap, mapEntries } from '../../../core/java/maps.js';
import { Decimal, isDouble, isIntegral } from '../../../core/java/numbers.js';
import { stringMethods } from '../../../core/java/string-methods.js';
import { originalKey } from './keys.js';
import { BigInteger, JavaFloat } from './number-types.js';
import { Character, GString, Ordered, ScriptRefusal, TextObject, typeNameOf } from './values.js';
import { XmlPath } from './xml.js';

/* HashMap, TreeMap and their sets list their keys in an order that routes come to rely on. */

function decimalHash(value: Decimal): number {
  let hash = 0;
  for (const word of value
    .abs()
    .unscaled.toString(16)
    .match(/.{1,8}?(?=(.{8})*$)/g) ?? [])
    hash = (Math.imul(hash, 31) + parseInt(word, 16)) | 0;
  hash = Math.imul(hash, value.sign);
  return value instanceof BigInteger ? hash : (Math.imul(hash, 31) + value.scale) | 0;
}

export function hashCode(value: unknown): number {
  if (value === null) return 0;
  if (typeof value === 'string') return stringMethods.hashCode?.(value, []) as number;
  if (typeof value === 'boolean') return value ? 1231 : 1237;
  if (value instanceof Character) return value.code;
  if (value instanceof GString) return (37 + hashCode(value.text)) | 0;
  if (value instanceof XmlPath) return hashCode(value.toString());
  if (isMap(value))
    return mapEntries(value).reduce(
      (sum, [key, item]) => (sum + (hashCode(originalKey(value, key)) ^ hashCode(item))) | 0,
      0,
    );
  if (value instanceof Decimal) return decimalHash(value);
  if (typeof value === 'number' && (value | 0) === value) return value;
  if (Array.isArray(value))
    return value.reduce<number>((hash, item) => (Math.imul(hash, 31) + hashCode(item)) | 0, 1);
  if (value instanceof JavaFloat)
    return new Int32Array(Float32Array.of(value.value).buffer)[0] as number;
  let bits: bigint;
  if (isDouble(value)) bits = new BigInt64Array(Float64Array.of(Number(value)).buffer)[0] as bigint;
  else if (isIntegral(value)) bits = BigInt(value as number);
  else
    throw new ScriptRefusal(
      `The hash order of ${typeNameOf(value)} is not supported. Use "as Set", unique() or [:].`,
    );
  return Number(BigInt.asIntN(32, bits ^ (bits >> 32n)));
}

export interface Ordering {
  readonly prefix: 'Hash' | 'Tree';
  /** The order of a sorted collection that was given a comparator. */
  readonly compare?: (left: unknown, right: unknown) => number;
  arrange(keys: unknown[], holder: object): unknown[];
}

export function naturalOrder(a: unknown, b: unknown): number {
  if (a instanceof Ordered) return a.compareTo(b as Ordered);
  const isText = (value: unknown): boolean => value instanceof TextObject;
  return compareValues(isText(a) ? String(a) : a, isText(b) ? String(b) : b);
}

export const treeOrder: Ordering = {
  prefix: 'Tree',
  arrange: (keys) => keys.sort(naturalOrder),
};

export const sortedBy = (compare: NonNullable<Ordering['compare']>): Ordering => ({
  prefix: 'Tree',
  compare,
  arrange: (keys) => keys.sort(compare),
});

export function hashOrder(initialCapacity = 16): Ordering {
  let buckets = 2 ** Math.ceil(Math.log2(Math.max(1, Math.floor(initialCapacity))));
  return {
    prefix: 'Hash',
    arrange(keys, holder) {
      const map = holder instanceof OrderedMap ? holder : undefined;
      while (keys.length - Number(map?.isGrowthDue ?? false) > buckets * 0.75) buckets *= 2;
      const placed = keys.map((key, at) => {
        const hash = hashCode(originalKey(holder, key));
        return {
          key,
          bucket: (hash ^ (hash >>> 16)) & (buckets - 1),
          rank: map?.computed.has(key) ? -at : at,
        };
      });
      return placed.sort((a, b) => a.bucket - b.bucket || a.rank - b.rank).map(({ key }) => key);
    },
  };
}

export const copyOf = (ordering: Ordering, capacity: number): Ordering =>
  ordering.prefix === 'Tree' ? ordering : hashOrder(capacity);

export class OrderedMap extends Map<unknown, unknown> {
  /** A HashMap puts the keys that `compute` and `merge` add first in their bucket, and grows a turn later. */
  readonly computed = new Set<unknown>();
  isGrowthDue = false;

  constructor(readonly ordering: Ordering) {
    super();
  }

  get javaClassName(): string {
    return `java.util.${this.ordering.prefix}Map`;
  }

  override set(key: unknown, value: unknown): this {
    if (!this.has(key)) this.isGrowthDue = false;
    return super.set(key, value);
  }

  override delete(key: unknown): boolean {
    this.computed.delete(key);
    return super.delete(key);
  }

  override keys(): MapIterator<unknown> {
    return this.ordering.arrange([...super.keys()], this).values();
  }

  override [Symbol.iterator](): MapIterator<[unknown, unknown]> {
    return [...this.keys()].map((key): [unknown, unknown] => [key, this.get(key)]).values();
  }
}

export class OrderedSet extends Set<unknown> {
  constructor(readonly ordering: Ordering) {
    super();
  }

  get javaClassName(): string {
    return `java.util.${this.ordering.prefix}Set`;
  }

  override [Symbol.iterator](): SetIterator<unknown> {
    return this.ordering.arrange([...super.values()], this).values();
  }
}
