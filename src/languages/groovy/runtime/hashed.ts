import { compareValues } from '../../../core/java/compare.js';
import { stringMethods } from '../../../core/java/string-methods.js';
import { isIntegral, isDouble } from '../../../core/java/numbers.js';
import { Character, Ordered, ScriptRefusal, typeNameOf } from './values.js';

/* HashMap, TreeMap and their sets list their keys in an order that routes come to rely on. */

export function hashCode(value: unknown): number {
  if (value === null) return 0;
  if (typeof value === 'string') return stringMethods.hashCode?.(value, []) as number;
  if (typeof value === 'boolean') return value ? 1231 : 1237;
  if (value instanceof Character) return value.code;
  if (typeof value === 'number' && (value | 0) === value) return value;
  if (Array.isArray(value))
    return value.reduce<number>((hash, item) => (Math.imul(hash, 31) + hashCode(item)) | 0, 1);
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
  arrange(keys: unknown[]): unknown[];
}

export const treeOrder: Ordering = {
  prefix: 'Tree',
  arrange: (keys) =>
    keys.sort((a, b) => (a instanceof Ordered ? a.compareTo(b as Ordered) : compareValues(a, b))),
};

export function hashOrder(initialCapacity = 16): Ordering {
  let buckets = 2 ** Math.ceil(Math.log2(Math.max(1, Math.floor(initialCapacity))));
  return {
    prefix: 'Hash',
    arrange(keys) {
      while (keys.length > buckets * 0.75) buckets *= 2;
      const placed = keys.map((key) => ({ key, hash: hashCode(key) }));
      const bucket = (hash: number): number => (hash ^ (hash >>> 16)) & (buckets - 1);
      return placed.sort((a, b) => bucket(a.hash) - bucket(b.hash)).map(({ key }) => key);
    },
  };
}

export class OrderedMap extends Map<unknown, unknown> {
  constructor(readonly ordering: Ordering) {
    super();
  }

  get javaClassName(): string {
    return `java.util.${this.ordering.prefix}Map`;
  }

  override keys(): MapIterator<unknown> {
    return this.ordering.arrange([...super.keys()]).values();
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
    return this.ordering.arrange([...super.values()]).values();
  }
}
